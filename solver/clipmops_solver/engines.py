"""Runs the method that the options name, or chooses one."""

from clipmops_solver.monitor import Monitor
from clipmops_solver.options import Options
from clipmops_solver.problem import Outcome, Problem
from clipmops_solver.simplex.driver import solve_simplex


def run_engine(problem: Problem, options: Options, monitor: Monitor) -> Outcome:
    if options.engine == "ipm":
        from clipmops_solver.barrier.driver import solve_barrier

        return solve_barrier(problem, options, monitor)
    return solve_simplex(problem, options, monitor)

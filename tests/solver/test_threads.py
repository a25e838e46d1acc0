from concurrent.futures import ThreadPoolExecutor

from clipmops import solve
from tests.solver.samples import dense_lp, knapsacks


def test_solves_in_two_threads_take_the_same_steps_as_alone():
    shared = dense_lp(60)
    runs = [(shared, {"engine": engine}) for engine in ("auto", "primal", "dual", "ipm")]
    runs += [(dense_lp(150), {"engine": "ipm"}), (shared, {"iteration_limit": 5})]
    runs += [(knapsacks(20, 3, seed), {"threads": 1 + seed}) for seed in range(2)]

    def trace(run):
        result = solve(run[0], **run[1])
        values = None if result.x is None else result.x.tolist()
        return result.status, result.iterations, result.nodes, values

    alone = list(map(trace, runs))
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(trace, [*runs, *runs[::-1], *runs])) == [*alone, *alone[::-1], *alone]

import shutil
import sysconfig

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError

from clipmops import __version__
from clipmops.cli.mops import main
from tests.mops.models import knapsacks
from tests.oracle import highs_solve


@pytest.fixture(scope="module")
def solver():
    return pyo.SolverFactory(
        "asl:mops", executable=shutil.which("mops", path=sysconfig.get_path("scripts"))
    )


def small(domain=pyo.NonNegativeReals):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(within=domain), pyo.Var(within=pyo.NonNegativeReals)
    model.income = pyo.Expression(expr=5 * model.x + 4 * model.y)
    model.profit = pyo.Objective(expr=model.income + 7, sense=pyo.maximize)
    model.wood = pyo.Constraint(expr=6 * model.x + 4 * model.y + 1 <= 25)
    model.hours = pyo.Constraint(expr=(1, model.x + 2 * model.y, 6))
    return model


def test_pyomo_gets_values_and_duals(solver):
    model = small()
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert pyo.check_optimal_termination(solver.solve(model))
    assert (model.x(), model.y(), model.profit()) == pytest.approx((3, 1.5, 28))
    assert (model.dual[model.wood], model.dual[model.hours]) == pytest.approx((0.75, 0.5))
    assert ".".join(map(str, solver.version()[:3])) == __version__


def test_integers_and_options(solver):
    data, model = knapsacks(), pyo.ConcreteModel()
    model.x = pyo.Var(range(24), within=pyo.Binary)
    model.more = pyo.Var(within=pyo.Integers, bounds=(0, 2.5))
    model.cost = pyo.Objective(expr=sum(data.cost[j] * model.x[j] for j in model.x) - model.more)
    model.rows = pyo.ConstraintList()
    for row, most in zip(data.matrix.toarray(), data.row_upper, strict=True):
        model.rows.add(sum(row[j] * model.x[j] for j in model.x) <= most)
    stopped = solver.solve(model, options={"xmxnod": 1}, load_solutions=False)
    assert stopped.solver.termination_condition == "maxIterations"
    assert pyo.check_optimal_termination(solver.solve(model, options={"gap": 0}))
    assert model.cost() == pytest.approx(highs_solve(data)[1] - 2)


def test_pyomo_learns_that_there_is_no_optimum(solver):
    model = small()
    model.x.setlb(9)
    assert solver.solve(model, load_solutions=False).solver.termination_condition == "infeasible"
    model.x.setlb(None)
    model.y.domain = model.x.domain = pyo.Reals
    model.wood.deactivate()
    assert solver.solve(model, load_solutions=False).solver.termination_condition == "unbounded"


def test_a_nonlinear_model_is_refused(solver, caplog):
    model = small()
    model.curve = pyo.Constraint(expr=model.x * model.y <= 1)
    with pytest.raises(ApplicationError):
        solver.solve(model)
    assert "nonlinear terms" in caplog.text


def test_options_as_ampl_passes_them(tmp_path, monkeypatch, capsys):
    stub = str(tmp_path / "stub")
    small().write(f"{stub}.nl")
    monkeypatch.setenv("mops_options", "xmiter 0 xrduce = 0")
    assert main([stub, "-AMPL"]) == 0
    assert (tmp_path / "stub.sol").read_text().endswith("objno 0 400\n")
    assert main([stub, "-AMPL", "xmiter=50"]) == 0
    assert "objective 28" in capsys.readouterr().out
    assert main([stub, "-AMPL", "xmitre=50"]) == 2
    assert "Did you mean" in capsys.readouterr().err


def test_the_objective_is_shown_though_the_answer_cannot_be_saved(tmp_path, full_disk, capsys):
    small().write(str(tmp_path / "stub.nl"))
    assert main([str(tmp_path / "stub"), "-AMPL"]) == 2
    assert "objective 28" in capsys.readouterr().out

"""Real processes, of which one is killed."""

import multiprocessing
import os

import pytest

import clipmops
from clipmops.scenarios import run
from tests.scenarios.sweeps import FURNITURE, WOOD, assert_complete
from tests.workbooks import saved, sheet_with


class Fatal(str):
    """A setting that ends the worker which receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_large_sweep_of_a_workbook_moves_to_processes(monkeypatch, tmp_path):
    monkeypatch.setattr(run, "_TRIAL_SECONDS", 0)
    monkeypatch.setattr(run, "_WORTH_SPREADING_SECONDS", 0)
    monkeypatch.setattr(run, "_processors", lambda: 2)
    (tmp_path / "plan.xlsx").write_bytes(saved(sheet_with(E3="=A20", A20=1)))
    seen = set()
    sweep = clipmops.sweep(
        tmp_path / "plan.xlsx",
        {"A20": WOOD["Wood"]},
        progress=lambda *_: seen.update(multiprocessing.active_children()),
    )
    assert_complete(sweep)
    assert len(seen) >= 2
    assert not any(process.is_alive() for process in seen if "Loky" in process.name)


def test_only_the_case_that_kills_its_process_fails():
    sweep = clipmops.sweep(FURNITURE, {"Wood": [300, Fatal("x"), 400, 500]}, workers=2)
    assert [case.objective for case in sweep.cases] == pytest.approx([2100, None, 2200, 2300])
    assert sweep.cases[1].message.startswith("Its worker failed")

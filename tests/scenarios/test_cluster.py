"""A real Dask cluster on loopback, of which workers are killed."""

import os
import socket
import sys

import pytest
from distributed import Client, LocalCluster

import clipmops
from tests.scenarios.sweeps import FURNITURE, WOOD, assert_complete
from tests.workbooks import saved, sheet_with


def once_under_way(action):
    """A progress callback that acts once, while some cases are done and others are not."""

    def progress(finished, planned):
        if 0 < finished < planned and not progress.acted:
            progress.acted = True
            action()

    progress.acted = False
    return progress


@pytest.fixture(scope="module")
def cluster():
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        yield cluster


def test_a_cluster_solves_all_cases_of_a_workbook(cluster, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(saved(sheet_with(E3="=A20", A20=1)))
    address = cluster.scheduler_address
    assert_complete(
        clipmops.sweep(tmp_path / "plan.xlsx", {"A20": WOOD["Wood"]}, scheduler=address)
    )


def test_stop_on_a_cluster_keeps_the_finished_cases(cluster):
    sweep = clipmops.sweep(
        FURNITURE,
        {"Wood": range(100_000)},
        scheduler=cluster.scheduler_address,
        progress=lambda finished, _: finished > 3,
    )
    assert sweep.stopped
    assert len(sweep.cases) > 3


def test_a_cluster_survives_the_loss_of_a_worker(cluster):
    wood = [300 + k / 8 for k in range(2000)]
    with Client(cluster, set_as_default=False) as client:

        def kill_a_busy_worker():
            tasks = client.processing()
            busiest = max(tasks, key=lambda address: len(tasks[address]))
            (nanny,) = (n for n in cluster.workers.values() if n.worker_address == busiest)
            os.kill(nanny.pid, 9)

        progress = once_under_way(kill_a_busy_worker)
        address = cluster.scheduler_address
        sweep = clipmops.sweep(FURNITURE, {"Wood": wood}, scheduler=address, progress=progress)
    assert progress.acted
    assert_complete(sweep, wood)


def test_the_loss_of_the_scheduler_keeps_the_finished_cases(monkeypatch):
    monkeypatch.setattr("clipmops.scenarios.cluster._CONNECT_SECONDS", 2)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **local) as doomed:
        progress, address = once_under_way(doomed.close), doomed.scheduler_address
        sweep = clipmops.sweep(
            FURNITURE, {"Wood": range(20_000)}, scheduler=address, progress=progress
        )
    assert len(sweep.cases) == 20_000
    assert {case.status for case in sweep.cases} == {"optimal", "failed"}


def test_a_scheduler_that_does_not_answer_or_a_missing_dask_is_explained(monkeypatch):
    monkeypatch.setattr("clipmops.scenarios.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(clipmops.InputError, match="cannot be reached"):
            clipmops.sweep(FURNITURE, WOOD, scheduler=address)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(clipmops.InputError, match=r"clipmops\[cluster\]"):
            clipmops.sweep(FURNITURE, WOOD, scheduler=address)

import pytest

import clipmops
from tests.scenarios.sweeps import FURNITURE


@pytest.mark.parametrize("workers", [1, 2])
def test_stop_keeps_the_finished_cases(workers):
    found = clipmops.sweep(
        FURNITURE, {"Wood": range(100_000)}, workers=workers, progress=lambda done, _: done > 3
    )
    assert found.stopped
    assert len(found.cases) > 3
    assert {case.status for case in found.cases} == {"optimal"}

import numpy as np
import pytest

from clipmops_solver.simplex.codes import OPTIMAL
from tests.solver.mip.checks import solved_root
from tests.solver.samples import knapsacks

INF = np.inf


def test_another_thread_follows_as_cuts_come_and_go():
    leader = solved_root(knapsacks(), "gomory_cuts", "mir_cuts")
    lp, follower = leader.lp, leader.clone().lp
    added = 0
    for rounds in (1, 3, 2):
        for _ in range(rounds):
            added += leader.separation.add_cuts()
            lp.solve_lp(INF, -1, False)
        assert follower.follow_rows(lp)
        assert not follower.follow_rows(lp)
        ours, theirs = (one.rows.matrix(lp.columns).toarray() for one in (follower, lp))
        assert np.array_equal(ours, theirs)
        assert follower.solve_lp(INF, -1, False) == OPTIMAL
        assert follower.objective == pytest.approx(lp.objective)
    assert 0 < leader.cut_count() < added

import math

import numpy as np
import pytest

from benchmarks.awkward.case import Case
from benchmarks.awkward.exact import exact_minimum
from benchmarks.awkward.judge import MINIMA, Claim, Verdict, judge, settle
from clipmops import Model
from tests.oracle import highs_solve
from tests.random_models import random_lp

# These once had wrong answers.
WRONG_ONCE = (1863, 2035, 2284, 2773, 3335, 5005, 6285, 6422, 6715, 8292, 12605, 13882, 15005)
WRONG_ONCE += (20001, 20115, 20525, 20561, 20655, 20679, 21185, 21749)
WRONG_ONCE += (21841, 21875, 22469, 22687, 22793, 23009, 23379, 24027, 24830, 25847, 28061, 29572)
BEST = Claim("optimal", -3.0, np.array([1.0, 1.0]))
WORSE = Claim("optimal", -2.0, np.array([0.0, 1.0]))
OUTSIDE = Claim("optimal", -4.0, np.array([2.0, 1.0]))
NONE = Claim("infeasible", math.inf, None)
ENDLESS = Claim("unbounded", -math.inf, np.array([1.0, 1.0]))
TROUBLE = Claim("numerical_trouble", math.nan, None)


def test_awkward_models_get_right_answers():
    verdicts = {
        seed: judge(seed)
        for seed in (*range(240), *range(20_000, 20_060), *range(29_000, 29_016), *WRONG_ONCE)
    }
    faults = (Verdict.WRONG, Verdict.UNDECIDED)
    assert {seed: found for seed, found in verdicts.items() if found[0] in faults} == {}


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize(
    ("ours", "peer", "verdict"),
    [
        (BEST, BEST, Verdict.AGREED),
        (BEST, TROUBLE, Verdict.PEER_UNDECIDED),
        (TROUBLE, BEST, Verdict.UNDECIDED),
        *((BEST, wrong, Verdict.PEER_WRONG) for wrong in (WORSE, OUTSIDE, NONE, ENDLESS)),
        *((wrong, BEST, Verdict.WRONG) for wrong in (WORSE, OUTSIDE, NONE, ENDLESS)),
    ],
)
def test_the_judge_tells_who_is_wrong(ours, peer, verdict, integer):
    model = Model([-1, -2], [[1, 1]], row_upper=2, upper=[5, 1], integer=integer)
    assert settle(Case(model, model), ours, peer)[0] == verdict


def test_the_exact_method_agrees_with_highs_on_harmless_models():
    for seed in range(60):
        model = random_lp(seed).replace(maximize=False)
        status, objective = highs_solve(model)
        assert float(exact_minimum(model)) == pytest.approx(MINIMA.get(status, objective))


def test_the_exact_method_has_no_tolerance():
    assert exact_minimum(Model([1], [[1]], 1 + 1e-15, upper=1)) == math.inf

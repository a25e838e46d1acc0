import random
from pathlib import Path

import pytest

from clipmops.formats.error_numbers import fault_of
from clipmops.mops.profile import read_profile
from clipmops_solver.errors import InputError
from clipmops_solver.options import Options
from tests.fuzzing import ROUNDS, damaged, error_of

PROFILE = """\
* a comment xlptyp = 2
C another: xscale = 0
cxmiter = 5

XFNMPS = 'c:\\Pläne 2!\\it''s.mps'   ! the model = here
xminmx='MAX' xstart= 1! two on a line
\txrimpr = 1.d-3, xmxmin = 600.; xreduce = 0
xfnlog = Run.Log xfnsta = "a b" xfnmsg = ‘notes’
cutoff = -5 threads = 2"""
VALUES = {
    "xfnmps": "c:\\Pläne 2!\\it's.mps",
    "xminmx": "max",
    "xstart": 1,
    "xrimpr": 0.001,
    "xmxmin": 600,
    "xrduce": 0,
    "xfnlog": "Run.Log",
    "xfnsta": "a b",
    "xfnmsg": "notes",
    "cutoff": -5,
    "threads": 2,
}


def read(content):
    Path("a.pro").write_bytes(content)
    return read_profile("a.pro", [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_every_way_of_saving_gives_the_same_values(encoding, ending):
    assert read(PROFILE.replace("\n", ending).encode(encoding)) == VALUES


def test_typography_is_kept_between_quotes_only():
    name = "Plan \u2013 Ma\u0308rz\u00a01.mps"
    text = f"! Jo's\nxfnmps = '{name}' cutoff\u00a0= \u22125 xfnlog = \"{name}\""
    assert read(text.encode()) == {"xfnmps": name, "cutoff": -5, "xfnlog": name}


@pytest.mark.parametrize(
    ("line", "number", "words"),
    [
        ("xlptip = 2", 50, "Did you mean xlptyp"),
        ("xlptyp 2", 50, "no assignment"),
        ("xfnmps = 'open", 50, "no assignment"),
        ("xfnmps = my plan.mps", 50, "between quotes"),
        ("xfnmps = xlptyp = 2", 50, "no assignment"),
        ("xrimpr = 0,5", 54, '"0,5"'),
        ("xrimpr = nan", 54, "a number from 0 to 1"),
        ("xmiter = 1.5", 55, "whole number"),
        ("xmiter = 100.000", 55, "whole number"),
        ("xmiter = 1e999", 55, "whole number"),
        ("xtolx = 1", 600, "from 1e-09 to 0.001"),
        ("gap = 2", 600, "gap"),
        ("gap = \x1b", 600, r"\\x1b"),
        ("xlptyp = 3", 601, "0, 2 or 4"),
        ("xmreal = 5", 601, "from 100 to 2000"),
        ("xminmx = 'up'", 602, "min or max"),
    ],
)
def test_faults_have_their_line_and_number(line, number, words):
    with pytest.raises(InputError, match=f"a.pro, line 2: .*{words}") as caught:
        read(f"xscale = 1\n{line}\n".encode())
    assert fault_of(caught.value) == number


def test_damaged_profiles_give_options_or_an_error():
    chance, refused = random.Random(1), 0
    for _ in range(ROUNDS):
        content = damaged(PROFILE.encode(), chance)
        if error := error_of(read, content):
            refused += 1
            assert error.line, content
            assert str(error).isprintable(), content
        else:
            Options.of(read(content).options())
    assert 0 < refused < ROUNDS

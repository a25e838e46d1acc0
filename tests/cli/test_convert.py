import pytest

import clipmops
from tests.workbooks import assert_identical


def test_convert_there_and_back(run):
    run("new a.xlsx --example diet --layout lists")
    assert run("convert a.xlsx b.xlsx --layout tableau")[0] == 0
    assert_identical(clipmops.read("b.xlsx"), clipmops.read("a.xlsx"))
    for line in (
        "plan.xlsx c.mps",
        "c.mps d.xlsx",
        "d.xlsx e.lp.gz",
        "e.lp.gz f.tri",
        "f.tri g.xlsx",
    ):
        assert run(f"convert {line}")[0] == 0
    assert_identical(clipmops.read("d.xlsx"), clipmops.read("plan.xlsx"))
    assert clipmops.solve(clipmops.read("g.xlsx")).x == pytest.approx([24, 14])

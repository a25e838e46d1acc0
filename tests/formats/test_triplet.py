from math import inf

import pytest

from clipmops.formats import write_model
from tests.formats.samples import PLAN, TRI

FOREIGN = """\
* made elsewhere
1,2,{nonzeros},{characters}
0.,1.e20,1.,0,"x 1"
0.,5.,2.,1
-9.,-3.,r
1,2,4.
"""


def test_a_file_from_another_program(read):
    model = read(FOREIGN.format(nonzeros=1, characters=1), ".tri")
    assert (model.row_lower[0], model.row_upper[0], list(model.upper)) == (3, 9, [inf, 5])
    assert model.matrix.toarray().tolist() == [[0, 4]]
    assert (model.column_names, model.maximize, model.warnings) == (("x1", "C2"), False, ())


def test_no_characters_mean_no_names(read):
    assert read(FOREIGN.format(nonzeros=1, characters=0), ".tri").row_names == ("R1",)


def test_fewer_nonzeros_than_announced_are_reported(read):
    assert "1 of at most 7" in read(FOREIGN.format(nonzeros=7, characters=1), ".tri").warnings[0]


def test_real_numbers_are_written_with_a_point(tmp_path):
    (warning,) = write_model(PLAN.replace(cost=[1e-7, 0, 0, 0, 0]), tmp_path / "a.tri")
    assert "only ClipMOPS reads" in warning
    assert "\n0.0 10.0 1.0e-07 0 größe\n" in (tmp_path / "a.tri").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format: 1", "format: 2", "does not know the format"),
        ("4 5 9 1", "4.5 5 9 1", "whole number"),
        ("0. 10. 3. 0 größe", "0 10 3,5 0", "decimal comma"),
        ("3. 0 größe", "3. -1 größe", "type is 0"),
        ("-7. -7. mix", "1.e+10 -7. mix", "No value can meet"),
        ("-7. -7. mix", "-7. -7. 0. 0 mix", "at most one name"),
        ("-6. -1. band\n", "", "a row's two bounds"),
        ("4 4 1.", "5 4 1.", "a row from 1 to 4"),
        ("4 4 1.", "4 0 1.", "a column from 1 to 5"),
        ("4 4 1.", "1 1 1.", "already have a coefficient"),
        ("4 4 1.", "4 4 nan", "number is expected"),
        ("4 4 1.", "4 4 1.\n4 5 1.", "allows only 9"),
        ("\n4 4 1.", "", "cut short"),
    ],
)
def test_faults_name_their_line(refuses, old, new, message):
    refuses(TRI, ".tri", old, new, message)

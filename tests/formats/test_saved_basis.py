import pytest

from clipmops.formats.error_numbers import fault_of
from clipmops.formats.saved_basis import read_saved_basis, write_saved_basis
from clipmops_solver.errors import InputError
from clipmops_solver.model import Model

MODEL = Model([1, 1, 1], [[1, 1, 1], [1, 2, 3]])
VERSION_1 = "ClipMOPS basis 1\n2 3\nBZULB\nE\n"


def test_version_1_is_read_and_written(tmp_path):
    path = tmp_path / "a.sav"
    path.write_bytes(VERSION_1.replace("\n", "\r\n").encode("utf-16"))
    basis = read_saved_basis(path, MODEL)
    assert (basis.columns.tolist(), basis.rows.tolist()) == ([0, 3, 2], [1, 0])
    write_saved_basis(path, basis)
    assert path.read_text() == VERSION_1


@pytest.mark.parametrize(
    ("old", "new", "number"),
    [
        ("s 1", "s 2", 353),
        ("2 3", "3 2", 34),
        ("Z", "?", 353),
        ("Z", "", 357),
        ("Z", "B", 15),
        ("E", "", 355),
    ],
)
def test_faults(tmp_path, old, new, number):
    (tmp_path / "a.sav").write_text(VERSION_1.replace(old, new))
    with pytest.raises(InputError, match=r"a\.sav, line") as caught:
        read_saved_basis(tmp_path / "a.sav", MODEL)
    assert fault_of(caught.value) == number

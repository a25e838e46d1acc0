import pytest

import clipmops

MODEL = clipmops.Model([1], [[1]], row_lower=1)


@pytest.mark.parametrize("name", ["nowhere/out.xlsx", "folder.xlsx"])
def test_an_output_that_cannot_be_written_is_refused_before_the_work(tmp_path, monkeypatch, name):
    (tmp_path / "folder.xlsx").mkdir()
    monkeypatch.delattr("clipmops.files.load")
    with pytest.raises(clipmops.InputError, match="cannot be written"):
        clipmops.report(MODEL, tmp_path / name)
    with pytest.raises(clipmops.InputError, match="cannot be written"):
        clipmops.sweep(MODEL, {"R1": [1]}, output=tmp_path / name)

import pytest

from clipmops.cli.main import main
from tests.workbooks import saved, sheet_with


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder that holds plan.xlsx. Returns its exit code and output."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.xlsx").write_bytes(saved(sheet_with()))
    return lambda line: (main(line.split()), *capsys.readouterr())

import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    """MOPS writes into the working folder."""
    monkeypatch.chdir(tmp_path)

import pytest

from tests.workbooks import saved


@pytest.fixture
def stored(tmp_path):
    def store(sheet):
        (tmp_path / "plan.xlsx").write_bytes(saved(sheet))
        return tmp_path / "plan.xlsx"

    return store

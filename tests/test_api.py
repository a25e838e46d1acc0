import re
from pathlib import Path

import pytest

import clipmops

DOCS = Path(__file__).parents[1] / "docs" / "python.md"


def test_every_public_name_exists_and_is_documented():
    for name in clipmops.__all__:
        assert getattr(clipmops, name).__name__ == name
        assert f"`{name}" in DOCS.read_text(encoding="utf-8")
    assert not hasattr(clipmops, "Options")


def test_the_examples_in_the_manual_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.DOTALL):
        exec(code, names)
    assert names["result"].objective == pytest.approx(2200)
    assert names["again"].objective == pytest.approx(2225)

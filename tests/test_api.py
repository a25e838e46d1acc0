from pathlib import Path

import clipmops

DOCS = Path(__file__).parents[1] / "docs" / "python.md"


def test_every_public_name_exists_and_is_documented():
    for name in clipmops.__all__:
        assert getattr(clipmops, name).__name__ == name
        assert f"`{name}" in DOCS.read_text(encoding="utf-8")
    assert not hasattr(clipmops, "Options")

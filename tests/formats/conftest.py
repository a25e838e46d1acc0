import pytest

from clipmops.formats import read_model
from clipmops_solver.errors import InputError


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a model file."""

    def read(content, extension=".mps", **choices):
        path = tmp_path / f"model{extension}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_model(path, **choices)

    return read


@pytest.fixture
def refuses(read):
    """Checks that `sample`, with one change, is refused at the last line that the change wrote."""

    def refuses(sample, extension, old, new, message, line=None):
        assert sample.count(old) == 1
        with pytest.raises(InputError, match=message) as caught:
            read(sample.replace(old, new), extension)
        assert caught.value.file.endswith(f"model{extension}")
        assert caught.value.line == (line or (sample.split(old)[0] + new).count("\n") + 1)

    return refuses

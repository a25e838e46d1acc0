"""Damaged files give a model or an InputError with file and line, and nothing else."""

import random

import pytest

from clipmops.formats import write_model
from clipmops.formats.basis import read_basis
from tests.formats.compare import assert_same
from tests.formats.samples import PLAN, SAMPLES
from tests.fuzzing import ROUNDS, damaged, error_of

BASIS = "NAME          PLAN\n XL y         need\n XU open      band\n UL größe\nENDATA\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("extension", [*SAMPLES, ".bas"])
def test_damaged_files(read, tmp_path, extension):
    def read_as_basis(content, _):
        (tmp_path / "a.bas").write_bytes(content)
        read_basis(tmp_path / "a.bas", PLAN)

    chance = random.Random(extension)
    sample = SAMPLES.get(extension, BASIS).encode()
    refused = 0
    for _ in range(ROUNDS):
        content = damaged(sample, chance)
        if error := error_of(read if extension in SAMPLES else read_as_basis, content, extension):
            refused += 1
            assert error.file.endswith(extension), content
            assert 1 <= (error.line or 0) <= content.count(b"\n") + 1, content
            assert str(error).isprintable(), content
    assert 0 < refused < ROUNDS


@pytest.mark.parametrize("extension", SAMPLES)
def test_no_file_that_was_cut_short_is_read(read, tmp_path, extension):
    write_model(PLAN, tmp_path / f"whole{extension}")
    content = (tmp_path / f"whole{extension}").read_bytes()
    assert_same(read(content, extension), PLAN)
    for length in range(len(content.rstrip())):
        assert error_of(read, content[:length], extension), content[:length]

"""Damaged files give a model or an InputError with file and line, and nothing else."""

import os
import random
import re

import pytest

from clipmops.formats import write_model
from clipmops.formats.basis import read_basis
from clipmops_solver.errors import InputError
from tests.formats.compare import assert_same
from tests.formats.samples import PLAN, SAMPLES

ROUNDS = int(os.environ.get("CLIPMOPS_FUZZ_ROUNDS", "600"))
BASIS = "NAME          PLAN\n XL y         need\n XU open      band\n UL größe\nENDATA\n"
INTRUDERS = [
    *(b"nan", b"inf", b"-inf", b"1e999", b"-1e20", b"9e19", b"9" * 40, b"0", b"-1", b"1.5", b"."),
    *(b"\n", b" ", b"\t", b"\0", b"\xff", b"\xc3", b"\x1a", b"*", b"$", b"'", b'"', b":", b"\\"),
    *(b"[", b"-", b"<=", b"=", b",", b" " * 70, b"x " * 40, b"'SOSORG'", b"'SOSEND'", b"OBJNAME"),
]


def damaged(sample, chance):
    pieces = re.split(rb"(\s+)" if chance.random() < 0.7 else rb"(?<=\n)", sample)
    for _ in range(chance.choice([1, 1, 2, 4])):
        at = chance.randrange(len(pieces))
        piece, other = pieces[at], chance.choice(chance.choice([pieces, INTRUDERS]))
        cut = chance.randint(0, len(piece))
        pieces[at] = chance.choice([b"", other, piece + other, piece[:cut] + other + piece[cut:]])
    return b"".join(pieces)


def error_of(action, *arguments):
    try:
        action(*arguments)
    except InputError as error:
        return error
    return None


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

"""Damages files for the fuzz tests, which CLIPMOPS_FUZZ_ROUNDS makes longer."""

import os
import re

from clipmops_solver.errors import InputError

ROUNDS = int(os.environ.get("CLIPMOPS_FUZZ_ROUNDS", "600"))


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

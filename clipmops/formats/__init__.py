"""Model files, told apart by their extension."""

import os
from typing import Any

from clipmops.formats.mps.reader import read_mps
from clipmops.formats.text import FilePath, blaming
from clipmops_solver.model import Model


def is_model_file(path: FilePath) -> bool:
    return os.fspath(path).lower().removesuffix(".gz").endswith(".mps")


def read_model(path: FilePath, **choices: Any) -> Model:
    with blaming(path):
        return read_mps(path, **choices)

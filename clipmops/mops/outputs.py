"""Writes the solution, basis and statistics files that the parameters ask for."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from clipmops.formats.basis import write_basis
from clipmops.formats.saved_basis import write_saved_basis
from clipmops.formats.text import write_text
from clipmops.mops.journal import STATISTICS
from clipmops.mops.settings import Settings
from clipmops.mops.solution_file import solution_text
from clipmops.mops.statistics_file import statistics_text
from clipmops_solver.answer import result_of
from clipmops_solver.arrays import Floats
from clipmops_solver.model import Model
from clipmops_solver.monitor import Monitor
from clipmops_solver.options import Options
from clipmops_solver.problem import Basis, Outcome, Problem
from clipmops_solver.result import Result
from clipmops_solver.status import Status

# The bits of xbatyp.
_SAVED_FORM, _MPS_FORM = 1, 2


def result_at(model: Model, x: Floats) -> Result:
    """What follows from an integer solution alone: everything but its duals."""
    return result_of(model, Problem.of(model), Outcome(Status.INTERRUPTED, x), Monitor(Options()))


class Outputs:
    """A file without an entry in `paths` is not written."""

    def __init__(self, model: Model, settings: Settings, paths: dict[str, Path]) -> None:
        self.model, self.settings, self.paths = model, settings, paths

    def basis(self, basis: Basis | None) -> None:
        if basis is not None and self.settings["xfrbas"] >= 0:
            if self.settings["xbatyp"] & _SAVED_FORM and "xfnsav" in self.paths:
                write_saved_basis(self.paths["xfnsav"], basis)
            if self.settings["xbatyp"] & _MPS_FORM and "xfnbao" in self.paths:
                write_basis(self.paths["xfnbao"], self.model, basis)

    def linear_solution(self, result: Result) -> None:
        self._solution("xfnlps", solution_text(self.model, result, "ClipMOPS LP solution"))

    def integer_solutions(self, result: Result) -> None:
        self._solution("xfnips", self._integer_text(result))

    def statistics(
        self, linear: Result, search: Result | None, codes: Mapping[str, object]
    ) -> None:
        if self.settings["xoutlv"] >= STATISTICS and "xfnsta" in self.paths:
            write_text(
                self.paths["xfnsta"],
                statistics_text(self.model, self.settings, linear, search, codes),
            )

    def _solution(self, parameter: str, text: Iterator[str]) -> None:
        if self.settings["xoutsl"] > 0 and parameter in self.paths:
            write_text(self.paths[parameter], text)

    def _integer_text(self, result: Result) -> Iterator[str]:
        title = "ClipMOPS IP solution"
        if self.settings["xninso"] > 1:
            for x in result.solutions[:-1]:
                yield from solution_text(self.model, result_at(self.model, x), title, "feasible")
        yield from solution_text(self.model, result, title)

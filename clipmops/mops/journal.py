"""The log and the messages of a run, which are written as things happen."""

from collections.abc import Callable, Iterable
from pathlib import Path

from clipmops.formats.error_numbers import Fault, fault_of
from clipmops.printable import printable
from clipmops_solver.errors import InputError

# Values of xoutlv.
STATISTICS, LOG, ITERATIONS = 1, 2, 3


class Journal:
    """Each file is started afresh by the first line that this journal writes to it.

    `echo` shows lines to a person, for whom a run goes on though some files stay `unwritten`.
    """

    def __init__(self, echo: Callable[[str], object] | None = None) -> None:
        self.echo = echo
        self.level = 0
        self.paths: dict[str, Path] = {}
        self.warnings: list[str] = []
        self.unwritten: dict[Path, InputError] = {}
        self._messages: list[str] = []
        self._started: set[Path] = set()

    def direct(self, level: int, paths: dict[str, Path]) -> None:
        """Says what to write and where. Messages from before are written now."""
        self.level, self.paths = level, paths
        self._write_messages()

    def log(self, line: str) -> None:
        if self.level >= LOG:
            if self.echo:
                self.echo(printable(line))
            self._append("xfnlog", [line])

    def warn(self, warnings: Iterable[str]) -> None:
        new = [warning for warning in warnings if warning not in self.warnings]
        self.warnings += new
        self._messages += [f"Warning: {warning}" for warning in new]
        self._write_messages()

    def report(self, error: InputError) -> None:
        fault = fault_of(error)
        self._messages += [f"Error {fault:04d}: {fault.meaning}", str(error)]
        self._write_messages()

    def attempt(self, path: Path, write: Callable[[Path], object]) -> bool:
        """Returns whether the file was written. Without `echo`, a failure is raised."""
        try:
            write(path)
        except InputError as error:
            if self.echo is None:
                raise
            if self.unwritten.setdefault(path, error) is error:
                self.report(error)
            return False
        return True

    def _write_messages(self) -> None:
        if self.level >= STATISTICS and "xfnmsg" in self.paths:
            messages, self._messages = self._messages, []
            self._append("xfnmsg", messages)

    def _append(self, parameter: str, lines: list[str]) -> None:
        if parameter in self.paths:
            self.attempt(self.paths[parameter], lambda path: self._write(path, parameter, lines))

    def _write(self, path: Path, parameter: str, lines: list[str]) -> None:
        try:
            with open(path, "a" if path in self._started else "w", encoding="utf-8") as file:
                file.writelines(f"{printable(line)}\n" for line in lines)
        except OSError as error:
            problem = f"{path} cannot be written ({error.strerror}). Change {parameter} or xoutlv."
            raise Fault.CANNOT_WRITE.error(problem) from None
        self._started.add(path)

"""The one table of solver options. Flags, the settings sheet and the manual derive from it."""

from __future__ import annotations

import dataclasses
import difflib
import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from clipmops_solver.errors import InputError

OptionValue = bool | int | float | str | None

_TRUE_WORDS = ("true", "yes", "on", "1")
_FALSE_WORDS = ("false", "no", "off", "0")
_NO_LIMIT_WORDS = ("", "none", "inf", "infinity")


@dataclass(frozen=True)
class Option:
    """One row of the table. An option whose default is None may be None, which means no limit."""

    name: str
    type: type
    default: OptionValue
    help: str
    minimum: float = -math.inf
    maximum: float = math.inf
    choices: tuple[str, ...] = ()

    @property
    def allowed(self) -> str:
        """The range in words."""
        if self.choices:
            return "one of " + ", ".join(self.choices)
        if self.type is bool:
            return "true or false"
        number = "a whole number" if self.type is int else "a number"
        if self.maximum < math.inf:
            return f"{number} from {self.minimum:g} to {self.maximum:g}"
        return f"{number} of at least {self.minimum:g}" if self.minimum > -math.inf else number

    def convert(self, given: object) -> OptionValue:
        """The value that `given` stands for. It may be text from a command line or a cell."""
        text = str(given).strip().lower()
        if self.default is None and text in _NO_LIMIT_WORDS:
            return None
        if self.choices:
            if text in self.choices:
                return text
        elif self.type is bool:
            if text in _TRUE_WORDS + _FALSE_WORDS:
                return text in _TRUE_WORDS
        else:
            number = _as_number(given)
            if self.minimum <= number <= self.maximum:
                if self.type is float:
                    return number
                if number.is_integer():
                    return int(number)
        raise InputError(f'The option {self.name} must be {self.allowed}, not "{given}".')


def _as_number(given: object) -> float:
    if isinstance(given, str | numbers.Real) and not isinstance(given, bool):
        try:
            return float(given)
        except (ValueError, OverflowError):
            pass
    return math.nan


def _option(kind: type, default: OptionValue, help: str, *limits: float) -> Any:
    return dataclasses.field(default=default, metadata={"row": (kind, default, help, *limits)})


def _choice(help: str, *choices: str) -> Any:
    """An option with named values, of which the first is the default."""
    row = (str, choices[0], help, -math.inf, math.inf, choices)
    return dataclasses.field(default=choices[0], metadata={"row": row})


def _switch(help: str) -> Any:
    return _option(bool, True, help)


@dataclass(frozen=True, kw_only=True)
class Options:
    """A value for every option. `Options.of` checks what a user gave."""

    engine: str = _choice("The method for linear models.", "auto", "primal", "dual", "ipm")
    time_limit: float | None = _option(float, None, "Stop after this many seconds.", 0)
    gap: float = _option(
        float, 1e-4, "Stop when the best solution is within this fraction of the bound.", 0, 1
    )
    threads: int = _option(int, 1, "The most processor cores to use.", 1, 1024)
    relax: bool = _option(bool, False, "Let integer variables take fractional values.")
    presolve: bool = _switch("Simplify the model before solving it.")
    iteration_limit: int | None = _option(int, None, "Stop after this many iterations.", 0)
    node_limit: int | None = _option(int, None, "Stop after this many search nodes.", 0)

    scaling: bool = _switch("Scale rows and columns to entries near 1.")
    crash: bool = _switch("Start the primal simplex from a triangular basis of variables.")
    primal_pricing: str = _choice(
        "How the primal simplex picks the entering variable.", "steepest", "devex", "partial"
    )
    primal_phase1: str = _choice(
        "How far a step may go while the primal simplex seeks feasibility.", "piecewise", "textbook"
    )
    crossover: bool = _switch("Move from the interior point's answer to an optimal basis.")

    presolve_redundant_rows: bool = _switch("Remove empty rows and limits that cannot be reached.")
    presolve_singleton_rows: bool = _switch("Turn rows with one entry into bounds.")
    presolve_forcing_rows: bool = _switch("Fix the variables of a row that only one point meets.")
    presolve_parallel_rows: bool = _switch("Merge rows that are multiples of each other.")
    presolve_dependent_rows: bool = _switch("Remove equations that follow from the others.")
    presolve_fixed_columns: bool = _switch("Remove variables whose bounds are equal.")
    presolve_dual_fixing: bool = _switch("Fix variables that no row keeps from their best bound.")
    presolve_dominated_columns: bool = _switch("Fix variables that cannot be worth using.")
    presolve_parallel_columns: bool = _switch("Merge columns that are multiples of each other.")
    presolve_singleton_columns: bool = _switch("Remove variables that occur in one row only.")
    presolve_doubleton_equations: bool = _switch("Solve equations in two variables for one.")
    presolve_aggregation: bool = _switch("Substitute variables whose bounds the rows imply.")
    presolve_bound_tightening: bool = _switch("Tighten bounds to what the rows imply.")
    presolve_sparsify: bool = _switch("Add equations to other rows to cancel entries.")
    presolve_coefficient_reduction: bool = _switch("Shrink oversized coefficients of integers.")
    presolve_euclidean_reduction: bool = _switch("Divide integer rows by their common divisor.")
    presolve_implied_integers: bool = _switch("Find variables that will be whole anyway.")
    presolve_dual_substitution: bool = _switch("Tie a variable to the binary that limits it.")
    presolve_stuffing: bool = _switch("Fill a row with its best continuous singleton columns.")
    presolve_probing: bool = _switch("Try each binary at 0 and 1 and keep what follows.")
    presolve_probing_coefficients: bool = _switch("Shrink coefficients by what probing finds.")
    presolve_bound_reduction: bool = _switch("Shrink the big M of fixed charges by probing.")
    presolve_clique_merging: bool = _switch("Merge set packing rows into larger ones.")

    @classmethod
    def of(cls, given: Mapping[str, object]) -> Options:
        """The defaults, changed by `given`. Raises InputError for a wrong name or value."""
        values: dict[str, Any] = {name: option(name).convert(given[name]) for name in given}
        return cls(**values)


OPTIONS = {
    field.name: Option(field.name, *field.metadata["row"]) for field in dataclasses.fields(Options)
}


def option(name: str) -> Option:
    if name in OPTIONS:
        return OPTIONS[name]
    similar = difflib.get_close_matches(name.lower(), OPTIONS, n=1)
    advice = f"Did you mean {similar[0]}?" if similar else "docs/options.md lists the options."
    raise InputError(f'There is no option "{name}". {advice}')

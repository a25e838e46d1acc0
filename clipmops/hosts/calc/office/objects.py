"""Short ways to make the UNO objects that several modules need."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import uno


def struct(kind: str, **members: object) -> Any:
    made = uno.createUnoStruct(f"com.sun.star.{kind}")
    for name, value in members.items():
        setattr(made, name, value)
    return made


def constant(name: str) -> Any:
    return uno.getConstantByName(f"com.sun.star.{name}")


def enum(kind: str, name: str) -> Any:
    return uno.Enum(f"com.sun.star.{kind}", name)


def properties(**values: object) -> tuple[Any, ...]:
    return tuple(struct("beans.PropertyValue", Name=name, Value=values[name]) for name in values)


def cells_at(sheet: Any, area: Sequence[int]) -> Any:
    top, left, bottom, right = area
    return sheet.getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1)


def dispatch(services: Any, model: Any, command: str) -> None:
    helper = services.createInstance("com.sun.star.frame.DispatchHelper")
    helper.executeDispatch(model.getCurrentController().getFrame(), command, "", 0, ())


def tokens(model: Any, formula: str, position: Any) -> tuple[Any, ...]:
    """A formula in Excel's dialect, as Calc keeps it."""
    mapper = model.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
    language = constant("sheet.FormulaLanguage.XL_ENGLISH")
    parser = model.createInstance("com.sun.star.sheet.FormulaParser")
    parser.CompileEnglish = True
    parser.FormulaConvention = constant("sheet.AddressConvention.XL_A1")
    everything = constant("sheet.FormulaMapGroup.ALL_EXCEPT_SPECIAL")
    parser.OpCodeMap = mapper.getAvailableMappings(language, everything)
    return tuple(parser.parseFormula(formula, position))

"""Random linear formulas: our coefficients must reproduce what LibreOffice computes.

Calc differs from Excel in comparing TRUE as 1, and in not stretching the test of an IF over wider
branches. The formulas avoid both.
"""

import random

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from clipmops.formulas.source import Name
from tests import libreoffice
from tests.formulas.books import area, cell, coefficients, evaluator

FORMULAS = 1000
DECISIONS = "A1:B6"
NAMES = (Name("Amounts", "Plan!$A$1:$A$6"), Name("unit.cost", "'Raw data'!$C$1:$C$6"))


class Generator:
    """Column C holds numbers, D also text and blanks, E labels, F ascending keys."""

    def __init__(self, rng):
        self.rng = rng
        self.written = 0

    def fill(self, *templates, depth=0):
        pick, number = self.rng.choice, self.rng.randint
        makers = {
            "L": lambda: self.linear(depth - 1),
            "K": lambda: self.constant(depth - 1),
            "X": lambda: pick(["A1:A6", "$B$1:$B$6", "Amounts"]),
            "C": lambda: pick(["C1:C6", "'Raw data'!C1:C6", "unit.cost", "F1:F6"]),
            "i": lambda: str(number(1, 6)),
            "j": lambda: str(number(1, 2)),
            "k": lambda: str(number(10, 70)),
            "e": lambda: pick(['"north"', '"S*"', '"<>east"', '"?est"', "E2"]),
            "n": lambda: f'"{pick(["<", "<=", ">", ">=", "<>", "="])}"&C{number(1, 6)}',
            "h": lambda: f"H{number(1, self.written)}" if self.written else "A1",
        }
        first, *rest = pick(templates).split("~")
        return first + "".join(makers[part[0]]() + part[1:] for part in rest)

    def constant(self, depth):
        if depth <= 0:
            return self.fill("~i", "-~i", "~k%", "~i.25", "C~i", "'Raw data'!$C$~i", "G1", "TRUE")
        return self.fill(
            *("(~K+~K)", "-~K^2", "(1*~K>1*~K)", "MAX(~C,~K)", "MIN(D1:D6)", "ROUND(~K/7,~j)"),
            *("COUNTA(D1:D6)", "COUNTIF(E1:E6,~e)", "MATCH(~k,F1:F6)", "ABS(~K)", "MOD(~k,-~i)"),
            *("IFERROR(1/G1,~K)", "VLOOKUP(E~i,E1:F6,2,FALSE)", "AVERAGE(D1:D6)", 'LEN(E~i&"x")'),
            depth=depth,
        )

    def linear(self, depth):
        if depth <= 0:
            return self.fill("A~i", "$B$~i", "Plan!B~i", "~h/9")
        return self.fill(
            *("~L+~L", "~L-~L", "-(~L)", "+~L", "~K*(~L)", "(~L)*~K", "(~L)/~i", "(~L)%", "~L+~K"),
            *("SUM(A~i:B~i,~L)", "SUM(A:B)", "SUM(B~i:D~i)", "AVERAGE(~X,~L)", "SUM(A1:B6 A~i:C6)"),
            *("SUMPRODUCT(~C,~X)", "SUMPRODUCT(D1:D6,~X)", "SUMPRODUCT((~C>~j)*(~X-~i))"),
            *("SUMPRODUCT(A1:B6*~C*{1,-2})", "SUMPRODUCT(A:A,'Raw data'!C:C)", "NPV(~k%,~X,~L)"),
            *("SUMIF(E1:E6,~e,~X)", "SUMIF(C:C,~n,B:B)", "SUMIFS(~X,E1:E6,~e,~C,~n)"),
            *("IF(1*~K>~j,~L,~L)", "CHOOSE(~j,~L,~L)", "IFERROR(~L,1)", "IFERROR((~L)/G1,~L)"),
            *("INDEX(A1:B6,~i,~j)", "SUM(INDEX(A1:B6,0,~j))", "SUM(A1:INDEX(A1:A6,~i))"),
            *("SUM(OFFSET(A1,~j,0,~j,~j))", "INDEX(~X,MATCH(~k,F1:F6,1))", 'INDIRECT("B"&~i)'),
            *("LOOKUP(~k,F1:F6,~X)", "SUMPRODUCT(MMULT(TRANSPOSE(~C),A1:B6))", "PMT(5%,~i,~L)"),
            "SUBTOTAL(9,~X)",
            depth=depth,
        )

    def formula(self):
        text = "=" + self.linear(self.rng.randint(1, 3))
        if self.rng.random() < 0.1:
            text = self.fill("{=SUM(IF(~C>~j,~X*~C,-~X))}", "{=SUM(~X*TRANSPOSE(~C))/~k}")
        self.written += 1
        return text


def random_contents(rng):
    contents = {place.address: rng.uniform(-9, 9) for place in area(DECISIONS).cells()}
    mixed = rng.sample([1.5, -2, 4, "n/a", None, 7], 6)
    for row in range(1, 7):
        contents |= {
            f"C{row}": rng.randint(-3, 6),
            f"Raw data!C{row}": rng.uniform(-5, 5),
            f"D{row}": mixed[row - 1],
            f"E{row}": rng.choice(["North", "north", "South", "East", "West"]),
            f"F{row}": 10 * row,
        }
    generator = Generator(rng)
    return contents | {f"H{row}": generator.formula() for row in range(1, FORMULAS + 1)}


def save(contents, path):
    book = openpyxl.Workbook()
    book.active.title = "Plan"
    book.create_sheet("Raw data")
    for address, content in contents.items():
        place = cell(address)
        if str(content).startswith("{"):
            content = ArrayFormula(place.address, content[1:-1])
        book[place.sheet][place.address] = content
    for name in NAMES:
        book.defined_names[name.name] = DefinedName(name.name, attr_text=name.text)
    book.save(path)


def test_random_linear_formulas_agree_with_libreoffice(tmp_path):
    contents = random_contents(random.Random(1))
    save(contents, tmp_path / "random.xlsx")
    (recalculated,) = libreoffice.convert([tmp_path / "random.xlsx"], "xlsx", tmp_path / "out")
    theirs = openpyxl.load_workbook(recalculated, data_only=True)["Plan"]
    book = evaluator(contents, DECISIONS, names=NAMES)
    for row in range(1, FORMULAS + 1):
        terms = coefficients(book.value(cell(f"H{row}")))
        ours = sum(weight * contents.get(address, 1) for address, weight in terms.items())
        assert ours == pytest.approx(theirs[f"H{row}"].value, 1e-9, 1e-9), contents[f"H{row}"]

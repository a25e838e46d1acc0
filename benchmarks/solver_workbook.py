"""Times a transport model made for Excel's Solver, beside Calc's solver on the same file.

Our time is the whole `clipmops solve` process, from file to solved file. Calc's is its Solve alone,
with the file already open. Reading is also timed for a model with ten times the decision cells.
Exits with 1 if a target is missed. Needs LibreOffice with its Python bridge (python3-uno).
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

SIDE = 100
MOST_SECONDS = 2.0
LEAST_SPEED_UP = 15.0
MOST_GROWTH = 12.0
MOST_MEGABYTES = 1000.0

# Prints the processor seconds of reading alone, and the peak memory in kilobytes.
READ = """
import resource, sys, time
from clipmops import read
start = time.process_time()
read(sys.argv[1])
print(time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def write_transport(path: Path, plants: int, markets: int) -> dict[str, str]:
    """Costs above, amounts below with their sums. Returns the ranges of the Solver model."""
    chance = random.Random(plants * markets)
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Plan"
    last, sent, supply = (get_column_letter(markets + k) for k in (1, 2, 3))
    top, bottom = plants + 4, 2 * plants + 3
    headings = [f"Market {k + 1}" for k in range(markets)]
    sheet.append(["Cost", *headings])
    for plant in range(plants):
        sheet.append([f"Plant {plant + 1}", *(chance.randint(1, 99) for _ in headings)])
    sheet.append(["Total", f"=SUMPRODUCT(B2:{last}{plants + 1},B{top}:{last}{bottom})"])
    sheet.append(["Amount", *headings, "Sent", "Supply"])
    for plant, row in enumerate(range(top, bottom + 1), 1):
        capacity = chance.randint(60, 120) * markets / plants
        sheet.append([f"Plant {plant}", *[0] * markets, f"=SUM(B{row}:{last}{row})", capacity])
    letters = [get_column_letter(k + 2) for k in range(markets)]
    sheet.append(["Received", *(f"=SUM({c}{top}:{c}{bottom})" for c in letters)])
    sheet.append(["Demand", *(chance.randint(40, 100) for _ in letters)])
    ranges = {
        "adj": f"$B${top}:${last}${bottom}",
        "opt": f"$B${plants + 2}",
        "lhs1": f"${sent}${top}:${sent}${bottom}",
        "rhs1": f"${supply}${top}:${supply}${bottom}",
        "lhs2": f"$B${bottom + 1}:${last}${bottom + 1}",
        "rhs2": f"$B${bottom + 2}:${last}${bottom + 2}",
    }
    codes = {"typ": "2", "num": "2", "rel1": "1", "rel2": "3", "neg": "1"}
    for key, text in (codes | {key: f"Plan!{text}" for key, text in ranges.items()}).items():
        name = f"solver_{key}"
        sheet.defined_names[name] = DefinedName(name, attr_text=text, hidden=True)
    book.save(path)
    return ranges


def our_solve(path: Path) -> tuple[float, float]:
    """Seconds and objective."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "clipmops", "solve", str(path), "--json"]
    output = subprocess.run(command, check=True, capture_output=True).stdout
    return time.perf_counter() - start, json.loads(output)["objective"]


def our_read(path: Path) -> tuple[float, float]:
    """Seconds and megabytes."""
    output = subprocess.check_output([sys.executable, "-c", READ, str(path)]).split()
    return float(output[0]), float(output[1]) / 1024


def calc_solve(path: Path, ranges: dict[str, str]) -> tuple[float, float]:
    """Seconds and objective."""
    sys.path.append("/usr/lib/python3/dist-packages")  # where Debian keeps the bridge
    uno = import_module("uno")
    address = f"pipe,name={path.parent.name};urp;"
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    with subprocess.Popen(["soffice", profile, "--headless", f"--accept={address}"]) as office:
        try:
            services = _connect(uno, address).ServiceManager
            desktop = services.createInstance("com.sun.star.frame.Desktop")
            document = desktop.loadComponentFromURL(path.as_uri(), "_blank", 0, ())
            solver = services.createInstance("com.sun.star.comp.Calc.CoinMPSolver")
            solver = solver or services.createInstance("com.sun.star.comp.Calc.LpsolveSolver")
            _define(uno, solver, document, ranges)
            start = time.perf_counter()
            solver.solve()
            return time.perf_counter() - start, solver.ResultValue if solver.Success else math.nan
        finally:
            office.terminate()


def _connect(uno: Any, address: str) -> Any:
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(240):
        try:
            return resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
        except uno.getClass("com.sun.star.connection.NoConnectException"):
            time.sleep(0.25)
    raise SystemExit("LibreOffice did not start.")


def _define(uno: Any, solver: Any, document: Any, ranges: dict[str, str]) -> None:
    def cells(key: str) -> list[Any]:
        area = document.Sheets[0].getCellRangeByName(ranges[key]).RangeAddress
        return [
            uno.createUnoStruct("com.sun.star.table.CellAddress", 0, column, row)
            for row in range(area.StartRow, area.EndRow + 1)
            for column in range(area.StartColumn, area.EndColumn + 1)
        ]

    solver.Document, solver.Maximize = document, False
    solver.Objective, solver.Variables = cells("opt")[0], tuple(cells("adj"))
    solver.Constraints = tuple(
        uno.createUnoStruct(
            "com.sun.star.sheet.SolverConstraint",
            left,
            uno.Enum("com.sun.star.sheet.SolverConstraintOperator", relation),
            right,
        )
        for number, relation in ((1, "LESS_EQUAL"), (2, "GREATER_EQUAL"))
        for left, right in zip(cells(f"lhs{number}"), cells(f"rhs{number}"), strict=True)
    )
    solver.setPropertyValue("NonNegative", True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = range(parser.parse_args().runs)
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.xlsx"), Path(folder, "large.xlsx")
        ranges = write_transport(small, SIDE, SIDE)
        write_transport(large, 4 * SIDE, 10 * SIDE // 4)
        seconds, objective = statistics.median_low(our_solve(small) for _ in runs)
        peer, peer_objective = calc_solve(small, ranges)
        turns = [(*our_read(small), *our_read(large)) for _ in runs]
    small_read, _, large_read, memory = map(statistics.median, zip(*turns, strict=True))
    print(f"ClipMOPS: {seconds:.2f} s, objective {objective:.10g} (target: {MOST_SECONDS} s)")
    print(f"Calc's solver: {peer:.2f} s, objective {peer_objective:.10g}")
    print(f"speed-up {peer / seconds:.1f} (target: at least {LEAST_SPEED_UP})")
    print(f"reading: {small_read:.2f} s; ten times as large: {large_read:.2f} s, {memory:.0f} MB")
    print(f"growth {large_read / small_read:.1f} (targets: {MOST_GROWTH}, {MOST_MEGABYTES} MB)")
    met = (
        math.isclose(objective, peer_objective, rel_tol=1e-6),
        seconds <= MOST_SECONDS,
        peer / seconds >= LEAST_SPEED_UP,
        large_read / small_read <= MOST_GROWTH,
        memory < MOST_MEGABYTES,
    )
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())

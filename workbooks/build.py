"""Writes the example workbooks again. Most come from clipmops/sheets/examples.py."""

from pathlib import Path

import solver_production

from clipmops.cli.main import main
from clipmops.sheets.examples import EXAMPLES

if __name__ == "__main__":
    solver_production.write(Path(__file__).with_name("solver-production.xlsx"))
    for name in EXAMPLES:
        path = Path(__file__).with_name(f"{name}.xlsx")
        path.unlink(missing_ok=True)
        if exit_code := main(["new", str(path), "--example", name]):
            raise SystemExit(exit_code)

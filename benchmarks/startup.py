"""Times the whole `clipmops solve` process on a small workbook, beside importing two libraries.

Every click on Solve starts Python, so this is the least a user waits. The two commands take
turns, and the medians are compared. Exits with 1 if the target is missed.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET_RATIO = 2.5
WORKBOOK = Path(__file__).resolve().parents[1] / "workbooks" / "product-mix.xlsx"


def seconds(arguments: list[str], folder: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbook", nargs="?", type=Path, default=WORKBOOK)
    parser.add_argument("--runs", type=int, default=15)
    arguments = parser.parse_args()
    solve = ["-m", "clipmops", "solve", str(arguments.workbook.resolve()), "-o", "solved.xlsx"]
    commands = (solve, ["-c", "import numpy, openpyxl"])
    with tempfile.TemporaryDirectory() as folder:
        turns = [[seconds(c, folder) for c in commands] for _ in range(arguments.runs + 1)]
    # The first turn fills the disk cache and compiles byte code.
    ours, peer = (statistics.median(times) for times in zip(*turns[1:], strict=True))
    print(f"clipmops solve {arguments.workbook.name}: {ours:.3f} s")
    print(f"import numpy, openpyxl: {peer:.3f} s")
    print(f"ratio {ours / peer:.2f} (target: at most {TARGET_RATIO})")
    return int(ours / peer > TARGET_RATIO)


if __name__ == "__main__":
    sys.exit(main())

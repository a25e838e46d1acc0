"""Times the DLL calls: building a model one column at a time, and what pauses cost a solve.

python benchmarks/mops_calls.py [MODEL.mps ...]
"""

import argparse
import time

from clipmops.mops import Dll
from clipmops.mops.dll import PAUSED

ROWS = 1000
COLUMNS = (25_000, 50_000, 100_000)
# The manual's examples pause after 100 iterations or nodes.
PAUSES = (0, 100)


def build(columns: int) -> float:
    began, dll = time.process_time(), Dll()
    for i in range(1, ROWS + 1):
        dll.PutRow(i, 0, f"r{i}", 1, 2)
    for j in range(1, columns + 1):
        dll.PutCol(j, 0, f"c{j}", 0, j % 7, 0, 1)
        dll.PutNonzeros(2, [j % ROWS + 1, (j + 1) % ROWS + 1], [j, j], [1.0, 2.0])
    if dll.GetModel().nz != 2 * columns:
        raise SystemExit(dll.GetParameter("xline2").value)
    return time.process_time() - began


def solve(path: str, pause: int) -> str:
    dll = Dll()
    if dll.SetParameter("xoutlv=0 xoutsl=0 xfrbas=-1 xmxtlp=1 xmxmin=1") or dll.ReadMpsFile(path):
        raise SystemExit(dll.GetParameter("xline2").value)
    began = time.process_time()
    while (linear := dll.OptimizeLP(pause)).rc == PAUSED:
        pass
    while (search := dll.OptimizeIP(pause)).rc == PAUSED:
        pass
    objective = search.objective if search.solutions else linear.objective
    seconds = time.process_time() - began
    return f"{seconds:.2f} s, {linear.iterations} iterations, {search.nodes} nodes, {objective:.9g}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", metavar="MODEL.mps")
    models = parser.parse_args().models
    for count in COLUMNS:
        print(f"{count} columns: {build(count):.2f} s")
    for name in models:
        for every in PAUSES:
            print(f"{name}, pause {every}: {solve(name, every)}")

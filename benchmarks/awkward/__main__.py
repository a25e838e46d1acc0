"""Solves seeded awkward models beside HiGHS. The exit code is 1 if an answer of ours is wrong.

Run it from the project's folder, as `python -m benchmarks.awkward`.
"""

import argparse
import sys
import time
from collections import Counter, defaultdict

from .judge import Verdict, judge, settings_of
from .kinds import kind_of

FAULTS = (Verdict.WRONG, Verdict.UNDECIDED, Verdict.BOTH_UNDECIDED)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=30_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--only", default="", help='part of the name of a kind, such as "LP"')
    arguments = parser.parse_args()
    counts: dict[str, Counter[Verdict]] = defaultdict(Counter)
    for seed in range(arguments.first, arguments.first + arguments.count):
        if arguments.only in (kind := kind_of(seed)):
            verdict, claims = judge(seed)
            counts[kind][verdict] += 1
            if verdict in FAULTS:
                print(f"{verdict}: seed {seed}, {kind}, {settings_of(seed)}: {claims}", flush=True)
    counts["all"] = sum(counts.values(), Counter())
    print(" " * 22, *Verdict, sep="  ")
    for kind, row in counts.items():
        print(f"{kind:22}", *(f"{row[verdict]:{len(verdict)}}" for verdict in Verdict), sep="  ")
    print(f"{time.process_time():.0f} s of processor time")
    return int(counts["all"][Verdict.WRONG] > 0)


if __name__ == "__main__":
    sys.exit(main())

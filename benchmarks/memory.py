"""The memory of this process, measured on Linux only."""

import re
from pathlib import Path


def peak_megabytes() -> float:
    return _megabytes("VmHWM")


def resident_megabytes() -> float:
    return _megabytes("VmRSS")


def _megabytes(field: str) -> float:
    status = Path("/proc/self/status")
    found = re.search(rf"{field}:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1e3 if found else float("nan")

"""The peak memory of this process."""

import re
from pathlib import Path


def peak_megabytes() -> float:
    """Measured on Linux only."""
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(peak[1]) / 1e3 if peak else float("nan")

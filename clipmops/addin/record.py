"""What `install` put where, so that `doctor` can tell what has changed since."""

import json
from pathlib import Path

from clipmops import __version__
from clipmops.addin.folders import own_folder
from clipmops.addin.interpreter import interpreter


def _path(program: str) -> Path:
    return own_folder() / f"{program}.json"


def record_install(program: str) -> None:
    _path(program).write_text(json.dumps({"python": interpreter(), "version": __version__}))


def forget_install(program: str) -> None:
    _path(program).unlink(missing_ok=True)


def was_installed(program: str) -> bool:
    return _path(program).exists()


def recorded_faults(program: str) -> list[str]:
    try:
        record = json.loads(_path(program).read_text())
        python, version = str(record["python"]), record["version"]
    except (OSError, ValueError, KeyError, TypeError):
        return ["there is no record of the Python that it starts"]
    if not Path(python).exists():
        return [f"the Python that it starts, {python}, has been moved or removed"]
    if python != interpreter():
        return [f"it starts another Python, {python}"]
    return [] if version == __version__ else [f"it is from ClipMOPS {version}"]

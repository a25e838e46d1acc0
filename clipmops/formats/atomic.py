"""Replaces a file in one step, so that a crash or a full disk leaves the old one whole."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from clipmops.formats.error_numbers import Fault

_ADVICE = {
    errno.EACCES: "Close it if it is open in another program, or choose another place.",
    errno.ENOENT: "Create its folder first.",
    errno.ENOSPC: "Free some space, or choose another disk.",
}


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` if the block ends without an exception.

    An existing file keeps its permissions, and a symbolic link keeps pointing at it. A failure to
    write is an InputError.
    """
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".clipmops-{os.urandom(6).hex()}.tmp"
    try:
        permissions = _permissions(target)
        with open(temporary, "xb") as file:
            if permissions is not None:
                with suppress(OSError):  # Some network and FAT drives have no permissions.
                    temporary.chmod(permissions)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except OSError as error:
        advice = _ADVICE.get(error.errno or 0, "Choose another name or place.")
        if error.errno == errno.EACCES and not os.access(target.parent, os.W_OK):
            advice = "Its folder is read-only. Choose another place."
        problem = f"The file cannot be written ({error.strerror or error}). {advice}"
        failure = Fault.CANNOT_WRITE.error(problem)
        failure.file = os.fspath(path)
        raise failure from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _permissions(target: Path) -> int | None:
    """Those of the file to be replaced. A rename would also replace what must not be written."""
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(mode):
        raise OSError("it is a folder or a device")
    if not os.access(target, os.W_OK):
        raise OSError("it is read-only")
    return stat.S_IMODE(mode)

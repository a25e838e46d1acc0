"""Runs LibreOffice for tests, with a profile of its own so that a user's is left alone."""

import builtins
import os
import shutil
import signal
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path

import pytest

# Debian's python3-uno. It suits any Python of the same minor version as the system's.
_SYSTEM_PACKAGES = "/usr/lib/python3/dist-packages"
_PATIENCE_SECONDS = 180


def require(available, reason):
    """Skips the test where something is missing, except in CI, which must have everything."""
    if not available:
        if os.environ.get("CI", "").lower() == "true":
            pytest.fail(f"{reason}, but CI must run this test")
        pytest.skip(reason)


def command(profile):
    """The start of a LibreOffice command line that keeps its settings in the folder `profile`."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    require(program, "LibreOffice is not installed")
    return [program, f"-env:UserInstallation={Path(profile).resolve().as_uri()}", "--norestore"]


def convert(paths, extension, folder):
    """Opens the files and saves them in `folder` as `extension`. Returns the new paths."""
    arguments = ["--headless", "--convert-to", extension, "--outdir", folder, *paths]
    run = subprocess.run(
        [*command(folder / "profile"), *arguments], capture_output=True, text=True, timeout=180
    )
    converted = [folder / f"{Path(path).stem}.{extension}" for path in paths]
    assert all(path.exists() for path in converted), run.stdout + run.stderr
    return converted


def wait_for(condition, what):
    """Returns the first true answer of `condition`."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (answer := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return answer


def import_uno():
    """Without leaving behind its import hook, which changes the errors of every later import."""
    importing = builtins.__import__
    sys.path.append(_SYSTEM_PACKAGES)
    try:
        import_module("unohelper")
        return import_module("uno")
    except ImportError as error:
        require(False, f"this Python cannot use LibreOffice's python3-uno ({error})")
    finally:
        sys.path.remove(_SYSTEM_PACKAGES)
        builtins.__import__ = importing


class Office:
    """A running LibreOffice."""

    def __init__(self, context):
        self.context = context
        self.desktop = self.create("frame.Desktop")

    def create(self, service):
        return self.context.ServiceManager.createInstance(f"com.sun.star.{service}")

    def open(self, path=None, **choices):
        """Without a path, a new spreadsheet."""
        from clipmops.hosts.calc.office.objects import properties

        url = Path(path).as_uri() if path else "private:factory/scalc"
        return self.desktop.loadComponentFromURL(url, "_blank", 0, properties(**choices))


@contextmanager
def running(profile, display=None, **environment):
    """An Office, with windows if there is an X display to put them on."""
    start, uno = command(profile), import_uno()
    pipe = f"pipe,name=clipmops-{uuid.uuid4().hex};urp;"
    arguments = [
        "--nologo",
        "--nodefault",
        f"--accept={pipe}",
        *([] if display else ["--headless"]),
    ]
    # LibreOffice would take the first python3 on the PATH for the home of its own Python.
    environment |= {"PATH": os.defpath}
    environment |= {"DISPLAY": display, "SAL_USE_VCLPLUGIN": "gen"} if display else {}
    process = subprocess.Popen(
        [*start, *arguments], env=os.environ | environment, start_new_session=True
    )
    services = uno.getComponentContext().ServiceManager
    resolver = services.createInstance("com.sun.star.bridge.UnoUrlResolver")

    def connect():
        assert process.poll() is None, "LibreOffice ended as it started"
        with suppress(uno.getClass("com.sun.star.connection.NoConnectException")):
            return resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")

    try:
        yield Office(wait_for(connect, "LibreOffice to start"))
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

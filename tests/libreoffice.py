"""Runs LibreOffice for tests, with a profile of its own so that a user's is left alone."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest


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

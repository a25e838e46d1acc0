"""Calc with the extension installed, in a real window on a virtual screen."""

import os
import shlex
import shutil
import subprocess
from contextlib import contextmanager

from tests import libreoffice

_NOBODY = 65534
_MENU_BAR = 35


def private_unopkg(folder):
    """Makes `folder/unopkg` work on `folder/profile`, as an ordinary user, which it insists on."""
    real = shutil.which("unopkg")
    libreoffice.require(real, "LibreOffice's unopkg is not installed")
    profile = folder / "profile"
    profile.mkdir()
    start = ["env", f"HOME={profile}", f"PATH={os.defpath}", real]
    if os.geteuid() == 0:
        folder.chmod(0o755)
        os.chown(profile, _NOBODY, _NOBODY)
        start[:0] = ["setpriv", f"--reuid={_NOBODY}", f"--regid={_NOBODY}", "--clear-groups"]
    where = shlex.quote(f"-env:UserInstallation={profile.as_uri()}")
    (folder / "unopkg").write_text(f'#!/bin/sh\ncd /\nexec {shlex.join(start)} "$@" {where}\n')
    (folder / "unopkg").chmod(0o755)
    return profile


@contextmanager
def virtual_screen():
    """Yields the name of a free X display."""
    libreoffice.require(shutil.which("Xvfb"), "Xvfb is not installed")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x800x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


def _descendants(accessible):
    context = accessible.AccessibleContext
    yield context
    if context.AccessibleChildCount < 100 and context.AccessibleRole != _MENU_BAR:  # both are slow
        for index in range(context.AccessibleChildCount):
            yield from _descendants(context.getAccessibleChild(index))


def press(window, label):
    """Presses the button with this label in a window."""
    buttons = (c for c in _descendants(window) if hasattr(c, "doAccessibleAction"))
    next(button for button in buttons if button.AccessibleName == label).doAccessibleAction(0)


def dismiss_message(office):
    """Waits for one of our message boxes, closes it, and returns its words."""
    toolkit = office.create("awt.Toolkit")

    def box():
        windows = map(toolkit.getTopWindow, range(toolkit.TopWindowCount))
        shown = (window for window in windows if window and window.isVisible())
        return next((w for w in shown if w.AccessibleContext.AccessibleName == "ClipMOPS"), None)

    found = libreoffice.wait_for(box, "a message box")
    words = " ".join(getattr(context, "Text", "") for context in _descendants(found))
    press(found, "OK")
    libreoffice.wait_for(lambda: not box(), "the message box to close")
    return words

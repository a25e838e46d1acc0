import ast
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from filelock import FileLock

from clipmops.addin.calc.build import SERVICE, build_oxt
from clipmops.addin.folders import own_folder
from clipmops.cli import doctor
from clipmops.cli.main import main
from clipmops.hosts.xlsx.file import XlsxFile
from clipmops.sheets.drawing.model_sheet import draw_model
from tests import libreoffice
from tests.addin.calc.screen import dismiss_message, press, private_unopkg, virtual_screen
from tests.addin.desk import Desk
from tests.addin.models import market_split
from tests.libreoffice import wait_for
from tests.workbooks import parts, saved, sheet_with


@pytest.fixture(scope="module")
def folder():
    """Outside pytest's own, which another user cannot enter."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture(autouse=True)
def home(folder, monkeypatch):
    use(folder, monkeypatch)


def use(folder, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(folder))
    monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)


@pytest.fixture(scope="module")
def profile(folder):
    profile, mask = private_unopkg(folder), os.umask(0o022)
    with pytest.MonkeyPatch.context() as monkeypatch:
        use(folder, monkeypatch)
        assert main(["addin", "install", "--calc"]) == 0
    os.umask(mask)
    return profile


@pytest.fixture(scope="module")
def window(folder, profile):
    """Calc is started in a folder of planted modules, as if by opening a workbook from there."""
    planted = folder / "received"
    planted.mkdir()
    for module in ("clipmops", "numpy", "filelock"):
        (planted / f"{module}.py").write_text("raise SystemExit('a planted module ran')")
    own = shutil.copytree(profile, folder / "copy")
    with pytest.MonkeyPatch.context() as monkeypatch, virtual_screen() as display:
        monkeypatch.chdir(planted)
        with libreoffice.running(own, display, XDG_STATE_HOME=str(folder)) as office:
            monkeypatch.undo()

            def opening(book, name):
                (planted / name).write_bytes(saved(book))
                return Desk(office, office.open(planted / name), folder, None)

            yield opening


def dispatch(desk, command):
    frame, address = desk.model.CurrentController.Frame, f"service:{SERVICE}?{command}"
    frame.activate()  # as a click would, if there were a window manager
    desk.office.create("frame.DispatchHelper").executeDispatch(frame, address, "", 0, ())


def wait_until_idle():
    with FileLock(own_folder() / "job.lock", timeout=180):
        pass


def test_a_click_on_the_toolbar_solves_and_a_fault_gets_a_message(window):
    desk = window(sheet_with(B3="n/a"), "plan.xlsx")
    dispatch(desk, "solve")
    assert 'Plan!B3 holds the text "n/a"' in dismiss_message(desk.office)
    assert desk.model.CurrentSelection.AbsoluteName == "$Plan.$B$3"
    desk["B3"].Value = 5
    press(desk.model.CurrentController.Frame.ContainerWindow, "Solve")
    assert wait_for(lambda: desk.beside("Objective"), "the results") == pytest.approx(2200)
    assert desk.values("A9:C9") == ["Activity", pytest.approx(24), pytest.approx(14)]
    wait_until_idle()


def test_stop_reaches_a_solve_in_another_process(window):
    desk = window(XlsxFile.of([draw_model(market_split())]), "split.xlsx")
    flag = own_folder() / "stop"
    flag.touch()
    dispatch(desk, "solve")
    wait_for(lambda: not flag.exists(), "the solve to begin")
    dispatch(desk, "stop")
    assert "Stopped by the user" in dismiss_message(desk.office)
    assert desk.beside("ClipMOPS result") == "Stopped by the user"


def test_doctor_and_remove(profile, capsys):
    assert doctor.CHECKS["Calc extension"]() == ("ok", "installed, and starts this Python")
    assert main(["addin", "remove", "--calc"]) == main(["addin", "remove", "--calc"]) == 0
    assert capsys.readouterr().out.endswith("from Calc.\nThe extension was not installed.\n")


def test_a_refusal_is_passed_on_and_not_taken_for_absence(tmp_path, monkeypatch, capsys):
    (tmp_path / "unopkg").write_text("#!/bin/sh\necho 'the lock is held' >&2\nexit 1\n")
    (tmp_path / "unopkg").chmod(0o755)
    use(tmp_path, monkeypatch)
    assert main(["addin", "install", "--calc"]) == main(["addin", "remove", "--calc"]) == 2
    assert capsys.readouterr().err.count("(the lock is held) Close LibreOffice") == 2


def test_the_extension_suits_the_older_python_of_libreoffice():
    modules = [code for name, code in parts(build_oxt("python")).items() if name.endswith(".py")]
    trees = [ast.parse(code, feature_version=(3, 8)) for code in modules]
    imported = {n.module for tree in trees for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
    assert "clipmops_office.component" in imported
    assert not [name for name in imported if name and name.startswith("clipmops.")]

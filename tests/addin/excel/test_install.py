import sys
from types import SimpleNamespace

import pytest

from clipmops.addin import folders, record
from clipmops.addin.excel import install
from clipmops.addin.excel.build import build_xlam
from clipmops.cli import doctor
from clipmops.cli.main import main


@pytest.fixture
def system(monkeypatch):
    def pretend(platform, base_prefix="/python"):
        for module in (folders, install):
            other = SimpleNamespace(platform=platform, base_prefix=base_prefix)
            monkeypatch.setattr(module, "sys", other)
        monkeypatch.setattr(install, "find_spec", lambda name: True)

    return pretend


def finding():
    return doctor.CHECKS["Excel add-in"]()


@pytest.mark.parametrize(("platform", "folder"), [("win32", "XLSTART"), ("darwin", "Excel")])
def test_install_and_remove(system, home, platform, folder):
    system(platform)
    assert finding().verdict == "warning"
    assert main(["addin", "install"]) == main(["addin", "install"]) == 0
    (xlam,) = home.rglob("ClipMOPS.xlam")
    assert (xlam.parent.name, xlam.read_bytes()) == (folder, build_xlam(sys.executable))
    assert finding().verdict == "ok"
    assert main(["addin", "remove"]) == main(["addin", "remove"]) == 0
    assert not [path for path in home.rglob("*") if path.is_file()]


@pytest.mark.parametrize("lost", ["ClipMOPS.xlam", "ClipMOPS.applescript"])
def test_doctor_finds_a_missing_file(system, home, lost):
    system("darwin")
    main(["addin", "install"])
    next(home.rglob(lost)).unlink()
    assert finding().verdict == "FAILED"
    assert f"{lost} is missing. Run `clipmops addin install`" in finding().text


def test_doctor_finds_a_moved_python_and_an_old_add_in(system, monkeypatch):
    system("win32")
    with monkeypatch.context() as earlier:
        earlier.setattr(sys, "executable", "/moved/python")
        main(["addin", "install"])
    assert "/moved/python, has been moved" in finding().text
    main(["addin", "install"])
    monkeypatch.setattr(record, "__version__", "99")
    assert "is from ClipMOPS" in finding().text


@pytest.mark.parametrize(
    ("platform", "prefix", "advice"),
    [("linux", "/usr", "--calc"), ("win32", "/Program Files/WindowsApps/Python", "python.org")],
)
def test_where_it_cannot_work(system, capsys, platform, prefix, advice):
    system(platform, prefix)
    assert main(["addin", "install"]) == 2
    assert advice in capsys.readouterr().err

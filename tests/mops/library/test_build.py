import ctypes
import inspect
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from clipmops.cli.mops import main
from clipmops.mops import Dll
from clipmops.mops.library.signatures import SIGNATURES

needs_compiler = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("cc"), reason="needs Linux and a C compiler"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library") / "größe 1"
    assert main(["--build-library", str(folder)]) == 0
    return folder


@needs_compiler
def test_a_c_program_follows_the_scheme(folder):
    source = Path(__file__).with_name("scheme.c")
    flags = ["-Wall", "-Wextra", "-Werror", f"-I{folder}", f"-L{folder}", f"-Wl,-rpath,{folder}"]
    subprocess.run(["cc", source, *flags, "-lmops", "-o", "scheme"], check=True)
    run = subprocess.run(["./scheme"], capture_output=True, env={"PATH": os.defpath}, timeout=120)
    assert (run.returncode, run.stderr) == (0, b"")
    assert run.stdout.decode().splitlines() == [
        "LP 0 1 0 21 3 1.5 0.75 3",
        "IP 0 0 20 4 0",
        "3 3 7 Größe 1 6",
        "2 a name that is longer than the sixty-four bytes that a buffer h",
        "2 30",
    ]


@needs_compiler
def test_a_python_program_can_load_it_too(folder):
    library, value = ctypes.CDLL(str(folder / "libmops.so")), ctypes.create_string_buffer(81)
    assert library.SetParameter(b"xscale=1") == library.GetParameter(b"xscale", value) == 0
    assert value.value == b"1"


@needs_compiler
def test_the_vba_module_declares_every_call(folder):
    module = (folder / "mops.bas").read_text()
    assert module.count("Declare PtrSafe Function") == len(SIGNATURES)
    assert "(ByVal label As String, ByVal mode As Long, ByRef found As Long) As Long" in module


def test_the_signatures_match_the_class():
    assert set(SIGNATURES) == {name for name in vars(Dll) if name[0].isupper()}
    for name, arguments in SIGNATURES.items():
        signature = inspect.signature(getattr(Dll(), name))
        signature.bind(*(argument for argument in arguments if not argument.is_output))
        fields = getattr(signature.return_annotation, "_fields", ("rc",))
        assert len(fields) - 1 == sum(argument.is_output for argument in arguments), name


def test_a_missing_compiler_is_named(monkeypatch, capsys):
    monkeypatch.setenv("CC", "no-such-compiler")
    assert main(["--build-library", "out"]) == 2
    assert "Install a C compiler" in capsys.readouterr().err

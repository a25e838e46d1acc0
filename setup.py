"""Compiles every module that has a .pxd beside it, or none where there is no C compiler."""

import os
import sys
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

PACKAGE_FOLDERS = (Path("clipmops"), Path("solver/clipmops_solver"))
# Their .pxd holds only C macros and constants, and their .py the interpreted forms.
HEADERS_ONLY = ("native", "codes")
SHARED_UTILITIES = "clipmops_solver._shared"
BOUNDS_CHECKS = os.environ.get("CLIPMOPS_BOUNDS_CHECKS") == "1"
C_FOLDER = Path("build", "checked" if BOUNDS_CHECKS else "cython")
JOBS = os.cpu_count() or 1

DIRECTIVES = {
    "language_level": 3,
    # C types come from the .pxd files and from inference; the annotations are for mypy.
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": BOUNDS_CHECKS,
    "initializedcheck": BOUNDS_CHECKS,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}
# Without contraction into fused multiply-adds, x86 and ARM take the same pivots.
GCC_FLAGS = ["-fno-wrapv", "-fno-math-errno", "-fno-trapping-math", "-ffp-contract=off"]
FLAGS = ["/O2"] if sys.platform == "win32" else ["-O3", "-g0", *GCC_FLAGS]


def compiler_works() -> bool:
    """Whether an empty extension module builds, which needs a compiler and Python's headers."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return 0; }\n")
        command = build_ext(Distribution({"ext_modules": [Extension("probe", [str(source)])]}))
        command.build_lib = command.build_temp = folder
        command.ensure_finalized()
        try:
            command.run()
        except (CCompilerError, ExecError, PlatformError, OSError):
            return False
    return True


def extensions() -> list[Extension]:
    shared_source = C_FOLDER / "_shared.c"
    shared_source.parent.mkdir(parents=True, exist_ok=True)
    modules = [Extension(SHARED_UTILITIES, [str(shared_source)], extra_compile_args=FLAGS)]
    for folder in PACKAGE_FOLDERS:
        for header in sorted(folder.rglob("*.pxd")):
            name = ".".join(header.relative_to(folder.parent).with_suffix("").parts)
            if header.stem not in HEADERS_ONLY:
                source = header.with_suffix(".py").as_posix()
                modules.append(Extension(name, [source], extra_compile_args=FLAGS))
    compiled: list[Extension] = cythonize(  # type: ignore[no-untyped-call]
        modules,
        build_dir=str(C_FOLDER),
        include_path=[".", "solver"],
        shared_utility_qualified_name=SHARED_UTILITIES,
        compiler_directives=DIRECTIVES,
        nthreads=JOBS,
    )
    return compiled


if __name__ == "__main__":  # Cython's worker processes import this file again.
    can_compile = compiler_works()
    if not can_compile:
        print("clipmops: no working C compiler; the solver will run interpreted.", file=sys.stderr)
    setup(
        ext_modules=extensions() if can_compile else [],
        options={"build_ext": {"parallel": str(JOBS)}},
    )

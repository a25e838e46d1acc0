import shutil
import subprocess
import sys
from pathlib import Path

import clipmops
from clipmops.addin.interpreter import package_folder


def test_an_add_in_installed_from_a_clone_does_not_depend_on_the_clone(tmp_path):
    shutil.copytree(Path(clipmops.__file__).parent / "addin", tmp_path / "clipmops" / "addin")
    (tmp_path / "clipmops" / "__init__.py").touch()
    code = (
        "from clipmops.addin import interpreter as i; print(i.__file__); print(i.package_folder())"
    )
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    module, folder = said.splitlines()
    assert Path(module).is_relative_to(tmp_path)
    assert folder == package_folder()

import errno
import os

import pytest

from clipmops.formats.atomic import replacing
from clipmops_solver.errors import InputError

NOBODY = 65534
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plan.mps"
    path.write_bytes(b"old")
    return path


def write(path, failure=None):
    with replacing(path) as file:
        file.write(b"new")
        if failure:
            raise failure


def test_the_old_file_stays_until_the_new_one_is_whole(old):
    with replacing(old) as file:
        file.write(b"new")
        file.flush()
        assert old.read_bytes() == b"old"
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"new", [old])


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failure_leaves_only_the_old_file(old, failure, raised):
    with pytest.raises(raised):
        write(old, failure)
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"old", [old])


def test_a_file_that_another_program_holds(old, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(InputError, match=r"plan\.mps: .* open in another program"):
        write(old)
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"old", [old])


@pytest.mark.parametrize(("name", "message"), [("gone/a.lp", "Create its folder"), ("", "folder")])
def test_places_that_cannot_be_written(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        write(tmp_path / name)


@pytest.mark.skipif(not hasattr(os, "setresuid"), reason="needs to change its user")
def test_a_read_only_folder(old, monkeypatch):
    """Root may write anywhere, so it takes another user's place."""
    monkeypatch.chdir(old.parent)
    monkeypatch.setattr(os.path, "realpath", str)  # The folders above are closed to that user.
    old.chmod(0o666)
    old.parent.chmod(0o555)
    user = os.getuid()
    os.setresuid(user or NOBODY, user or NOBODY, user)
    try:
        with pytest.raises(InputError, match="folder is read-only"):
            write(old.name)
    finally:
        os.setresuid(user, user, user)
        old.parent.chmod(0o755)
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"old", [old])


@posix_only
def test_permissions_and_links_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link.mps")
    link.symlink_to(old)
    write(link)
    assert (link.is_symlink(), old.read_bytes(), old.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o640,
    )

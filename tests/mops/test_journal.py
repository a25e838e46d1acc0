from pathlib import Path

from clipmops.cli.mops import main
from clipmops.formats import write_model
from tests.mops.models import SMALL


def test_a_run_that_can_write_no_file_shows_its_solutions(request, capsys):
    write_model(SMALL.replace(name="\x1b[2J", column_names=["x\x07", "y"]), "plan.mps")
    Path("xmops.pro").write_text("xfnmps='plan.mps' xfnlog='no/log' xfnmsg='no/messages'")
    request.getfixturevalue("full_disk")
    assert main([]) == 2
    out, err = capsys.readouterr()
    assert "Objective  21" in out
    assert "Objective  20" in out
    assert out.replace("\n", "").isprintable()
    assert err.count("error 0032") == len(["log", "msg", "lps", "sav", "sta", "ips"])


def test_the_other_files_tell_of_one_that_is_missing():
    write_model(SMALL, "plan.mps")
    Path("xmops.pro").write_text("xfnmps='plan.mps' xfnlps='no/folder'")
    assert main([]) == 2
    assert "Objective  20" in Path("plan.ips").read_text()
    assert "Error 0032" in Path("plan.msg").read_text()
    assert "xrtcod 3" in " ".join(Path("plan.sta").read_text().split())

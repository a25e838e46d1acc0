import re

import pytest

import clipmops
from clipmops.cli.main import main
from clipmops.sheets.examples import EXAMPLES, STARTER
from tests.workbooks import sheet_with


def test_new_models_in_a_workbook_that_was_never_saved(open_desk):
    desk = open_desk()
    desk.click("new")
    desk.click("new")
    assert desk.sheets == ["Sheet1", "Model", "Model (2)"]
    assert desk.active.Name == "Model (2)"
    assert desk.click("solve") == ""
    assert desk.beside("Objective") == pytest.approx(clipmops.solve(STARTER.model()).objective)


@pytest.mark.parametrize("name", ["transport", "fixed-charge"])
def test_examples(open_desk, name):
    desk = open_desk()
    assert desk.click(f"examples/{name}") + desk.click("solve") == ""
    optimum = clipmops.solve(EXAMPLES[name].model()).objective
    assert desk.beside("Objective", EXAMPLES[name].title) == pytest.approx(optimum)


def test_options_are_obeyed_by_the_button_and_by_the_command(open_desk, capsys):
    desk = open_desk(sheet_with(B7="int", C7="int", E3=401))
    desk.click("options")
    desk.click("options")
    assert (desk.sheets, desk.active.Name) == (["Plan", "ClipMOPS settings"], "ClipMOPS settings")
    assert desk.model.CurrentController.SplitRow == 4
    relax = desk[f"B{1 + [row[0] for row in desk.rows()].index('relax')}"]
    assert re.findall(r"\w+", relax.Validation.Formula1) == ["yes", "no"]
    relax.String = "perhaps"
    assert "yes or no" in desk.click("solve")
    assert desk.model.CurrentSelection.AbsoluteName == relax.AbsoluteName
    relax.String = "yes"
    desk.click("solve")
    assert desk.beside("Objective", "Plan") == pytest.approx(2201)
    path = desk.save()
    assert main(["solve", str(path)]) == 0
    assert "2201" in capsys.readouterr().out.replace(",", "")

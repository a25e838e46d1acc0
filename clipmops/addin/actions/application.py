"""The buttons that need no workbook, and so work while another one is busy."""

import webbrowser
from html import escape
from importlib.resources import files
from string import Template

from clipmops import __version__
from clipmops.addin.buttons import BUTTONS
from clipmops.addin.folders import own_folder
from clipmops.addin.job import request_stop
from clipmops_solver.errors import InputError


def stop() -> None:
    request_stop()


def show_help() -> None:
    rows = (f"<tr><th>{escape(b.label)}<td>{escape(b.tip)}" for b in BUTTONS.values())
    template = Template(files(__package__).joinpath("help.html").read_text("utf-8"))
    page = own_folder() / "help.html"
    page.write_text(template.substitute(version=__version__, buttons="\n".join(rows)), "utf-8")
    if not webbrowser.open(page.as_uri()):
        raise InputError(f"No web browser could be started. The help page is\n\n{page}")

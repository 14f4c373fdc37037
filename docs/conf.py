"""Sphinx's settings. The pages are plain Markdown, which also reads well in the repository."""

from pathlib import Path

import typer

import cvsim
from cvsim.cli import app as commands
from cvsim.report.page.catalogue import of_the_atlas
from cvsim.report.page.document import as_html

project, release = "cvsim", cvsim.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme, html_title = "furo", f"cvsim {release}"
html_show_copyright = html_copy_source = False
myst_heading_anchors = 3
autodoc_typehints, default_role = "none", "literal"
napoleon_use_ivar, napoleon_use_rtype = True, False
smartquotes = False  # which would turn --flag into a dash


def commands_help():
    group = typer.main.get_command(commands)
    settings = {"terminal_width": 88, "help_option_names": ["-h", "--help"]}
    top, sections = typer.Context(group, info_name="cvsim", **settings), []
    for name, command in group.commands.items():
        if not command.hidden:
            command.format_epilog = lambda *_: None  # the tests' keys have a page of their own
            text = command.get_help(typer.Context(command, top, name))
            sections.append(f"## cvsim {name}\n\n```text\n{text}\n```\n")
    return "\n".join(sections)


def fill_in(app, page, source):
    """A comment marks what only the site can hold."""
    link = '<p><strong><a href="calculator.html">Open the calculator.</a></strong></p>'
    source[0] = source[0].replace("<!-- link to the calculator -->", link)
    if page == "commands":
        source[0] = source[0].replace("<!-- each command's help -->", commands_help())


def write_calculator(app, error):
    if error is None:
        Path(app.outdir, "calculator.html").write_text(as_html(of_the_atlas()), encoding="utf-8")


def setup(app):
    app.connect("source-read", fill_in)
    app.connect("build-finished", write_calculator)

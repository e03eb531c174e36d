"""The group of commands. Each is imported only when it is asked for."""

from importlib import import_module
from pathlib import Path
from typing import Any

import click

from dagviz import __version__
from dagviz.cli import options
from dagviz.cli.terminal import plain_failures, quiet
from dagviz.formats.bundled import ONTOLOGIES

HOMES = {
    "app": "serving",
    "projects": "projects",
    "correct": "correcting",
    "calls": "calls",
    "check": "correcting",
    **dict.fromkeys(("evaluate", "compare", "tune"), "judging"),
    **dict.fromkeys(("render", "course", "site", "worksheet"), "drawing"),
}


class Commands(click.Group):
    """`app` is the default, and failures are told plainly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(HOMES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in HOMES:
            return None
        command: click.Command = getattr(import_module(f"dagviz.cli.{HOMES[cmd_name]}"), cmd_name)
        if cmd_name != "app" and quiet not in command.params:
            command.params.append(quiet)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = args and args[0] in (*HOMES, "-h", "--help", "--version")
        # A lone word that is no file is more likely a mistyped command.
        mistyped = (
            args and args[0].isalpha() and args[0] not in (*ONTOLOGIES, options.AUTO) and not Path(args[0]).exists()
        )
        return super().parse_args(ctx, args if own or mistyped else ["app", *args])

    def invoke(self, ctx: click.Context) -> Any:
        with plain_failures():
            return super().invoke(ctx)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="dagviz")
def main() -> None:
    """Make ontology predictions obey the true path rule, and watch it happen.

    With no command, the app opens. ONTOLOGY is `auto`, for the bundled one that fits the scores best;
    one of those by name, `go-2026-06-15`, `go` (of 2022) or `hpo`; or a file.
    SCORES is a file, one predictor's several files, or - for stdin.
    Their forms are recognised from the content.
    Findings and progress go to stderr, and a command's --quiet leaves only warnings and errors there.
    Bad input exits with 2.
    """

"""The `dagviz` command."""

from dagviz.cli.commands import main

__all__ = ["main"]

"""Starting the app from the command line, or for `dagviz.show`."""

import os
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module

import click

from dagviz.formats.bundled import shipped
from dagviz.ui import internals


def launch(host: str | None, port: int | None, browser: bool, settings: Mapping[str, object], *flags: str) -> None:
    """Start the server, with `settings` as its environment variables, and any further `flags` for Streamlit."""
    os.environ.update({name: str(value) for name, value in settings.items() if value is not None})
    import_module("pygraphviz")  # so that the first visitor does not wait for it
    options = {"server.address": host, "server.port": port, "server.headless": None if browser else "true"}
    flags += tuple(f"--{name}={value}" for name, value in options.items() if value is not None)
    with suppress(click.Abort):  # Ctrl + C is how a server ends
        internals.run(["run", str(shipped("app.py")), *flags])

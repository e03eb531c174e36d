"""A server's settings: whether it is a personal one, where work is kept, and the limits."""

import ipaddress
import math
import os
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from dagviz.model.errors import DagvizError
from dagviz.projects.folder import NO_STORE, SETTING, default_folder

MEMORY, HOURS, UPLOAD_SIZE = 4_000, 24, 500  # the defaults


class Settings(NamedTuple):
    memory: float = MEMORY  # MB
    hours: float = HOURS
    folder: Path | None = None  # the store's
    hosted: str = ""  # why the server is one for others; empty for a personal server
    names: tuple[str, ...] = ()  # patterns of the host names that it answers under; empty for any

    @property
    def in_words(self) -> str:
        """Where work is kept, for the start-up message."""
        if self.folder:
            unused = "" if self.hours == HOURS else " They stay until they are deleted, whatever --keep says."
            return f"Projects are saved in {self.folder}.{unused} Use --no-store to keep nothing on disk."
        why = f", because {self.hosted}" if self.hosted else ""
        return (
            f"Projects are kept in memory only{why}. They are lost when the server stops. Use --store DIR to save them."
        )


def read_settings() -> Settings:
    """Read them from the environment and from Streamlit's options. Only a personal server has a store by default."""
    address, names, hosted = st.get_option("server.address"), tuple(st.get_option("server.allowedHosts")), ""
    if not _is_loopback(address):
        hosted = "this server listens beyond this machine"
    elif not all(map(_is_loopback, names)):
        hosted = "this server answers under a name that other machines can use"
    else:
        names = names or ("localhost", "127.0.0.1", "::1", address)
    if (named := os.environ.get(SETTING)) == NO_STORE or (hosted and not named):
        folder = None
    else:
        folder = Path(named).expanduser().absolute() if named else default_folder()
    memory, hours = _number("DAGVIZ_MEMORY", MEMORY, "MB"), _number("DAGVIZ_KEEP", HOURS, "hours")
    return Settings(memory, hours, folder, hosted, names)


def _is_loopback(address: str | None) -> bool:
    try:
        return address == "localhost" or ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return False


def _number(name: str, default: float, unit: str) -> float:
    text = os.environ.get(name, str(default))
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise DagvizError(f"{name} must be a number of {unit} above 0, not {text!r}.")

"""The server's settings, from the environment and from Streamlit's options."""

import ipaddress
import math
import os
from functools import cache
from pathlib import Path

import streamlit as st

from dagviz.model.errors import DagvizError
from dagviz.projects.folder import NO_STORE, SETTING, default_folder
from dagviz.server.served import served
from dagviz.server.settings import HOURS, MEMORY, Settings
from dagviz.server.workspace import Workspaces


@cache
def workspaces() -> Workspaces:
    """Return all that this server holds."""
    return Workspaces(read_settings())


def read_settings() -> Settings:
    """Only a personal server has a store by default."""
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
    is_viewer = any(each.is_from_memory for each in served())
    return Settings(memory, hours, folder, hosted, names, st.get_option("server.port"), is_viewer)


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

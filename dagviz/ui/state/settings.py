"""A server's settings, which decide among other things whether its visitors' work is written to disk."""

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
    hosted: str = ""  # why the server may have other users than the one who started it

    @property
    def in_words(self) -> str:
        """Where work is kept, for the start-up message."""
        if self.folder:
            return f"Projects are saved in {self.folder}. Use --no-store to keep nothing on disk."
        why = f", because {self.hosted}" if self.hosted else ""
        return (
            f"Projects are kept in memory only{why}. They are lost when the server stops. Use --store DIR to save them."
        )


def read_settings() -> Settings:
    """Read them from the environment and from Streamlit's options. Only a personal server has a store by default."""
    named = os.environ.get(SETTING)
    signs = {
        "this server listens beyond this machine": not _is_loopback(st.get_option("server.address")),
        "--memory is set": "DAGVIZ_MEMORY" in os.environ,
        "--keep is set": "DAGVIZ_KEEP" in os.environ,
        "this server runs under a path": bool(st.get_option("server.baseUrlPath").strip("/")),
        "an upload limit is set": st.get_option("server.maxUploadSize") != UPLOAD_SIZE,
        "--store is set": bool(named) and named != NO_STORE,  # as it is behind a proxy, which we cannot see
    }
    hosted = next((words for words, holds in signs.items() if holds), "")
    if named == NO_STORE or (hosted and not named):
        folder = None
    else:
        folder = Path(named).expanduser().absolute() if named else default_folder()
    return Settings(_number("DAGVIZ_MEMORY", MEMORY, "MB"), _number("DAGVIZ_KEEP", HOURS, "hours"), folder, hosted)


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

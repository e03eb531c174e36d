"""Times as the visitor's clock shows them."""

from datetime import datetime

import streamlit as st

from dagviz.server.exports import time_zone


def local_time(time: str) -> str:
    """A stored time as the visitor's clock showed it."""
    moment = datetime.fromisoformat(time).astimezone(time_zone(st.context.timezone, st.context.timezone_offset))
    return f"{moment.day} {moment:%b %Y, %H:%M}"

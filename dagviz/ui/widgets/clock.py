"""Times as the visitor's clock shows them."""

from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st


def browser_zone() -> tzinfo:
    """Its name is better than its present offset, which is an hour out for a time before the clocks changed."""
    try:
        return ZoneInfo(st.context.timezone or "")
    except (KeyError, ValueError, OSError):
        return timezone(timedelta(minutes=-(st.context.timezone_offset or 0)))


def local_time(time: str) -> str:
    """A stored time as the visitor's clock showed it."""
    moment = datetime.fromisoformat(time).astimezone(browser_zone())
    return f"{moment.day} {moment:%b %Y, %H:%M}"

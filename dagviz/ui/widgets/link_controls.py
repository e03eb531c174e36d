"""Controls that show the link's parameters and change them. They are drawn by web/controls/link.js.

None of them reports to Python. A click changes the address, and the next run reads that.
"""

import json
from base64 import urlsafe_b64encode
from collections.abc import Mapping
from typing import Any

import streamlit as st

from dagviz.ui.state.tab import this_tab
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.inputs import token
from dagviz.view import links
from dagviz.view.links import Change


def control(kind: str, label: str, name: str, width: int | str = "content", **settings: Any) -> None:
    """Show a control for the parameter `name`. shell/types.d.ts has the kinds and their settings, as `ControlData`."""
    data = {"kind": kind, "label": label, "name": name, "default": links.default_of(name), **settings}
    component("control", f"control-{kind}-{token(label)}", data, width=width)


def choice(
    kind: str,
    label: str,
    name: str,
    options: Mapping[Any, str],
    shown: object = None,
    changes: Mapping[Any, Change] = {},
    **settings: Any,
) -> None:
    """Show a choice among `options`. It stands on `shown` while the link has none of them.

    An option sets the parameter to its own value, unless `changes` says what else it does.
    """
    listed = [{"value": str(value), "words": words, "change": changes.get(value)} for value, words in options.items()]
    control(kind, label, name, options=listed, shown=None if shown is None else str(shown), **settings)


def button(label: str, change: Change, slot: str = "", **style: Any) -> None:
    """Show a button that changes the link."""
    st.button(label, key=_key("go", slot or label, change), **style)


def download(label: str, name: str, slot: str = "", style: str = "secondary", **asked: Any) -> None:
    """Show a button for the file that server/answers.py knows by `name`, made for the link as it is at the click.

    Streamlit's own download button fails if it is clicked during a run.
    """
    view = this_tab().view
    # These stay as they are now, or a click just after one on another page or project would ask for what is not there.
    place = links.change(page=view.page, tab=view.tab, data=view.data, project=view.project, keep=True)
    key = _key("file", slot or label, {"name": name, "asked": asked, "place": place})
    st.button(label, key=key, icon=":material/download:", type=style)  # type: ignore[arg-type]


def _key(kind: str, name: str, content: object) -> str:
    """Streamlit makes a class name of a button's key. That is how web/shell/streamlit.js learns what it does."""
    return f"{kind}-{token(name)}-{urlsafe_b64encode(json.dumps(content).encode()).decode().rstrip('=')}"

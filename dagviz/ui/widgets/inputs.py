"""Streamlit's controls for the forms that change a project. They show a value, and keep no state of their own.

With each click the browser sends every control's value, some of them out of date. So a value counts as a change only
if it differs from what the browser said before, and no control is ever set: when its fact changes some other way,
a new control takes its place. The old one is still listened to, in case it is clicked first.
"""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from dagviz.ui.state.tab import Input, Tab, this_tab

T = TypeVar("T")
Change = Callable[[Any], object]
_NOT_SENT = object()


def take_changes(tab: Tab) -> None:
    for each in list(tab.inputs.values()):
        sent = st.session_state.get(each.key, _NOT_SENT)
        if sent is not _NOT_SENT and (value := each.read(sent)) != each.last_value:
            each.last_value = value
            if each.once:
                tab.inputs.pop(each.key, None)
            tab.dismiss_notices()
            with tab.refusals_as_notices():
                each.change(value)


def _on_the_page(name: str) -> Input | None:
    """Return the control of this name that this run or the last one drew."""
    tab = this_tab()
    named = [each for each in tab.inputs.values() if each.name == name and each.run >= tab.runs - 1]
    return max(reversed(named), key=lambda each: each.run, default=None)


def _register(control: Input) -> str:
    tab = this_tab()
    control.run, tab.inputs[control.key] = tab.runs, control
    return control.key


def bind(name: str, value: Any, change: Change, options: object = None, read: Change = lambda sent: sent) -> str:
    """Register a control that shows `value` and calls `change`, and return its Streamlit key."""
    control = _on_the_page(name)
    if control is None or (control.last_value, control.options) != (value, options):
        control = Input(name, options, value, change, read)
    control.change = change
    return _register(control)


def bind_once(name: str, take: Change) -> str:
    """The key for an empty control, which hands over what it is given and is then replaced."""
    control = _on_the_page(name) or Input(name, None, None, take, lambda sent: sent or None, once=True)
    return _register(control)


def select(label: str, options: Mapping[T, str], value: Any, change: Change, slot: str = "", **style: Any) -> None:
    """Show a select box. `slot` tells apart the controls of one page that have the same label."""
    values: dict[str, T] = {}
    for option, words in options.items():  # Streamlit tells options apart by their words, so those must differ
        values[f"{words} ({len(values)})" if words in values else words] = option
    labels, index = list(values), list(options).index(value)
    key = bind(slot + label, labels[index], lambda chosen: change(values[chosen]), labels)
    st.selectbox(label, labels, index, key=key, **style)


def several(label: str, options: list[str], chosen: Sequence[str], change: Change) -> None:
    shown = [each for each in chosen if each in options]
    st.multiselect(label, options, shown, key=bind(label, shown, change, options))


def text(label: str, value: str, change: Change, slot: str = "", **style: Any) -> None:
    st.text_input(label, value, key=bind(slot + label, value, change, read=str.strip), **style)


def button(label: str, action: Callable[[], object], slot: str = "", **style: Any) -> None:
    """Show a button. Streamlit would merge or drop quick clicks, so web/shell/frame.js numbers and sends them."""
    tab = this_tab()
    key = token(f"{tab.id} {slot or label}")  # a press that is sent again must mean nothing to a later session
    tab.actions[key] = action
    st.button(label, key=f"action-{key}-", **style)


def token(name: str) -> str:
    return hashlib.sha256(name.encode()).hexdigest()[:12]

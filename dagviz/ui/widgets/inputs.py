"""Streamlit controls that show a value and report changes to it, but keep no state of their own.

With each click the browser sends every control's value, some of them out of date. So a value counts as a change only
if it differs from what the browser said before, and no control is ever set: when its fact changes some other way,
a new control takes its place. The old one is still listened to, in case it is clicked first.
"""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from dagviz.ui.internals import Place
from dagviz.ui.state.tab import Input, Tab, this_tab
from dagviz.view.files import Download

T = TypeVar("T")
Change = Callable[[Any], object]
_NOT_SENT = object()


def take_changes(tab: Tab) -> None:
    for each in tab.inputs.values():
        sent = st.session_state.get(each.key, _NOT_SENT)
        if sent is not _NOT_SENT and (value := each.read(sent)) != each.last_value:
            each.last_value = value
            if each.once:
                tab.inputs.drop(each.key)
            tab.dismiss_notices()
            with tab.refusals_as_notices():
                each.change(value)


def held(name: str) -> Input | None:
    """The control of this name that is on the page."""
    named = (each for each in reversed(this_tab().inputs.values()) if each.name == name and not each.retired)
    return next(named, None)


def bind(name: str, value: Any, change: Change, options: object = None, read: Change = lambda sent: sent) -> str:
    """Register a control that shows `value` and calls `change`, and return its Streamlit key."""
    control = held(name)
    if control is None or (control.last_value, control.options) != (value, options):
        control = Input(name, options, value, change, read)
    control.change = change
    return this_tab().inputs.put(control.key, control).key


def bind_once(name: str, take: Change) -> str:
    """The key for an empty control, which hands over what it is given and is then replaced."""
    control = held(name) or Input(name, None, None, take, lambda sent: sent or None, once=True)
    return this_tab().inputs.put(control.key, control).key


def setter(holder: object, field: str) -> tuple[Any, Change]:
    """Return the value and the callback for a control that sets one attribute."""
    return getattr(holder, field), partial(setattr, holder, field)


def _by_label(options: Mapping[T, str] | Iterable[str]) -> dict[str, Any]:
    """Return the options' values by their labels.

    Labels that repeat get a number, since Streamlit tells options apart by label.
    """
    if not isinstance(options, Mapping):
        return {option: option for option in options}
    seen, labelled = Counter[str](), {}
    for value, label in options.items():
        seen[label] += 1
        labelled[f"{label} ({seen[label]})" if seen[label] > 1 else label] = value
    return labelled


def _choice(
    name: str, options: Mapping[T, str] | Iterable[str], value: Any, change: Change
) -> tuple[list[str], int | None, str]:
    """The labels, the place of the chosen one, and the key. Text that is typed in is its own value."""
    values = _by_label(options)
    labels, index = list(values), next((k for k, each in enumerate(values.values()) if each == value), None)
    shown = value if index is None else labels[index]
    return labels, index, bind(name, shown, lambda label: change(values.get(label, label)), labels)


def select(
    label: str, options: Mapping[T, str] | Iterable[str], value: Any, change: Change, slot: str = "", **style: Any
) -> None:
    """Show a select box. `slot` tells apart the controls of one page that have the same label."""
    labels, index, key = _choice(slot + label, options, value, change)
    st.selectbox(label, labels, index, key=key, **style)


def radio(label: str, options: Mapping[T, str], value: Any, change: Change) -> None:
    labels, index, key = _choice(label, options, value, change)
    st.radio(label, labels, index, key=key)


def segments(label: str, options: Mapping[T, str] | Iterable[str], value: Any, change: Change, **style: Any) -> None:
    labels, index, key = _choice(label, options, value, change)
    st.segmented_control(label, labels, default=labels[index or 0], key=key, required=True, **style)


def tabs(name: str, options: Mapping[T, str], value: Any, change: Change) -> Place:
    """Show tabs, and return the container of the one that is open."""
    labels, index, key = _choice(name, options, value, change)
    # With another `default`, Streamlit would take them for new tabs, and ignore a click on the old ones.
    st.session_state.setdefault(key, labels[index or 0])
    return st.tabs(labels, key=key, on_change="rerun")[index or 0]


def several(label: str, options: Mapping[T, str] | Iterable[str], chosen: Sequence[T], change: Change) -> None:
    values = _by_label(options)
    shown = [each for value in chosen for each in values if values[each] == value]
    key = bind(label, shown, lambda labels: change(tuple(values[each] for each in labels)), list(values))
    st.multiselect(label, list(values), shown, key=key)


def toggle(label: str, value: bool, change: Change, slot: str = "") -> None:
    st.toggle(label, value, key=bind(slot + label, value, change))


def slider(label: str, low: T, high: T, value: T, change: Change, **style: Any) -> None:
    st.slider(label, low, high, value, key=bind(label, value, change), **style)  # type: ignore[call-overload]


def number(label: str, low: float, high: float, value: float, change: Change, **style: Any) -> None:
    """Show a number field. With whole bounds it gives an int, and otherwise the two decimals that it shows."""

    def read(typed: float) -> float:
        return int(typed) if isinstance(low, int) else float(Decimal(typed).quantize(Decimal("0.01"), ROUND_HALF_UP))

    key = bind(label, value, change, read=read)
    st.number_input(label, low, high, value, key=key, required=True, **style)


def text(label: str, value: str, change: Change, slot: str = "", **style: Any) -> None:
    st.text_input(label, value, key=bind(slot + label, value, change, read=str.strip), **style)


def text_area(label: str, value: str, change: Change, **style: Any) -> None:
    st.text_area(label, value, key=bind(label, value, change), **style)


def button(label: str, action: Callable[[], object], slot: str = "", **style: Any) -> None:
    """Show a button. streamlit.js sends its clicks as messages, and only a keyboard shortcut goes through Streamlit."""
    tab, key = this_tab(), _token(slot or label)
    tab.actions.put(key, action)
    st.button(label, key=f"action-{key}", on_click=tab.pressed.append, args=(action,), **style)


def download(label: str, file: Download, slot: str = "", **style: Any) -> None:
    """Show a button whose file streamlit.js fetches.

    Streamlit's own download button fails if it is clicked during a run.
    """
    tab, key = this_tab(), _token(slot or label)
    tab.offers.files.put(key, file)
    st.button(label, key=f"file-{tab.id}-{key}", icon=":material/download:", **style)


def _token(name: str) -> str:
    return hashlib.sha256(name.encode()).hexdigest()[:12]

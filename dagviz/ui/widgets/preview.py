"""How a file is read: why it was refused, its first rows, and the means to read it another way."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from dagviz.formats.entries.layout import NONE, SHAPES
from dagviz.formats.ontologies.file import TABLE_FORMS
from dagviz.formats.reading import SHAPE_NAMES
from dagviz.formats.tables.numbers import RESCALINGS
from dagviz.model.draft import DIRECTIONS
from dagviz.model.errors import DagvizError, Question, shorten
from dagviz.model.preview import Preview
from dagviz.projects.files import set_options
from dagviz.server.uploads import Upload
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.text import plain, show_error
from dagviz.ui.widgets.text_table import text_table

MOST_COLUMNS = 30
# The roles that a column can have in each slot. A file may have no column for the optional ones.
ROLES = {"ontology": ("parent", "child", "name"), **dict.fromkeys(("scores", "truth"), ("target", "term", "score"))}
OPTIONAL_ROLES = ("target", "score", "name")
# The other options that have a menu, with their values.
CHOICES: dict[str, dict[str, Mapping[str, str]]] = {
    "scores": {"form": {form: SHAPE_NAMES[form].capitalize() for form in SHAPES}, "rescale": RESCALINGS},
    "ontology": {"form": TABLE_FORMS, "direction": {each: each for each in DIRECTIONS}},
}
ON_THE_ONTOLOGY = ("bundled", "relations")  # options of the scores that are not about their file


def show(tab: Tab, slot: str, upload: Upload) -> None:
    change = partial(set_options, tab.store, tab.open_project(), slot)
    result, options = upload.result, upload.slot.options
    if is_refused := isinstance(result, DagvizError):
        if isinstance(result, Question):
            st.info(plain(result.cause), icon=":material/help:")
        else:
            show_error(result.cause)
        for fix in result.fixes:
            key = f"{tab.view.project} {slot} {fix}"
            inputs.button(plain(fix.words), partial(change, fix.options), key, icon=":material/arrow_forward:")
    preview, reading = getattr(result, "preview", None), getattr(result, "reading", {})
    menus = _column_menus(slot, preview) if preview else {}
    if preview or slot == "scores" or "direction" in reading:
        menus |= CHOICES.get(slot, {})
    chosen = [name for name in options if slot != "scores" or name not in ON_THE_ONTOLOGY]
    if not (menus or chosen):
        return
    with st.expander("Change how it is read", is_refused, icon=":material/table:"):
        if preview:
            labels = enumerate(preview.columns[:MOST_COLUMNS])
            headings = [f"{shorten(label)}\n({preview.roles.get(k, 'not used')})" for k, label in labels]
            text_table(headings, [map(shorten, row[:MOST_COLUMNS]) for row in preview.rows])
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for name, values in menus.items():
                _menu(slot, name, values, options.get(name), change)
            if chosen:
                undo = partial(change, dict.fromkeys(chosen))
                inputs.button("Undo my changes", undo, f"reset {tab.view.project} {slot}", icon=":material/undo:")


def _column_menus(slot: str, preview: Preview) -> dict[str, Mapping[str, str]]:
    columns = {label: shorten(label) for label in preview.columns[:MOST_COLUMNS]}
    return {
        f"{role}_column": columns | ({NONE: "None"} if role in OPTIONAL_ROLES else {}) for role in ROLES.get(slot, ())
    }


def _menu(slot: str, name: str, values: Mapping[str, str], value: str | None, change: inputs.Change) -> None:
    # A form or a direction that was chosen earlier would overrule these two columns.
    overruled = ("form", "direction", "level_columns") if name in ("parent_column", "child_column") else ()
    listed: dict[Any, str] = {None: "No" if name == "rescale" else "Automatic", **values}
    listed.setdefault(value, str(value))  # a flag or a suggested fix may have given one that is not in the menu
    label = name.replace("_", " ").capitalize()
    inputs.select(label, listed, value, lambda new: change(dict.fromkeys(overruled) | {name: new}), slot, width=165)

"""How a file is read: its first rows with the role of each column, and the means to change that."""

from collections.abc import Iterable, Mapping
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from dagviz.formats.entries.layout import NONE, SHAPES
from dagviz.formats.ontologies.file import TABLE_FORMS
from dagviz.formats.reading import SHAPE_NAMES
from dagviz.formats.tables.numbers import RESCALINGS
from dagviz.model.draft import DIRECTIONS
from dagviz.model.errors import DagvizError, Question, plural
from dagviz.model.preview import Preview
from dagviz.projects.files import set_options
from dagviz.server.uploads import Upload
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.text import plain, show_error

ROLES = {"ontology": ("parent", "child", "name"), "scores": ("target", "term", "score")}
ROLES["truth"] = ROLES["scores"]
UNUSED = "not used"
MOST_COLUMNS, MOST_OF_A_MATRIX = 30, 8
_KEPT = ("bundled", "relations")  # options that are not about the file's layout
_CELL = "overflow:hidden;text-overflow:ellipsis;white-space:pre;height:1.6em;font-size:.875rem"


def is_open(tab: Tab, slot: str) -> bool:
    """Return whether the preview is open. It opens by itself for an error that other options might avoid."""
    upload = tab.uploads.files.get(slot)
    if not upload or upload.result is None:
        return False
    refused = isinstance(upload.result, DagvizError) and (upload.result.preview or upload.result.fixes)
    return bool(refused or upload.offers.get("open"))


def open_button(tab: Tab, slot: str, upload: Upload) -> None:
    can_change = slot != "ontology" or upload.slot.options or "direction" in getattr(upload.result, "reading", ())
    if (can_change or upload.result.preview) and not is_open(tab, slot):
        action = partial(upload.offers.update, open=True)
        inputs.button("Change how it is read", action, f"preview {slot}", icon=":material/table:", type="tertiary")


def show(tab: Tab) -> None:
    for slot, upload in tab.uploads.files.items():
        if is_open(tab, slot):
            with st.container(border=True, key=f"preview-{slot}"):
                _panel(tab, slot, upload)


def _change(tab: Tab, slot: str, options: Mapping[str, Any], stay_open: bool = True) -> None:
    tab.uploads.files[slot].offers["open"] = stay_open
    if options.get("parent_column") or options.get("child_column"):  # an earlier swap would turn them round again
        options = {"form": None, "direction": None, "level_columns": None, **options}
    set_options(tab.store, tab.open_project(), slot, options)


def _panel(tab: Tab, slot: str, upload: Upload) -> None:
    result = upload.result
    st.markdown(f"**How {plain(upload.slot.name)} is read**")
    if isinstance(result, DagvizError):
        if isinstance(result, Question):
            st.info(plain(result.cause), icon=":material/help:")
        else:
            show_error(result.cause)
        with st.container(horizontal=True):
            for fix in result.fixes:
                action = partial(_change, tab, slot, fix.options, stay_open=False)
                inputs.button(
                    plain(fix.words), action, f"{tab.view.project} {slot} {fix}", icon=":material/arrow_forward:"
                )
    if slot in ROLES and (preview := getattr(result, "preview", None)):
        _grid(tab, slot, upload, preview)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if not isinstance(result, DagvizError):
            done = partial(upload.offers.update, open=False)
            inputs.button("That is right", done, f"confirm {slot}", type="primary")
        _controls(tab, slot, upload)
        if changed := [name for name in upload.slot.options if name not in _KEPT]:
            undo = partial(_change, tab, slot, dict.fromkeys(changed))
            inputs.button("Undo my changes", undo, f"reset {slot}", icon=":material/undo:")


def _controls(tab: Tab, slot: str, upload: Upload) -> None:
    def select(label: str, name: str, automatic: str, choices: Mapping[str, str]) -> None:
        options: dict[str | None, str] = {None: automatic}
        options.update(choices.items())
        value = upload.slot.options.get(name)
        inputs.select(label, options, value, lambda chosen: _change(tab, slot, {name: chosen}), slot, width=280)

    reading = getattr(upload.result, "reading", {})
    recognised = f"Automatic: {reading['form']}" if reading and "form" not in upload.slot.options else "Automatic"
    if slot == "scores":
        select("Layout", "form", recognised, {form: SHAPE_NAMES[form].capitalize() for form in SHAPES})
        select("Scores", "rescale", "Leave them as they are", RESCALINGS)
    elif slot == "ontology":
        if upload.result.preview or "form" in upload.slot.options:
            select("Layout", "form", recognised, TABLE_FORMS)
        if direction := reading.get("direction"):
            other = {"direction": DIRECTIONS[direction == DIRECTIONS[0]]}
            inputs.button("Swap parents and children", partial(_change, tab, slot, other), icon=":material/swap_horiz:")


def _grid(tab: Tab, slot: str, upload: Upload, preview: Preview) -> None:
    roles = dict(preview.roles)
    if isinstance(upload.result, DagvizError):  # the reading may have stopped before it came to the user's choices
        chosen = {upload.slot.options.get(f"{role}_column"): role for role in ROLES[slot]}
        chosen.pop(None, None)
        roles = {k: role for k, role in roles.items() if role not in chosen.values()}
        roles |= {k: chosen[label] for k, label in enumerate(preview.columns) if label in chosen}

    def give_role(column: int, role: str) -> None:
        _change(tab, slot, _with_role(preview, roles, column, role))

    matrix = getattr(upload.result, "reading", {}).get("form", "").startswith("wide")
    shown = preview.columns[: MOST_OF_A_MATRIX if matrix else MOST_COLUMNS]
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        for k in range(len(shown)):
            role = roles.get(k, UNUSED)
            with st.container(width=160, gap="xsmall"):
                inputs.select(
                    f"Column {k + 1}",
                    {each: each.capitalize() for each in (*ROLES[slot], UNUSED, role)},
                    role,
                    partial(give_role, k),
                    f"{slot} {upload.slot.options}",
                    disabled=matrix and role == "score",
                )
                cells = [row[k] if k < len(row) else "" for row in preview.rows]
                st.html(
                    _column_html(preview.header[k : k + 1] or ([""] if preview.header else []), cells, role != UNUSED)
                )
    if len(shown) < len(preview.columns):
        st.caption(f"The file has {plural(len(preview.columns) - len(shown), 'more column')}.")


def _column_html(titles: Iterable[str], cells: Iterable[str], used: bool) -> str:
    lines = [(title, "font-weight:600") for title in titles] + [(cell, "") for cell in cells]
    rows = (f'<div style="{_CELL};{style}" title="{escape(text)}">{escape(text)}</div>' for text, style in lines)
    return f'<div style="padding:0 .6rem .5rem;opacity:{1 if used else 0.6}">{"".join(rows)}</div>'


def _with_role(preview: Preview, roles: Mapping[int, str], column: int, role: str) -> dict[str, Any]:
    """The options that give a column this role, and take its former one away."""
    former, options = roles.get(column, UNUSED), dict[str, Any]()
    if former in ("target", "score", "name"):
        options[f"{former}_column"] = NONE if role == UNUSED else None
    elif former in ("term", "parent", "child"):  # some column must have these
        others = [preview.columns[k] for k in roles if roles[k] == former and k != column]
        options[f"{former}_column"] = ",".join(others if former == "term" else others[:1]) or None
    return options | ({} if role == UNUSED else {f"{role}_column": preview.columns[column]})

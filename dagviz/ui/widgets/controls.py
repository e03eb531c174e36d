"""The controls that choose the data and the target, and those that several pages share."""

from functools import partial

import streamlit as st

from dagviz.formats.bundled import EXAMPLES, OWN
from dagviz.model.errors import plural, shorten
from dagviz.projects import edits
from dagviz.story.trace import ASPECT_CODES
from dagviz.ui.internals import Place
from dagviz.ui.state.tab import AS_OWNER, Tab
from dagviz.ui.widgets import inputs, link_controls
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.projects import linked_files
from dagviz.ui.widgets.shell import page_link
from dagviz.view.links import change
from dagviz.view.shown import Shown
from dagviz.view.view import SERVED

ASPECT_LABELS = {name: code.upper() for code, name in ASPECT_CODES.items()}


def row() -> Place:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def page_top(tab: Tab, shown: Shown | None) -> Place:
    """Start the page's row of controls with the choice of data, and say why there are no scores, if there are none."""
    top = row()
    with top:
        _data_control(tab)
        # Calls shows all predictors, and on Compare each panel has its own.
        if shown and len(shown.first.predictors) > 1 and tab.view.page not in ("calls", "compare"):
            names = {shown.first.origin.in_link(name): name for name in shown.first.predictors}
            link_controls.choice("select", "Predictor", "predictor", names, next(iter(names)), width=110)
    has_asked_for_files = linked_files(tab)
    if shown:
        shown.dataset.check_roots(tab.view.missing)
        return top
    if not has_asked_for_files:
        words = "This project’s files cannot be used as they are. “Your data” says why."
        if not tab.project:
            words = f"{f'{AS_OWNER} Otherwise, your' if tab.is_guest else 'Your'} scores must be loaded again."
        st.info(words, icon=":material/upload_file:")
    st.html(page_link("data", "Load the files"))
    return top


def _data_control(tab: Tab) -> None:
    view, titles = tab.view, {name: example.title for name, example in EXAMPLES.items()}
    if tab.served:
        titles[SERVED] = f"Yours: {shorten(tab.served.dataset.title, 40)}"
    changes = {name: change(data=name, project=None) for name in titles} | {OWN: change(page="data")}
    # In the order in which they were made. The order of use would change the list at each pick.
    for project in sorted(tab.projects(), key=lambda each: each.created):
        is_own = (project.slots or project.name) and project.id != tab.workspace.served
        if not project.example and (is_own or project.id == view.project):
            titles[project.id], changes[project.id] = f"Yours: {shorten(project.title, 40)}", tab.opening(project)
    titles[OWN] = "Your own files…"
    link_controls.choice("select", "Data", "data", titles, OWN, changes, before="project", width=185)


def target_control(shown: Shown) -> None:
    if len(shown.first.all_targets().scored if shown.view.page == "calls" else shown.dataset.rows()) > 1:
        component("target", "target", {"target": shown.target}, width=125)


def aspect_control(shown: Shown, aspects: list[str]) -> None:
    if aspects and len(shown.dataset.aspects()) > 1:
        labels = {name: aspect_label(name) for name in aspects}
        link_controls.choice("segments", "GO aspect", "aspect", labels, shown.view.aspect)


def case_controls(shown: Shown) -> None:
    target_control(shown)
    aspect_control(shown, list(shown.dataset.cases(shown.target)))


def aspect_label(name: str) -> str:
    return ASPECT_LABELS.get(name, name.capitalize())


def edits_control(tab: Tab, shown: Shown) -> None:
    edited = tab.edited(shown)
    name = f"{edited.project.id} {edited.target} {edited.checksum}"
    if shown.edits:
        reset = partial(edits.set_edits, tab.store, edited, {})
        inputs.button(f"Reset {plural(len(shown.edits), 'edit')}", reset, f"reset {name}", icon=":material/undo:")
    if aside := edits.edits_of(tab.store, edited, set_aside=True):
        label = f"Bring back your {plural(len(aside), 'edit')}"
        inputs.button(label, partial(edits.bring_back, tab.store, edited), f"back {name}", icon=":material/history:")

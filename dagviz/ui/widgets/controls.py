"""The controls that choose the data and the target, and those that several pages share."""

from functools import partial

import streamlit as st

from dagviz.formats.bundled import EXAMPLES
from dagviz.model.errors import plural, shorten
from dagviz.projects import edits
from dagviz.projects.project import OWN
from dagviz.story.trace import ASPECT_CODES
from dagviz.ui.internals import Place
from dagviz.ui.state.open_case import OpenCase, choose_predictor, choose_target, fit_variants, open_case_of, target_of
from dagviz.ui.state.projects import dataset_of
from dagviz.ui.state.tab import AS_OWNER, Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.projects import linked_files
from dagviz.ui.widgets.shell import page_link
from dagviz.view.dataset import Dataset
from dagviz.view.tables import Table
from dagviz.view.view import SERVED

ASPECT_LABELS = {name: code.upper() for code, name in ASPECT_CODES.items()}


def row() -> Place:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def page_top(tab: Tab) -> tuple[Place, Dataset | None]:
    """Start the page's row of controls with the choice of data. Return the row, and the data if it could be loaded."""
    top = row()
    with top:
        _data_control(tab)
    with st.spinner("Loading the data…"):
        dataset = dataset_of(tab)
    has_asked_for_files = linked_files(tab)
    if dataset:
        fit_variants(tab, dataset)
        if len(dataset.predictors) > 1 and tab.view.section != "compare":  # there, each panel has its own choice
            with top:
                _predictor_control(tab, dataset)
        dataset.check_roots(tab.view.missing)
        return top, dataset
    if not has_asked_for_files:
        words = "This project’s files cannot be used as they are. “Your data” says why."
        if not tab.project:
            words = f"{f'{AS_OWNER} Otherwise, your' if tab.is_guest else 'Your'} scores must be loaded again."
        st.info(words, icon=":material/upload_file:")
    st.html(page_link("data", "Load the files"))
    return top, None


def _data_control(tab: Tab) -> None:
    view, titles = tab.view, {name: example.title for name, example in EXAMPLES.items()}
    shown = view.project if view.data == OWN else view.data
    if tab.served:
        titles[SERVED] = f"Yours: {shorten(tab.served.dataset.title, 40)}"
    # In the order in which they were made. The order of use would change the list, and so the control, at each pick.
    for project in sorted(tab.projects(), key=lambda each: each.created):
        is_own = (project.slots or project.name) and not project.example and project.id != tab.workspace.served
        if is_own or project.id == shown:
            titles[project.id] = f"Yours: {shorten(project.title, 40)}"
    titles[OWN] = "Your own files…"

    def choose(name: str) -> None:
        if name in (*EXAMPLES, SERVED):
            tab.open_data(name)
        elif project := tab.find_project(name):
            tab.open_project(project)
        else:
            tab.go("data")

    inputs.select("Data", titles, shown if shown in titles else OWN, choose, label_visibility="collapsed", width=185)


def _predictor_control(tab: Tab, dataset: Dataset) -> None:
    data = tab.view.data, tab.view.project

    def choose(name: str) -> None:
        if (tab.view.data, tab.view.project) == data and (now := dataset_of(tab)) and name in now.predictors:
            choose_predictor(tab, now, name)

    inputs.select("Predictor", list(dataset.predictors), dataset.name, choose, label_visibility="collapsed", width=110)


def target_control(tab: Tab, dataset: Dataset) -> str:
    source, target = tab.view.source, target_of(tab, dataset)

    def choose(target: str) -> None:
        if tab.view.source == source:  # or else the list was of data that is no longer open
            choose_target(tab, dataset, target)

    if len(dataset.rows()) > 1:
        tab.offers.tables.put("targets", Table(dataset.target_list(), subject=source, click=choose))
        data = {
            "tab": tab.id,
            "token": "targets",
            "subject": source,
            "target": target,
            "acknowledged": tab.acknowledged,
        }
        component("target", "target", data, width=125)
    return target


def case_controls(tab: Tab, dataset: Dataset) -> OpenCase:
    view, source, target = tab.view, tab.view.source, target_control(tab, dataset)
    opened = open_case_of(tab, dataset)

    def choose_aspect(aspect: str) -> None:
        if view.source == source:
            tab.open_target(view.target, aspect)

    if len(dataset.aspects()) > 1:
        aspects = {name: aspect_label(name) for name in dataset.cases(target)}
        inputs.segments("GO aspect", aspects, opened.case.aspect, choose_aspect, label_visibility="collapsed")
    return opened


def aspect_label(name: str) -> str:
    return ASPECT_LABELS.get(name, name.capitalize())


def edits_control(tab: Tab, opened: OpenCase) -> None:
    edited = opened.edited
    name = f"{edited.project.id} {edited.target} {edited.checksum}"
    if tab.edits:
        reset = partial(edits.set_edits, tab.store, edited, {})
        inputs.button(f"Reset {plural(len(tab.edits), 'edit')}", reset, f"reset {name}", icon=":material/undo:")
    if aside := edits.edits_of(tab.store, edited, set_aside=True):
        label, bring_back = (
            f"Bring back your {plural(len(aside), 'edit')}",
            partial(edits.bring_back, tab.store, edited),
        )
        inputs.button(label, bring_back, f"bring back {name}", icon=":material/history:")

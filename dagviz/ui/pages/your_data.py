"""Your data: load files, see what was read, and overrule it."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from dagviz.analysis.information import given_information
from dagviz.analysis.violations import verdict
from dagviz.formats.bundled import ONTOLOGIES, OWN, credit
from dagviz.formats.releases import CHOSEN
from dagviz.methods.column import Column
from dagviz.methods.folds import result_terms
from dagviz.methods.labels import matching_rows
from dagviz.model.errors import DagvizError, Finding, plural
from dagviz.projects.files import set_options
from dagviz.projects.names import LONGEST_NAME, rename
from dagviz.projects.project import Project, update
from dagviz.projects.review import reviewed_targets
from dagviz.server.uploads import Upload
from dagviz.ui.pages import project_list
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs, link_controls, preview
from dagviz.ui.widgets.projects import copy_offer, hidden_verdicts, linked_files, unread_predictors
from dagviz.ui.widgets.refusal import show_refusal
from dagviz.ui.widgets.replacing import ask_about_replacing
from dagviz.ui.widgets.text import plain, show_findings
from dagviz.ui.widgets.uploads import file_input
from dagviz.ui.widgets.work_files import work_file_report
from dagviz.view.dataset import Dataset
from dagviz.view.links import change
from dagviz.view.shown import Shown
from dagviz.view.view import PAGES, SERVED


def page(tab: Tab, shown: Shown | None) -> None:
    dataset = shown.first if shown else None
    with st.container():
        _status(tab, dataset)
    first, second, third = st.columns(3, gap="medium", border=True)
    with first:
        st.subheader("Scores", anchor=False)
        st.caption("One predictor’s output, in one file or several, or any table of proteins, terms and scores.")
        _slot(tab, dataset, "scores", "Scores", "GO:0003824  0.3\nGO:0016301  0.9")
        if "scores" not in tab.uploads.files:
            link_controls.download("A template", "teaching", style="tertiary", of="template")
    with second:
        st.subheader("Ontology", anchor=False)
        st.caption("Not needed for GO, HPO or EC. Any other can be an OBO or OWL file, or a list of edges.")
        _slot(tab, dataset, "ontology", "Ontology", "parent,child\nenzyme,kinase")
        if "scores" in tab.uploads.files and "ontology" not in tab.uploads.files:
            _bundled(tab, dataset)
    with third:
        st.subheader("Known annotations", anchor=False)
        st.caption("Optional, for measuring accuracy. A GAF, or a table of proteins and terms.")
        _slot(tab, dataset, "truth", "Known annotations", "my protein  GO:0016301")
        with st.expander("A threshold per term (optional)"):
            _slot(tab, dataset, "thresholds", "Thresholds", "GO:0016301  0.4")
        with st.expander("Other predictors (optional)"):
            st.caption("Each file is one predictor’s uncorrected scores. Calls and Compare show them all.")
            _slot(tab, dataset, "predictors", "Other predictors", "my protein  GO:0016301  0.7")
        with st.expander("Results of your own method (optional)"):
            st.caption("Each file holds these scores after your method has corrected them.")
            _slot(tab, dataset, "results", "Results", "my protein  GO:0016301  0.6")
        with st.expander("Weights of terms (optional)"):
            st.caption("Information accretion, for Smin and the weighted Fmax. Without it, the annotations give it.")
            _slot(tab, dataset, "ia", "Information accretion", "GO:0016301  3.2")
    project_list.show(tab)


def _slot(tab: Tab, dataset: Dataset | None, slot: str, label: str, example: str) -> None:
    """Show the controls for one of the project's slots, and what was read from its files."""
    with st.container():  # or the sections below would close whenever this one grows
        file_input(tab, slot, label, example)
        upload = tab.uploads.files.get(slot)
        if upload and upload.result is None:
            needed = "ontology" if slot == "scores" else "scores"
            st.markdown(f":material/hourglass: **{plain(upload.slot.name)}** waits for the {needed}.")
        elif upload:
            with st.container():
                if upload.is_read:
                    _what_was_read(tab, dataset, slot, upload)
            preview.show(tab, slot, upload)


def _what_was_read(tab: Tab, dataset: Dataset | None, slot: str, upload: Upload) -> None:
    name, result = upload.slot.name, upload.result
    if slot == "ontology":
        _summary(result.title, result.extent, result.reading, result.findings)
        if len(found := list(result.relations_found)) > 1:
            inputs.several("Relations that count as edges", found, *_option(tab, slot, "relations", result.relations))
    elif slot == "scores":
        _summary(result.source, result.extent, result.reading, [x for x in result.findings if x.code != CHOSEN])
        if any(each.code == "no-scores" for each in result.findings):
            st.caption("If these are known annotations, load them under Known annotations instead.")
    elif not dataset:
        return
    elif slot == "truth":
        matched = int((matching_rows(dataset.flat, result) >= 0).sum())
        size = f"annotations for {matched:,} of the {len(dataset.flat.targets):,} scored {dataset.noun}s"
        _summary(name, size, result.reading, result.findings)
    elif slot == "thresholds":
        lacking = result.lacking(dataset.ontology, result_terms(dataset.flat))
        _summary(name, "choose them under Parameters", {}, [*result.findings, *lacking])
    elif slot == "ia":
        lacking = given_information(result, dataset.truth, dataset.flat)[1] if dataset.truth else []
        _summary(name, plural(len(result.values), "term"), {}, [*result.findings, *lacking])
    else:
        _named(tab, dataset, slot)


def _summary(name: str, size: str, reading: Mapping[str, str], findings: Iterable[Finding]) -> None:
    how = " · ".join(f"{plain(what)}: **{plain(value)}**" for what, value in reading.items())
    st.markdown(f":material/check_circle: **{plain(name)}**: {plain(size)}  \n{how}")
    show_findings(findings)


def _option(tab: Tab, slot: str, name: str, recognised: Any = None) -> tuple[Any, inputs.Change]:
    """Return the value and the callback for a reader option's control.

    It shows what was recognised until the user changes it.
    """
    project, options = tab.open_project(), tab.uploads.files[slot].slot.options
    return options.get(name, recognised), lambda value: set_options(tab.store, project, slot, {name: value})


def _bundled(tab: Tab, dataset: Dataset | None) -> None:
    releases: dict[str | None, str] = {None: "The best fit"}
    releases |= {name: f"{each.title}, {each.release}" for name, each in ONTOLOGIES.items()}
    inputs.select("Bundled ontology", releases, *_option(tab, "scores", "bundled"))
    if dataset:
        show_findings(each for each in dataset.flat.findings if each.code == CHOSEN)
        if dataset.ontology.release:
            st.caption(plain(f"In use: the bundled {credit(dataset.ontology)}"))


def _named(tab: Tab, dataset: Dataset, role: str) -> None:
    uploads = tab.uploads
    for digest, each in uploads.files[role].result.items():
        shared = int((dataset.rows_in(uploads.names[role, digest]) >= 0).sum())
        size = (
            f"{each.extent}. It has {shared:,} of the {plural(len(dataset.flat.targets), dataset.noun)} of your scores"
        )
        _summary(each.source, size, each.reading, each.findings)
        _name_field(tab, dataset.flat.source, role, digest)
    if role == "predictors":
        _name_field(tab, dataset.flat.source, *next(iter(uploads.names)))
    in_link = dataset.origin.in_link
    if role == "results":
        columns = [*(Column(result=in_link(name)) for name in list(dataset.results)[-3:]), Column(tab.view.variant)]
    else:
        columns = [Column(tab.view.variant, in_link(name)) for name in list(dataset.predictors)[:4]]
    side_by_side = change(page="compare", tab=None, variant=columns, predictor=None, show=None, focus=None)
    link_controls.button("See them side by side", side_by_side, f"compare {role}")


def _name_field(tab: Tab, main_file: str, role: str, digest: str) -> None:
    project = tab.open_project()
    given, change = project.slots[role].names.get(digest, ""), partial(rename, tab.store, project, role, digest)
    label = "Short name for your main scores" if role == "scores" else "Short name"
    style = {"max_chars": LONGEST_NAME, "placeholder": "Used in figures and tables"}
    inputs.text(label, given, lambda name: change(name, main_file), f"{role} {digest}", **style)


def _status(tab: Tab, dataset: Dataset | None) -> None:
    work_file_report(tab)
    has_asked_for_files, project = linked_files(tab), tab.project if tab.view.data == OWN else None
    if project and dataset:
        _ready(tab, project, dataset)
    elif project and "scores" in project.slots:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(project.title)}** is not ready yet: see the message below.", width="content")
            if project.readable and project.readable != project.slots:
                back = partial(update, tab.store, project, slots=project.readable)
                inputs.button("Go back to what worked", back, f"back {project.id}", icon=":material/undo:")
    elif project and reviewed_targets(tab.store, project):
        st.markdown(f"Load **{plain(project.title)}**, the scores that this project’s verdicts were given on.")
    elif not has_asked_for_files and not (project and ask_about_replacing(tab, project)):
        if tab.served and tab.view.data == SERVED:
            st.markdown(f"The other pages show **{plain(tab.served.dataset.title)}**, which dagviz was started on.")
        st.markdown("Drop in a file of scores to start a project. That is enough if its terms are from GO, HPO or EC.")


def _ready(tab: Tab, project: Project, dataset: Dataset) -> None:
    try:
        dataset.check_roots(tab.view.missing)
    except DagvizError as error:
        show_refusal(error)
        return
    state = verdict(dataset.census(None, tab.view.missing, 0.0).violations, dataset.noun)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(f"Ready. **{plain(project.title)}**: {state}", icon=":material/check_circle:")
        page = "compare" if tab.view.came_from == "compare" else "explore"
        link_controls.button(f"Open in {PAGES[page]}", change(page=page), type="primary")
        link_controls.button("Review the calls", change(page="calls"))
    unread_predictors(tab)
    hidden_verdicts(tab, dataset)
    copy_offer(tab, dataset)

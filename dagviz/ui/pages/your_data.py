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
from dagviz.model.hierarchy import DEFAULT_RELATIONS
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.projects.files import has_work, set_options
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
from dagviz.ui.widgets.text import plain, show_error, show_findings
from dagviz.ui.widgets.uploads import file_input
from dagviz.ui.widgets.work_files import work_file_report
from dagviz.view.dataset import Dataset
from dagviz.view.links import change
from dagviz.view.shown import Shown
from dagviz.view.view import PAGES, SERVED


def page(tab: Tab, shown: Shown | None) -> None:
    status, dataset = st.container(), shown.first if shown else None
    first, second, third = st.columns(3, gap="medium", border=True)
    with first:
        _heading(
            "Scores", "One predictor’s output, in one file or several, or any table of proteins, terms and scores."
        )
        if upload := _file(tab, "scores", "Scores", "GO:0003824  0.3\nGO:0016301  0.9"):
            _scores(tab, upload)
        else:
            link_controls.download("A template", "teaching", style="tertiary", of="template")
    with second:
        _heading("Ontology", "Not needed for GO, HPO or EC. Any other can be an OBO or OWL file, or a list of edges.")
        if upload := _file(tab, "ontology", "Ontology", "parent,child\nenzyme,kinase"):
            _ontology(tab, upload)
        elif "scores" in tab.uploads.files:
            _bundled(tab, dataset)
    with third:
        _heading("Known annotations", "Optional, for measuring accuracy. A GAF, or a table of proteins and terms.")
        with st.container():  # or the sections below would close whenever this one grows
            if (upload := _file(tab, "truth", "Known annotations", "my protein  GO:0016301")) and dataset:
                _truth(tab, upload, dataset)
        with st.expander("A threshold per term (optional)"):
            upload = _file(tab, "thresholds", "Thresholds", "GO:0016301  0.4")
            if upload and dataset and dataset.thresholds:
                lacking = dataset.thresholds.lacking(dataset.ontology, result_terms(dataset.flat))
                _summary(upload.slot.name, "choose them under Parameters", {}, [*dataset.thresholds.findings, *lacking])
        _for_comparing(tab, dataset)
    project_list.show(tab)
    with status:
        _status(tab, dataset)
        preview.show(tab)


def _heading(title: str, words: str) -> None:
    st.subheader(title, anchor=False)
    st.caption(words)


def _file(tab: Tab, slot: str, label: str, example: str) -> Upload | None:
    """Show the controls for one of the project's files, with its error below them if it cannot be read."""
    file_input(tab, slot, label, example)
    upload = tab.uploads.files.get(slot)
    if isinstance(refusal := tab.refusals.get(slot), DagvizError):
        show_error(refusal.cause)
    if upload and isinstance(upload.result, DagvizError):
        above = preview.is_open(tab, slot)
        show_error(f"{upload.slot.name} was not read. The reason is above." if above else upload.result.cause)
    if upload and upload.is_read and (slot in preview.ROLES or upload.slot.options):
        preview.open_button(tab, slot, upload)
    if upload and upload.result is None:
        needed = "ontology" if slot == "scores" else "scores"
        st.markdown(f":material/hourglass: **{plain(upload.slot.name)}** waits for the {needed}.")
    return upload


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


def _ontology(tab: Tab, upload: Upload) -> None:
    result, offers = upload.result, upload.offers
    if isinstance(result, Ontology):
        _summary(result.title, result.extent, result.reading, result.findings)
        offers |= {"relations": list(result.relations_found), "used": result.relations}
    if len(relations := offers.setdefault("relations", getattr(result, "relations", ()))) > 1:
        used = [name for name in offers.get("used", DEFAULT_RELATIONS) if name in relations]
        inputs.several("Relations that count as edges", relations, *_option(tab, "ontology", "relations", used))


def _bundled(tab: Tab, dataset: Dataset | None) -> None:
    releases: dict[str | None, str] = {None: "The best fit"}
    releases |= {name: f"{each.title}, {each.release}" for name, each in ONTOLOGIES.items()}
    inputs.select("Bundled ontology", releases, *_option(tab, "scores", "bundled"))
    if dataset:
        show_findings(each for each in dataset.flat.findings if each.code == CHOSEN)
        if dataset.ontology.release:
            st.caption(plain(f"In use: the bundled {credit(dataset.ontology)}"))


def _scores(tab: Tab, upload: Upload) -> None:
    if isinstance(flat := upload.result, Scores):
        _summary(flat.source, flat.extent, flat.reading, [each for each in flat.findings if each.code != CHOSEN])
        if any(each.code == "no-scores" for each in flat.findings):
            st.caption("If these are known annotations, load them under Known annotations instead.")


def _truth(tab: Tab, upload: Upload, dataset: Dataset) -> None:
    if truth := dataset.truth:
        matched = int((matching_rows(dataset.flat, truth) >= 0).sum())
        size = f"annotations for {matched:,} of the {len(dataset.flat.targets):,} scored {dataset.noun}s"
        _summary(truth.source, size, truth.reading, truth.findings)


def _for_comparing(tab: Tab, dataset: Dataset | None) -> None:
    with st.expander("Other predictors (optional)"):
        st.caption("Each file is one predictor’s uncorrected scores. Calls lists them all, and Compare compares them.")
        if _file(tab, "predictors", "Other predictors", "my protein  GO:0016301  0.7") and dataset:
            _named(tab, dataset, "predictors")
    with st.expander("Results of your own method (optional)"):
        st.caption("Each file holds these scores after your method has corrected them.")
        if _file(tab, "results", "Results", "my protein  GO:0016301  0.6") and dataset:
            _named(tab, dataset, "results")
    with st.expander("Weights of terms (optional)"):
        st.caption("Information accretion, for Smin and the weighted Fmax. Otherwise it is counted in the annotations.")
        if _file(tab, "ia", "Information accretion", "GO:0016301  3.2") and dataset and (table := dataset.ia):
            lacking = given_information(table, dataset.truth, dataset.flat)[1] if dataset.truth else []
            _summary(table.source, plural(len(table.values), "term"), {}, [*table.findings, *lacking])


def _named(tab: Tab, dataset: Dataset, role: str) -> None:
    uploads = tab.uploads
    if not uploads.files[role].is_read:
        return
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
    found = dataset.census(None, tab.view.missing, 0.0).violations
    state = verdict(found, dataset.noun)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(f"Ready. **{plain(project.title)}**: {state}", icon=":material/check_circle:")
        page = "compare" if tab.view.came_from == "compare" else "explore"
        link_controls.button(f"Open in {PAGES[page]}", change(page=page), type="primary")
        link_controls.button("Review the calls", change(page="calls"))
        if len(found) > 1:
            link_controls.button("See the overview", change(page="overview"))
    before = tab.project_before
    if before and before.created < project.created and not has_work(tab.store, project):
        st.caption(plain(f"This is a new project. {before.title} stays under “Your projects”, below."))
    unread_predictors(tab)
    hidden_verdicts(tab, dataset)
    copy_offer(tab, dataset)

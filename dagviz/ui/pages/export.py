"""The part of Calls that takes a project's verdicts away, as a web page, a table, a work file or a GAF."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from dagviz.drawing.calls.gaf_form import form_data
from dagviz.drawing.calls.report import review_page
from dagviz.formats.bundled import credit, demonstration
from dagviz.formats.output.writing import verdicts_text
from dagviz.formats.releases import newest
from dagviz.model.errors import DagvizError, plural
from dagviz.model.verdicts import Verdict
from dagviz.projects import review
from dagviz.projects.exports import gaf_of, gaf_rows, known_by_target
from dagviz.projects.project import Project, current
from dagviz.story.call_list import CallList
from dagviz.ui.state.calls import call_list_of, circumstances, judged_otherwise
from dagviz.ui.state.open_case import project_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.clock import browser_zone
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.work_files import work_file_button
from dagviz.view.dataset import Dataset
from dagviz.view.files import Download, file_name

AT_ONCE = 20  # targets in the GAF's form
DOWNLOAD = ":material/download:"


def show(tab: Tab, dataset: Dataset) -> None:
    def send_table() -> None:
        content = verdicts_text(review.verdicts_of(tab.store, project))
        tab.send(Download("verdicts.tsv", lambda: [content]))

    project = project_of(tab)
    with controls.row():
        st.markdown(f"**{plain(project.title)}** has {review.progress_of(tab.store, project)}.", width="content")
        st.space("stretch")
        send = partial(_send_review, tab, project, dataset)
        inputs.button("The review as a web page", send, f"review {project.id}", icon=DOWNLOAD)
        inputs.button("All verdicts as TSV", send_table, f"table {project.id}", icon=DOWNLOAD)
        work_file_button(tab, project)
    if dataset.ontology.is_go:
        _gaf(tab, project, dataset)
    else:
        st.caption("A GAF holds only terms of the Gene Ontology. The table of verdicts holds any.")


def _send_review(tab: Tab, project: Project, dataset: Dataset) -> None:
    view, by_target = replace(tab.view), dict[str, list[Verdict]]()
    for each in review.verdicts_of(tab.store, project):
        by_target.setdefault(each.target, []).append(each)
    if not by_target:
        raise DagvizError("There is no review yet. Give a call a verdict or a comment first.")

    def reviews() -> Iterator[tuple[str, CallList | None, Sequence[Verdict], Mapping[str, str]]]:
        for target, verdicts in by_target.items():
            calls = call_list_of(view, dataset, target) if target in dataset.rows() else None
            yield target, calls, verdicts, judged_otherwise(verdicts, circumstances(view, dataset), calls)

    facts = {
        "Predictions": ". ".join(filter(None, [dataset.flat.source, dataset.note])),
        "Correction": f"{view.variant.name}, which changes scores so that no term outscores its parent",
        "Unscored ancestors": "taken as 0" if view.missing == "zero" else "",
        "Calls": f"The most specific terms that score at least {view.cutoff:.2f}, before or after correction",
        "Ontology": credit(dataset.ontology) or dataset.ontology.source,
        "GO release used for the flags": credit(newest(dataset.ontology))
        if newest(dataset.ontology) is not dataset.ontology
        else "",
        "Known annotations": dataset.truth.source if dataset.truth else "",
        "Review": f"{review.progress_of(tab.store, project)}, as of {datetime.now(browser_zone()).date()}",
    }
    name = f"{file_name(project.title, 'review')}.html"
    tab.send(Download(name, lambda: review_page(project.title, facts, reviews(), project.gaf), "text/html"))


def _gaf(tab: Tab, project: Project, dataset: Dataset) -> None:
    predictors = list(dataset.predictors.values())

    def send() -> None:
        latest = gaf_rows(tab.store, current(tab.store, project), predictors, dataset.truth)
        if not any(row.is_written for row in latest):
            raise DagvizError("No accepted term can go into a GAF yet. What is missing is marked below.")
        content = gaf_of(project, latest, predictors, browser_zone())
        name = "demonstration.gaf" if demonstration(dataset.flat) else f"{file_name(project.title)}.gaf"
        tab.send(Download(name, lambda: [content], "text/plain"))

    rows = gaf_rows(tab.store, project, predictors, dataset.truth)
    states = {(row.verdict.target, row.claim.term): row.is_written for row in rows}
    ready, targets = sum(states.values()), list(dict.fromkeys(target for target, _ in states))
    with controls.row():
        st.subheader("Accepted terms as GAF 2.2", anchor=False, width="content")
        inputs.button("Download the GAF", send, f"gaf {project.id}", icon=DOWNLOAD, type="primary")
        words = f"{ready:,} of {plural(len(states), 'annotation')} can go into it."
        if any(row.is_written and row.problems for row in rows):
            words += " Read the yellow warnings first."
        if any(row.is_written and row.verdict.comment for row in rows):
            words += " Your comments on them go into its header."
        st.markdown(words if rows else "Accept a call first.", width="content")
        shown = _some_targets(tab, targets, {target for (target, _), is_written in states.items() if not is_written})
    statements = {x: k.statements for x, k in known_by_target(shown, predictors, dataset.truth).items() if k}
    rows = [row for row in rows if row.verdict.target in shown]
    data = form_data(rows, project.gaf, statements, dataset.ontology, newest(dataset.ontology))
    component("gaf", "gaf", data | {"project": project.id, "acknowledged": tab.acknowledged})


def _some_targets(tab: Tab, targets: Sequence[str], unready: set[str]) -> Sequence[str]:
    parts = {k: targets[k : k + AT_ONCE] for k in range(0, len(targets), AT_ONCE)}
    first = tab.remembered.get("first in GAF", 0)
    first = first if first in parts else 0
    if len(parts) > 1:
        labels = {
            k: f"Targets {k + 1} to {k + len(some)}: {len(unready.intersection(some))} with errors"
            for k, some in parts.items()
        }
        change = partial(tab.remembered.__setitem__, "first in GAF")
        inputs.select("Which targets", labels, first, change, label_visibility="collapsed", width=280)
    return parts.get(first, [])

"""The part of Calls that offers a project's verdicts as a web page, a table, a work file or a GAF."""

import streamlit as st

from dagviz.model.errors import plural
from dagviz.projects import review
from dagviz.projects.exports import gaf_rows
from dagviz.projects.project import Project
from dagviz.server.exports import AT_ONCE
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, link_controls
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.work_files import work_file_button
from dagviz.view.dataset import Dataset
from dagviz.view.shown import Shown


def show(tab: Tab, shown: Shown) -> None:
    project = tab.open_project()
    with controls.row():
        st.markdown(f"**{plain(project.title)}** has {review.progress_of(tab.store, project)}.", width="content")
        st.space("stretch")
        link_controls.download("The review as a web page", "review")
        link_controls.download("All verdicts as TSV", "verdicts")
        work_file_button(tab, project)
    if shown.dataset.ontology.is_go:
        _gaf(tab, project, shown.dataset)
    else:
        st.caption("A GAF holds only terms of the Gene Ontology. The table of verdicts holds any.")


def _gaf(tab: Tab, project: Project, dataset: Dataset) -> None:
    rows = gaf_rows(tab.store, project, list(dataset.predictors.values()), dataset.truth)
    states = {(row.verdict.target, row.claim.term): row.is_written for row in rows}
    targets = list(dict.fromkeys(target for target, _ in states))
    unready = {target for (target, _), is_written in states.items() if not is_written}
    with controls.row():
        st.subheader("Accepted terms as GAF 2.2", anchor=False, width="content")
        link_controls.download("Download the GAF", "gaf", style="primary")
        words = f"{sum(states.values()):,} of {plural(len(states), 'annotation')} can go into it."
        if any(row.is_written and row.problems for row in rows):
            words += " Read the yellow warnings first."
        if any(row.is_written and row.verdict.comment for row in rows):
            words += " Your comments on them go into its header."
        st.markdown(words if rows else "Accept a call first.", width="content")
        if len(parts := {k: targets[k : k + AT_ONCE] for k in range(0, len(targets), AT_ONCE)}) > 1:
            labels = {
                k: f"Targets {k + 1} to {k + len(x)}: {len(unready & {*x})} with errors" for k, x in parts.items()
            }
            link_controls.choice("select", "Which targets", "first", labels, width=280)
    component("gaf", "gaf", {"run": tab.runs})

"""The part of Calls that shows a project's review, and offers it as a web page, a table, a work file or a GAF."""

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
from dagviz.view.links import change
from dagviz.view.shown import Shown


def show(tab: Tab, shown: Shown) -> None:
    project, data = tab.open_project(), shown.first
    if shown.view.export == "gaf" and data.ontology.is_go:
        _gaf(tab, project, data)
        return
    progress = review.progress_of(tab.store, project)
    st.subheader(f"The review of {plain(project.title)}", anchor=False)
    advice = "" if progress.verdicts else " Accept a call first, or reject one."
    st.markdown(f"It has {progress}.{advice}")
    page, table, work, gaf = st.columns(4)
    with page:
        link_controls.download("The review as a web page", "review", style="primary")
        st.caption("For a colleague to read, with scores, comments and reasons.")
    with table:
        link_controls.download("All verdicts as TSV", "verdicts")
        st.caption("For a spreadsheet or a script.")
    with work:
        work_file_button(tab, project)
        st.caption("To go on with the review in another browser.")
    with gaf:
        link_controls.button("Prepare a GAF", change(export="gaf"), disabled=not data.ontology.is_go)
        st.caption("For a database of GO annotations. It needs a reference and an evidence code.")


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

"""Taking a project's verdicts away, as a work file, a table or a GAF."""

from functools import partial

import streamlit as st

from dagviz.analysis.flags import term_flags
from dagviz.formats.bundled import demonstration
from dagviz.formats.output import gaf
from dagviz.formats.output.writing import verdicts_text
from dagviz.formats.releases import newest
from dagviz.model.errors import found, plural
from dagviz.model.verdicts import LONGEST_TEXT
from dagviz.projects import review
from dagviz.projects.exports import gaf_of, gaf_selection
from dagviz.projects.project import Project, current, set_gaf_detail
from dagviz.server.files import File
from dagviz.ui.state.dataset import Dataset
from dagviz.ui.state.open_case import project_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.projects import work_file_button
from dagviz.ui.widgets.text import plain, show_findings

ASKED = "asked for a GAF"
# The label, an example, and what it means.
QUESTIONS = {
    "database": ("Database", "e.g. UniProtKB", "Whose ids the targets’ names are."),
    "taxon": ("Taxon", "e.g. 9606", "NCBI’s number for the species. One file holds one species."),
    "reference": ("Reference", "e.g. PMID:123", "The paper or GO_REF that describes how the terms were predicted."),
    "assigned_by": ("Assigned by", "your group", "As GO’s list of databases names it."),
    "with_from": ("With or from", "if the code needs it", "The same ids go on every row."),
}
CODES = "ISM is for a reviewed prediction from a sequence model, and RCA for one from several kinds of data."


def export_controls(tab: Tab, dataset: Dataset) -> None:
    project = project_of(tab)
    with st.popover("Export", icon=":material/download:", key="export"), st.container(width=560):
        work, annotations = st.tabs(["Verdicts", "GAF"])
        with work:
            _verdicts(tab, project)
        with annotations:
            if dataset.ontology.is_go:
                _gaf(tab, project, dataset)
            else:
                st.markdown("A GAF holds only terms of the Gene Ontology. The table of verdicts holds any.")


def _verdicts(tab: Tab, project: Project) -> None:
    def send_table() -> None:
        content = verdicts_text(review.verdicts_of(tab.store, project))
        tab.send(File("verdicts.tsv", lambda: [content]))

    st.markdown(f"**{plain(project.title)}** has {review.progress_of(tab.store, project)}.")
    with controls.row():
        inputs.button("All verdicts as TSV", send_table, f"table {project.id}", icon=":material/download:")
        work_file_button(tab, project)
    st.caption("A work file carries this project to another browser or computer. Open it there under Your data.")


def _gaf(tab: Tab, project: Project, dataset: Dataset) -> None:
    def answer(field: str, text: str) -> None:
        set_gaf_detail(tab.store, project, field, (text or "").strip())

    def send() -> None:
        tab.remembered[ASKED], latest = project.id, current(tab.store, project)
        if gaf_selection(tab.store, latest, dataset.flat)[0].written and not latest.gaf.problems():
            content = gaf_of(tab.store, latest, dataset.flat)
            name = "demonstration.gaf" if demonstration(dataset.flat) else "annotations.gaf"
            tab.send(File(name, lambda: [content], "text/plain"))

    with controls.row():
        for field, (label, example, meaning) in QUESTIONS.items():
            if field == "with_from":
                codes = gaf.EVIDENCE_CODES, project.gaf.evidence or None, partial(answer, "evidence")
                inputs.select("Evidence code", *codes, project.id, width=176, help=CODES, placeholder="Choose one")
            style = {"placeholder": example, "help": meaning, "width": 176, "max_chars": LONGEST_TEXT}
            inputs.text(label, getattr(project.gaf, field), partial(answer, field), project.id, **style)
        kinds = gaf.OBJECT_TYPES, project.gaf.object_type, partial(answer, "object_type")
        inputs.select("The targets are", *kinds, project.id, width=176)
    inputs.button("Accepted terms as GAF 2.2", send, f"gaf {project.id}", icon=":material/download:", type="primary")
    (written, left_out), others = gaf_selection(tab.store, project, dataset.flat)
    count = len({(each.target, each.term) for each in written})
    elsewhere = f" Not included: {others:,} on targets that are not in this data." * bool(others)
    nothing = "None of the accepted terms can go into a GAF." if left_out else "Accept a call first."
    st.markdown(f"It holds {plural(count, 'annotation')}.{elsewhere}" if count else nothing + elsewhere)
    if tab.remembered.get(ASKED) == project.id and (problems := project.gaf.problems()):
        st.error("  \n".join(map(plain, problems)), icon=":material/error:")
    flagged = [f"{each.target} {each.term}" for each in written if term_flags(each.term, newest(dataset.ontology))]
    show_findings(found("left-out", "warning", "Accepted, but left out", left_out))
    show_findings(found("flagged", "warning", "Included, though GO does not allow direct annotation to them", flagged))

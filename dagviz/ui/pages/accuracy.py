"""Compare's tab "Which is better": every variant against Max on all annotated targets."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import streamlit as st

from dagviz.analysis.comparison import WITHOUT_CUTOFF, Comparison
from dagviz.analysis.fixed_cutoff import AT_CUTOFF
from dagviz.analysis.resampling import RESAMPLES
from dagviz.analysis.study import MAX, Progress, Study
from dagviz.drawing.exports.gains import KINDS as FIGURE_KINDS
from dagviz.drawing.exports.gains import figure_for_page, heading_of
from dagviz.formats.bundled import credit
from dagviz.methods.evidence import codes_of
from dagviz.methods.labels import unmatched_rows
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.evidence import ALL, EXPERIMENTAL
from dagviz.story import results_table
from dagviz.story.verdict import cautions, contenders, further_verdicts, title, verdict
from dagviz.ui.pages import gains
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, link_controls
from dagviz.ui.widgets.curves import show_curves
from dagviz.ui.widgets.tables import show_table
from dagviz.ui.widgets.text import plain, show_findings
from dagviz.view.dataset import Dataset
from dagviz.view.shown import Shown
from dagviz.view.studies import comparison_of, row_in_link

T = TypeVar("T")
FILES = {kind: f"The figure as {kind.upper()}" for kind in FIGURE_KINDS}
FILES |= {"md": "The table as Markdown", "tex": "The table as LaTeX", "tsv": "All gains and intervals, as TSV"}


def with_progress(words: str, work: Callable[[Progress], T]) -> T:
    bar = st.empty()
    with bar, st.spinner(words):
        result = work(partial(bar.progress, text=words))
    bar.empty()
    return result


def show_command(command: str, dataset: Dataset) -> None:
    words = [credit(dataset.ontology), dataset.note]
    if dataset.origin.files:  # no command can read data that came from memory
        st.markdown("**To repeat this**")
        st.code(command, "shell", wrap_lines=True)
        words.insert(0, dataset.origin.note)
    st.caption(plain(" ".join(words)))


def show(tab: Tab, shown: Shown) -> None:
    view, dataset, noun = shown.view, shown.first, shown.first.noun
    result, baseline, _, command = compared = with_progress(f"Comparing on all {noun}s…", partial(comparison_of, shown))
    if (asked := dataset.origin.named(view.baseline)) not in (None, baseline):
        tab.notices.append(f"'{shorten(str(asked))}' is not compared here, so the baseline is Max.")
    tried = tab.tried.setdefault(dataset.identity, set())
    tried |= {(name, view.missing) for name in contenders(result, result.row_of(dataset.name, MAX))}
    for upload in tab.uploads.files.values():
        if isinstance(upload.result, DagvizError):
            tab.notices.append(f"{upload.slot.name} could not be read, and is left out. “Your data” says why.")

    sentence, figures = verdict(result, baseline, noun=noun)
    st.subheader(plain(sentence), anchor=False)
    warnings = [f":material/warning: {plain(each)}" for each in cautions(result, baseline, len(tried))]
    st.markdown("  \n".join([plain(figures), *warnings]))
    if lines := further_verdicts(result, baseline):
        st.markdown("\n".join(f"- {plain(line)}" for line in lines))
        if dataset.note:
            st.caption(plain(dataset.note))
    st.markdown(f"**{plain(heading_of(result, baseline, noun))}**")
    figure = figure_for_page(result, baseline, WITHOUT_CUTOFF)
    st.image(figure, width="stretch", alt="Each row’s gains, with their 95% intervals")
    show_findings(result.findings)
    with controls.row():
        st.markdown(label := "Measure gains against", width="content")
        titles = {row_in_link(shown, result, name): title(result, name) for name in result.rows}
        link_controls.choice("select", label, "baseline", titles, row_in_link(shown, result, baseline), width=260)
        _targets_control(dataset.study(view.missing, view.targets), noun)
        codes_control(shown)
        with st.popover("Download", icon=":material/download:", key="comparison downloads"):
            for kind, words in FILES.items():
                link_controls.download(words, "comparison", kind=kind)
    left, right = st.columns(2, gap="medium")
    with left:
        show_table(shown, "Accuracy", "**The measures**", len(result.rows))
        st.caption(
            "Max is the one to beat, since it is the simplest repair. Term frequency gives each term its share "
            f"of the other {noun}s. Roots and what-if edits are left out. {results_table.small_print(result)} "
            f"An interval comes from {RESAMPLES:,} resamples of the {noun}s, the same for both sides."
        )
    with right:
        show_curves({title(result, name): row.curve for name, row in result.rows.items()})
    _at_the_cutoff(shown, result, baseline)
    gains.show(shown, compared)
    show_command(command, dataset)


def _at_the_cutoff(shown: Shown, result: Comparison, baseline: str) -> None:
    with controls.row():
        st.subheader("Precision, recall and F1 at the cut-off", anchor=False, width="content")
        link_controls.control("number", "Cut-off for a call", "cutoff", 130)
    show_table(shown, "At the cut-off", results_table.MICRO_AND_MACRO, len(result.rows))
    st.image(figure_for_page(result, baseline, AT_CUTOFF), width="stretch", alt="The gains at this cut-off")


def _targets_control(study: Study, noun: str) -> None:
    if any(len(unmatched_rows(flat, study.truth)) for flat in study.predictors.values()):
        choices = {"annotated": f"Count all annotated {noun}s", "scored": f"Count only scored {noun}s"}
        link_controls.choice("select", "Which targets count", "targets", choices, study.targets, width=250)


def codes_control(shown: Shown, labelled: bool = False) -> None:
    if shown.dataset.truth and codes_of(shown.dataset.truth):
        choices = {EXPERIMENTAL: "Experimental evidence", ALL: "All evidence codes"}
        choices.setdefault(shown.view.codes, shown.view.codes)  # a link may list its own
        link_controls.choice("select", "Which evidence counts", "codes", choices, width=220, labelled=labelled)

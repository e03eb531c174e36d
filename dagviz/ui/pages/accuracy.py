"""Compare's tab "Which is better": every variant against Max on all annotated targets."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from dagviz.analysis.comparison import MEASURES, Comparison
from dagviz.analysis.information import COUNTED
from dagviz.analysis.resampling import RESAMPLES
from dagviz.analysis.study import MAX, Progress, Study
from dagviz.api.studies import compared
from dagviz.drawing.exports.convert import converted_apart
from dagviz.drawing.exports.files import MEDIA_TYPES
from dagviz.drawing.exports.gains import KINDS as FIGURE_KINDS
from dagviz.drawing.exports.gains import figure_file, figure_for_page, heading_of
from dagviz.formats.bundled import credit
from dagviz.methods.evidence import codes_of
from dagviz.methods.labels import unmatched_rows
from dagviz.methods.variant import GIVEN
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.evidence import ALL, EXPERIMENTAL
from dagviz.model.scores import Scores
from dagviz.story import results_table
from dagviz.story.trace import ASPECT_CODES
from dagviz.story.verdict import cautions, contenders, further_verdicts, title, verdict
from dagviz.ui.pages import gains
from dagviz.ui.state.projects import uploads_of
from dagviz.ui.state.results import result_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.tables import chart, show_table, table_file, table_name
from dagviz.ui.widgets.text import plain, show_findings
from dagviz.view.dataset import Dataset
from dagviz.view.files import whole_file

T = TypeVar("T")


def aspect_control(tab: Tab, dataset: Dataset) -> str | None:
    view, aspects = tab.view, list(dataset.benchmarks())
    aspect = ASPECT_CODES.get(str(view.aspect).lower(), view.aspect)
    if aspects and aspect not in (None, *aspects):
        tab.notices.append(f"No scored {dataset.noun} has annotations in '{shorten(str(aspect))}'.")
    aspect = aspect if aspect in aspects else next(iter(aspects), None)
    if aspect and len(dataset.aspects()) > 1:
        view.aspect, labels = aspect, {name: controls.aspect_label(name) for name in aspects}
        inputs.segments(
            "GO aspect", labels, aspect, partial(view.open_target, view.target), label_visibility="collapsed"
        )
    return aspect


def worked_out(tab: Tab, dataset: Dataset, key: Hashable, aspect: str, kind: str, work: Callable[[Progress], T]) -> T:
    """Like `result_of`, with a progress bar."""
    bar, words = st.empty(), f"{kind.capitalize()} on all {dataset.noun}s…"
    with bar, st.spinner(words):
        result = result_of(tab, dataset, key, aspect, kind, lambda: work(partial(bar.progress, text=words)))
    bar.empty()
    return result


def show_command(tab: Tab, dataset: Dataset, name: str, aspect: str, flags: Iterable[tuple[str, Any]]) -> None:
    view, origin, flags = tab.view, dataset.origin, list(flags)
    if name == "tune":
        origin = origin.with_scores_of(dataset.name, not view.predictor)
    code = next((code for code, each in ASPECT_CODES.items() if each == aspect), view.aspect)
    flags += [("aspect", code), ("missing", None if view.missing == "fill" else view.missing)]
    if any(f"={GIVEN}" in str(value) for _, value in flags):
        flags.append(("thresholds", origin.thresholds))
    st.markdown("**To repeat this**")
    st.code(origin.command(name, flags), "shell", wrap_lines=True)
    st.caption(plain(f"{origin.note} {credit(dataset.ontology)} {dataset.note}"))


def show(tab: Tab, dataset: Dataset, aspect: str) -> None:
    from dagviz.drawing import gain_charts  # Plotly is slow to import, and the first page does not need it

    view, methods = tab.view, tuple(dict.fromkeys(str(each.variant) for each in tab.view.variants if each.variant))
    named: dict[str, str | Scores] = {**{each: each for each in methods}, **dataset.results}
    study = dataset.study(view.missing, view.targets)
    key, work = (aspect, methods, view.missing, study.targets), partial(compared, study, named, MAX, aspect)
    (result,), usual = worked_out(tab, dataset, key, aspect, "comparing", work)
    if view.baseline not in (None, *result.rows):
        tab.notices.append(f"'{shorten(str(view.baseline))}' is not compared here, so the baseline is Max.")
    view.baseline = view.baseline if view.baseline in result.rows and view.baseline != usual else None
    baseline, titles = view.baseline or usual, {name: title(result, name) for name in result.rows}
    tried = tab.remembered.setdefault(f"tried on {dataset.identity}", set())
    tried |= {(name, view.missing) for name in contenders(result, usual)}

    for upload in uploads_of(tab).files.values():
        if isinstance(upload.result, DagvizError):
            tab.notices.append(f"{upload.slot.name} could not be read, and is left out. “Your data” says why.")
    sentence, figures = verdict(result, baseline, noun=dataset.noun)
    st.subheader(plain(sentence), anchor=False)
    warnings = [f":material/warning: {plain(each)}" for each in cautions(result, baseline, len(tried))]
    st.markdown("  \n".join([plain(figures), *warnings]))
    if lines := further_verdicts(result, baseline):
        st.markdown("\n".join(f"- {plain(line)}" for line in lines))
        if dataset.note:
            st.caption(plain(dataset.note))
    st.markdown(f"**{plain(heading_of(result, baseline, dataset.noun))}**")
    st.image(figure_for_page(result, baseline), width="stretch", alt="Each row’s gains, with their 95% intervals")
    show_findings(result.findings)
    with controls.row():
        st.markdown("Measure gains against", width="content")
        change = partial(setattr, view, "baseline")
        inputs.select("Measure gains against", titles, baseline, change, label_visibility="collapsed", width=260)
        _targets_control(tab, study, dataset.noun)
        codes_control(tab, dataset, label_visibility="collapsed")
        _downloads(result, baseline)
    left, right = st.columns(2, gap="medium")
    with left:
        _values(result, titles, dataset.noun)
    with right:
        curves = {titles[name]: row.curve for name, row in result.rows.items()}
        chart(
            gain_charts.precision_recall(curves),
            "Precision and recall at each cut-off. A marker shows where Fmax is reached.",
        )
    gains.show(tab, dataset, result, baseline)
    origin = dataset.origin
    flags: list[tuple[str, Any]] = [("method", each) for each in methods]
    flags += [*(("predictor", each) for each in origin.predictors), *(("result", each) for each in origin.results)]
    flags += [("baseline", baseline if view.baseline or view.predictor else None)]
    flags += [("targets", view.targets or dataset.targets), ("ia", origin.ia or COUNTED)]
    show_command(tab, dataset, "compare", aspect, flags)


def _targets_control(tab: Tab, study: Study, noun: str) -> None:
    if any(len(unmatched_rows(flat, study.truth)) for flat in study.predictors.values()):
        choices = {"annotated": f"Count all annotated {noun}s", "scored": f"Count only scored {noun}s"}
        change = partial(setattr, tab.view, "targets")
        inputs.select("Which targets count", choices, study.targets, change, label_visibility="collapsed", width=250)


def codes_control(tab: Tab, dataset: Dataset, **style: Any) -> None:
    if dataset.truth and codes_of(dataset.truth):
        choices = {EXPERIMENTAL: "Experimental evidence", ALL: "All evidence codes"}
        choices.setdefault(tab.view.codes, tab.view.codes)  # a link may list its own
        inputs.select("Which evidence counts", choices, *inputs.setter(tab.view, "codes"), width=220, **style)


def _downloads(result: Comparison, baseline: str) -> None:
    name = table_name("comparison").removesuffix(".tsv")
    with st.popover("Download", icon=":material/download:", key="comparison downloads"):
        for kind in FIGURE_KINDS:
            figure = partial(figure_file, [result], baseline, kind, converted_apart)
            inputs.download(f"The figure as {kind.upper()}", whole_file(f"{name}.{kind}", figure, MEDIA_TYPES[kind]))
        for kind, words in {"md": "Markdown", "tex": "LaTeX"}.items():
            table = partial(results_table.table_file, [result], baseline, kind)
            inputs.download(f"The table as {words}", whole_file(f"{name}.{kind}", table, "text/plain"))
        inputs.download("All gains and intervals, as TSV", table_file(result.table(baseline), f"{name}.tsv"))


def _values(result: Comparison, titles: Mapping[str, str], noun: str) -> None:
    rows = [
        {"scores": titles[name]}
        | {MEASURES[measure]: values[0] for measure, values in row.measures.items()}
        | ({"violations": row.violations} if result.has_own_methods else {})
        for name, row in result.rows.items()
    ]
    decimals = {label: 2 if key == "smin" else 4 for key, label in MEASURES.items()}
    show_table(pd.DataFrame(rows), "Accuracy", "**The measures**", decimals=decimals, rows=len(rows))
    st.caption(
        "Max is the one to beat, since it is the simplest repair. Term frequency gives each term its share "
        f"of the other {noun}s. Roots and what-if edits are left out. "
        f"{results_table.small_print(result)} "
        f"An interval comes from {RESAMPLES:,} resamples of the {noun}s, the same for both sides."
    )

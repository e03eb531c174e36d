"""Compare's tab "Which is better": every variant against Max on all annotated targets, and where a gain comes from."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from dagviz.analysis import shares
from dagviz.analysis.comparison import MEASURES, Comparison
from dagviz.analysis.information import COUNTED
from dagviz.analysis.resampling import RESAMPLES
from dagviz.analysis.study import MAX, Progress
from dagviz.api.studies import compared
from dagviz.formats.bundled import credit
from dagviz.methods.variant import GIVEN
from dagviz.model.errors import DagvizError, plural, shorten
from dagviz.story.trace import ASPECT_CODES
from dagviz.story.verdict import cautions, contenders, title, verdict
from dagviz.ui.state.dataset import Dataset
from dagviz.ui.state.projects import uploads_of
from dagviz.ui.state.results import result_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.tables import chart, show_table, table_file, table_name
from dagviz.ui.widgets.text import plain, show_findings

T = TypeVar("T")
LISTED = 8  # targets, of the most helped and of the most hurt
MEANINGS = {
    "fmax": "The best F-score over all thresholds, with precision and recall averaged over targets",
    "wfmax": "Fmax, with each term weighted by its information",
    "smin": "Missed and mistaken information, in bits, at the best threshold. Less is better.",
    "auprc": "Average precision, averaged over terms",
    "auroc": "The area under the ROC curve, averaged over terms",
}


def aspect_control(tab: Tab, dataset: Dataset) -> str | None:
    view, aspects = tab.view, list(dataset.benchmarks())
    aspect = ASPECT_CODES.get(str(view.aspect).lower(), view.aspect)
    if aspects and aspect not in (None, *aspects):
        tab.notices.append(f"No scored target has annotations in '{shorten(str(aspect))}'.")
    aspect = aspect if aspect in aspects else next(iter(aspects), None)
    if aspect and len(dataset.aspects()) > 1:
        view.aspect, labels = aspect, {name: controls.aspect_label(name) for name in aspects}
        inputs.segments(
            "GO aspect", labels, aspect, partial(view.open_target, view.target), label_visibility="collapsed"
        )
    return aspect


def worked_out(tab: Tab, dataset: Dataset, key: Hashable, aspect: str, kind: str, work: Callable[[Progress], T]) -> T:
    """Like `result_of`, with a progress bar."""
    bar, words = st.empty(), f"{kind.capitalize()} on all targets…"
    with bar, st.spinner(words):
        result = result_of(tab, dataset, key, aspect, kind, lambda: work(partial(bar.progress, text=words)))
    bar.empty()
    return result


def show_command(tab: Tab, dataset: Dataset, name: str, aspect: str, flags: Iterable[tuple[str, Any]]) -> None:
    view, origin, flags = tab.view, dataset.origin, list(flags)
    code = next((code for code, each in ASPECT_CODES.items() if each == aspect), view.aspect)
    flags += [("aspect", code), ("missing", None if view.missing == "fill" else view.missing)]
    flags += [("thresholds", origin.thresholds)] * any(f"={GIVEN}" in str(value) for _, value in flags)
    st.markdown("**To repeat this**")
    st.code(origin.command(name, flags), "shell", wrap_lines=True)
    st.caption(plain(f"{origin.note} {credit(dataset.ontology)} {dataset.note}"))


def show(tab: Tab, dataset: Dataset, aspect: str) -> None:
    from dagviz.drawing import gain_charts  # Plotly is slow to import, and the first page does not need it

    view, methods = tab.view, tuple(dict.fromkeys(map(str, tab.view.variants)))
    work = partial(compared, dataset.study(view.missing), methods, MAX, aspect)
    (result,), usual = worked_out(tab, dataset, (aspect, methods, view.missing), aspect, "comparing", work)
    if view.baseline not in (None, *result.rows):
        tab.notices.append(f"'{shorten(str(view.baseline))}' is not compared here, so the baseline is Max.")
    view.baseline = view.baseline if view.baseline in result.rows and view.baseline != usual else None
    baseline, titles = view.baseline or usual, {name: title(result, name) for name in result.rows}
    tried = tab.remembered.setdefault(f"tried on {dataset.identity}", set())
    tried |= {(name, view.missing) for name in contenders(result, usual)}

    for upload in uploads_of(tab).files.values():
        if isinstance(upload.result, DagvizError):
            tab.notices.append(f"{upload.slot.name} could not be read, and is left out. “Your data” says why.")
    sentence, figures = verdict(result, baseline)
    st.subheader(plain(sentence), anchor=False)
    st.markdown(
        "  \n".join(
            [plain(figures), *(f":material/warning: {plain(x)}" for x in cautions(result, baseline, len(tried)))]
        )
    )
    table, others = result.table(baseline), {name: words for name, words in titles.items() if name != baseline}
    chart(
        gain_charts.gains(table, others, contenders(result, baseline)),
        f"Gains over {titles[baseline]}, with 95% intervals",
    )
    show_findings(result.findings)
    with controls.row():
        st.markdown("Measure gains against", width="content")
        change = partial(setattr, view, "baseline")
        inputs.select("Measure gains against", titles, baseline, change, label_visibility="collapsed", width=260)
        inputs.download("All gains and intervals", table_file(table, table_name("comparison")), type="tertiary")
    left, right = st.columns(2, gap="medium")
    with left:
        _values(result, titles)
    with right:
        curves = {titles[name]: row.curve for name, row in result.rows.items()}
        chart(gain_charts.precision_recall(curves), "Precision and recall; a marker sits on each Fmax")
    _sources(tab, dataset, result, baseline, others)
    origin = dataset.origin
    flags: list[tuple[str, Any]] = [("method", each) for each in methods]
    flags += [*(("predictor", each) for each in origin.predictors), ("baseline", view.baseline)]
    show_command(tab, dataset, "compare", aspect, [*flags, ("targets", "scored"), ("ia", origin.ia or COUNTED)])


def _values(result: Comparison, titles: Mapping[str, str]) -> None:
    rows = [
        {"scores": titles[name]} | {MEASURES[measure]: values[0] for measure, values in row.measures.items()}
        for name, row in result.rows.items()
    ]
    decimals = {label: 2 if key == "smin" else 4 for key, label in MEASURES.items()}
    hints = {label: MEANINGS[key] for key, label in MEASURES.items()}
    show_table(pd.DataFrame(rows), "Accuracy", "**The measures**", decimals=decimals, hints=hints)
    st.caption(
        "Max is the one to beat, since CAFA applies it to every submission. Term frequency gives each term its share "
        f"of the other targets. Roots and edits are left out. "
        f"AUPRC and AUROC are means over {plural(result.terms, 'term')}. "
        f"An interval comes from {RESAMPLES:,} resamples of the targets, the same for both sides."
    )


def _sources(tab: Tab, dataset: Dataset, result: Comparison, baseline: str, titles: Mapping[str, str]) -> None:
    from dagviz.drawing import gain_charts

    name = tab.remembered.get("source of gain", "")
    name = name if name in titles else contenders(result, baseline)[0]
    with controls.row():
        st.subheader("Where the gain comes from", anchor=False, width="content")
        change = partial(tab.remembered.__setitem__, "source of gain")
        inputs.select("Whose gain", titles, name, change, label_visibility="collapsed", width=260)
    st.caption("Each side is at the threshold of its own Fmax. The bars of a chart add up to the gain.")
    ours, theirs = result.rows[name].shares, result.rows[baseline].shares
    splits = {
        "By level": (shares.by_level, "level of the term"),
        "By term frequency": (shares.by_frequency, "share of the targets that have the term"),
    }
    for column, (heading, (split, axis)) in zip(st.columns(2, gap="medium"), splits.items(), strict=True):
        with column:
            table = split(ours, theirs, result.benchmark)
            chart(gain_charts.sources(table, axis), heading, table.rename_axis(axis).reset_index())

    def open_row(target: str) -> None:
        if tab.view.source == source:
            tab.open_target(target, result.aspect)
            tab.view.tab = "differ"
            tab.give_cue(-1, scroll=True)

    drawable = result.rows[name].predictor == dataset.flat.source  # the graph is of the first predictor
    source, targets = tab.view.source, result.benchmark.labels.targets
    frame = pd.DataFrame({"target": targets, "F-score": ours.f, "baseline’s": theirs.f, "change": ours.f - theirs.f})
    ends = {"Most helped": frame[frame.change > 0].nlargest(LISTED, "change")}
    ends["Most hurt"] = frame[frame.change < 0].nsmallest(LISTED, "change")
    for column, (heading, some), sign in zip(st.columns(2, gap="medium"), ends.items(), (1, -1), strict=True):
        with column:
            if count := int((sign * frame.change > 0).sum()):
                show_table(some, heading, f"**{heading}**, of {count:,}", open_row if drawable else None)
            else:
                st.markdown(f"**{heading}**: none")

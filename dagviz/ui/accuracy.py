"""The parts of Compare that need known annotations: which variant predicts better, and tuning."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dagviz.analysis.evaluation import RESAMPLES
from dagviz.analysis.tuning import GRID, PARAMETERS, Tuning, cross_validate
from dagviz.methods.recipe import Recipe
from dagviz.methods.variant import BOTTOM_UP_METHODS
from dagviz.model.errors import plural
from dagviz.model.hierarchy import ONE_DAG
from dagviz.ui import session
from dagviz.ui.dataset import Dataset
from dagviz.ui.tables import chart, show_table
from dagviz.ui.text import plain

MEASURES = {
    "fmax": ("Fmax", "The best F-score over all thresholds, averaged over targets. Higher is better."),
    "threshold": ("at threshold", "Where Fmax is reached"),
    "coverage": ("coverage", "The share of targets with at least one call at that threshold"),
    "smin": ("Smin", "Missed and mistaken information, in bits, at the best threshold. Lower is better."),
    "auprc": ("AUPRC", "Average precision, averaged over terms. Higher is better."),
    "auroc": ("AUROC", "The area under the ROC curve, averaged over terms. Higher is better."),
}
TUNED = {
    "threshold": "Threshold t",
    "weight": "Weight w",
    "tau": "Share τ of the children, on descendants",
    "fmax": "A threshold per term, for the best F-score",
    "percentile:10": "A threshold per term, the 10th percentile of its positives",
    "percentile:50": "A threshold per term, the median of its positives",
}


def _can_judge(dataset: Dataset, aspect: str) -> bool:
    if aspect in dataset.benchmarks():
        return True
    lack = "No target has a known annotation in this aspect." if dataset.truth else "This needs known annotations."
    st.info(f"{lack} The human proteins and the disease genes have them; your own go in under “Your data”.")
    return False


def _where(aspect: str) -> str:
    return "" if aspect == ONE_DAG else f" in {aspect.replace('_', ' ')}"


def verdict(gain: float, low: float, high: float) -> str:
    word = "better" if low > 0 else "worse" if high < 0 else "no clear difference"
    return f"{gain:+.4f} ({low:+.4f} to {high:+.4f}): {word}"


def evaluation(dataset: Dataset, aspect: str, names: Sequence[str]) -> None:
    from dagviz.drawing import charts  # Plotly is slow to import, and the first page does not need it

    view = session.view()
    with st.spinner("Correcting and judging all targets…"):
        if not _can_judge(dataset, aspect):
            return
        results = {"flat": dataset.judged(aspect, None, "fill")}
        results |= {
            name: dataset.judged(aspect, recipe, view.missing)
            for name, recipe in zip(names, view.variants, strict=True)
        }
    flat = results["flat"][1]
    rows = [
        {"scores": name}
        | {label: each[key] for key, (label, _) in MEASURES.items()}
        | {
            "Fmax against flat (95% interval)": verdict(each["fmax"] - flat["fmax"], each["low"], each["high"])
            if "low" in each
            else ""
        }
        for name, (_, each) in results.items()
    ]
    heading = f"On the **{plural(int(flat['targets']), 'target')}** of this file that have annotations{_where(aspect)}."
    digits = {"threshold": "%.2f", "coverage": "%.3f", "smin": "%.2f"}
    columns = {
        label: st.column_config.NumberColumn(help=words, format=digits.get(key, "%.4f"))
        for key, (label, words) in MEASURES.items()
    }
    show_table(pd.DataFrame(rows), "Accuracy", heading, columns=columns)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        chart(
            charts.precision_recall({name: curves for name, (curves, _) in results.items()}),
            "Precision and recall; a marker sits on each Fmax",
        )
    right.markdown(
        f"- Roots and edits are left out. AUPRC and AUROC are means over {plural(int(flat['terms']), 'term')}.\n"
        f"- The interval comes from {RESAMPLES:,} resamples of the targets, shared by flat and the variant.\n"
        "- Fitted thresholds come from other targets than the ones that they are judged on.\n"
        "- Trying parameters until this table looks best flatters the winner. “Tuning” gives a fair figure."
    )


def tuning(dataset: Dataset, aspect: str) -> None:
    view = session.view()
    if not _can_judge(dataset, aspect):
        return
    recipes = list(dict.fromkeys(each for each in view.variants if each.method in BOTTOM_UP_METHODS)) or [Recipe()]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        recipe = st.selectbox("Variant", recipes, format_func=lambda each: each.name)
        what = st.selectbox("What to choose", TUNED, index=1, format_func=TUNED.__getitem__)
        count = st.number_input("Folds", 2, 10, 5, width=120, required=True)
        seed = st.number_input("Seed", 0, 10**6, 0, width=120, required=True)
        start = st.button("Cross-validate", type="primary")
    key = (dataset.identity, aspect, recipe, what, view.missing, count, seed)
    if start:
        bar = st.progress(0.0, "Cross-validating…")
        result = cross_validate(
            dataset.flat,
            dataset.benchmarks()[aspect],
            recipe,
            what,
            view.missing,
            count,
            seed,
            lambda done: bar.progress(done, "Cross-validating…"),
        )
        st.session_state.tuned = key, result
        bar.empty()
    tuned_key, result = st.session_state.get("tuned", (None, None))
    if tuned_key == key:
        _show_tuning(result, recipe, what, aspect)
    else:
        st.caption(
            "The targets are dealt into folds. Each fold is judged under a choice that was made on the others: "
            f"the value among {GRID[0]:g}, {GRID[1]:g}, …, {GRID[-1]:g} with the best Fmax, or thresholds fitted there."
        )


def _show_tuning(result: Tuning, recipe: Recipe, what: str, aspect: str) -> None:
    heading = (
        f"Fmax on held-out targets{_where(aspect)}: **{result.tuned:.4f}** for tuned {plain(recipe.name)}, and "
        f"{result.flat:.4f} for flat. The difference, with its 95% interval, is "
        f"{verdict(result.tuned - result.flat, *result.interval)}."
    )
    chosen = f"{PARAMETERS.get(what)} chosen on the other folds"
    frame = pd.DataFrame(result.folds).set_axis(["held-out targets", chosen, "flat Fmax", "tuned Fmax"], axis=1)
    frame.insert(0, "fold", range(1, len(frame) + 1))
    show_table(frame.dropna(axis=1), "Folds", heading, columns={chosen: st.column_config.NumberColumn(format="%.1f")})

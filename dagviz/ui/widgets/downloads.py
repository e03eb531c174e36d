"""The menu that offers corrected scores, of one target or of all."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import streamlit as st

from dagviz.formats.bundled import RELEASES
from dagviz.formats.output.writing import corrected_text
from dagviz.methods.folds import VariantByTarget, result_terms
from dagviz.model.errors import plural
from dagviz.model.scores import Scores
from dagviz.ui.state.open_case import OpenCase, edits_in_every_aspect
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.tables import table_name
from dagviz.view.dataset import Dataset
from dagviz.view.files import Download

PIECE = 30_000  # scores; between two pieces, a download gives way to clicks
FORMS = {
    "table": "Table, with names and flat scores",
    "cafa": "Long: target, term, score",
    "submission": "CAFA submission: rounded, and up to 1,500 terms",
    "wide": "Wide: targets × terms",
}


def download_menu(tab: Tab, dataset: Dataset, opened: OpenCase | None = None) -> None:
    by_target, method = dataset.by_target(tab.view.variant, tab.view.missing), str(tab.view.variant)
    edits = edits_in_every_aspect(tab, dataset, opened.case.target) if opened else {}

    def text(flat: Scores, by_target: VariantByTarget) -> Iterable[bytes]:
        return corrected_text(dataset.ontology, by_target.pieces(flat, PIECE), form, result_terms(flat))

    with st.popover("Corrected scores", icon=":material/download:", key="downloads"):
        forms = [form for form in FORMS if form != "submission" or dataset.ontology.index.prefix in RELEASES]
        form = st.radio("Form", forms, format_func=FORMS.__getitem__, key="form")
        if opened:
            file = Download(
                table_name(opened.case.target, method, form, *(["edited"] if edits else [])),
                lambda: text(
                    _edited(dataset.flat.take([opened.row]), edits),
                    VariantByTarget((by_target.variant_of(opened.row),)),
                ),
            )
            inputs.download(
                f"This {dataset.noun}, with your edits" if edits else f"This {dataset.noun}", file, "one target"
            )
        if len(dataset.flat.targets) > 1 or not opened:
            label = f"All {plural(len(dataset.flat.targets), dataset.noun)}" + (", without edits" if edits else "")
            file = Download(table_name("corrected", method, form), lambda: text(dataset.flat, by_target))
            inputs.download(label, file, "all targets")


def _edited(target: Scores, edits: Mapping[str, float]) -> Scores:
    scores, position = (
        dict(zip(target.terms.tolist(), target.values.tolist(), strict=True)),
        target.ontology.index.position,
    )
    scores |= {position[term]: score for term, score in edits.items() if term in position}
    terms, values = zip(*sorted(scores.items()), strict=True)
    return replace(target, start=np.array([0, len(terms)]), terms=np.array(terms, np.int32), values=np.array(values))

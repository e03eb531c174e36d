"""The controls that choose methods and their parameters. They are drawn by web/controls/variants.js."""

from typing import Any

from dagviz.analysis.study import as_yours
from dagviz.drawing.graph.picture import SIZES
from dagviz.formats.releases import bundled_go
from dagviz.methods.column import UNCORRECTED
from dagviz.methods.folds import FOLDS
from dagviz.methods.presets import PRESETS
from dagviz.methods.variant import BOTTOM_UP_METHODS, METHOD_NAMES
from dagviz.story.glossary import METHODS, method_in_words
from dagviz.ui.widgets.components import component
from dagviz.view.columns import name_of
from dagviz.view.dataset import Dataset
from dagviz.view.origin import Origin
from dagviz.view.view import View

MAIN_METHODS = ("htd", "tpr", "iso-tpr")


def method_controls(view: View, dataset: Dataset | None) -> None:
    """Show the methods' buttons and their menu of parameters or, on Compare, a menu for each panel."""
    variants = [each.variant for each in view.columns if each.variant]
    rules = {str(each.threshold) for each in variants if each.fitted} if dataset and dataset.truth else set()
    origin = dataset.origin if dataset else Origin()
    data = {
        "isCompare": view.page == "compare",
        "variants": [str(each) for each in view.columns],
        "names": [name_of(dataset, each.renamed(origin.named)) for each in view.columns],
        "most": max(SIZES),
        "methods": [_method(each) for each in (*METHOD_NAMES, UNCORRECTED)],
        "presets": [{"name": name, "variant": str(each)} for name, each in PRESETS.items()],
        "predictors": {origin.in_link(x): x for x in (dataset.name, *dataset.predictors)} if dataset else {},
        "results": {origin.in_link(x): as_yours(x) for x in dataset.results} if dataset else {},
        "relations": ",".join(dataset.ontology.relations) if dataset and bundled_go(dataset.ontology) else None,
        "canFit": bool(dataset and dataset.truth),
        "hasThresholds": bool(dataset and dataset.thresholds),
        "onFitting": {rule: _on_fitting(dataset, rule) for rule in rules if dataset},
    }
    component("variants", "variants", data, width="content")


def _method(method: str) -> dict[str, Any]:
    facts = {"method": method, "isBaseline": method not in MAIN_METHODS, "bottomUp": method in BOTTOM_UP_METHODS}
    if method == UNCORRECTED:
        return facts | {"name": "None", "fullName": "", "summary": "The flat scores, with no correction."}
    name = METHOD_NAMES[method]
    return facts | {"name": name, "fullName": METHODS[method].full_name, "summary": method_in_words(method, name)}


def _on_fitting(dataset: Dataset, rule: str) -> str:
    words = f"Fitted in {FOLDS} folds: a {dataset.noun}’s thresholds come from the other folds’ annotations."
    return " ".join([words, *map(str, dataset.fitter().fitted(rule)[0][0].findings)])

"""The controls that choose methods and their parameters. They are drawn by web/controls/variants.js."""

from dagviz.analysis.study import as_yours
from dagviz.drawing.graph.picture import SIZES
from dagviz.formats.releases import bundled_go
from dagviz.methods.folds import FOLDS
from dagviz.ui.widgets.components import component
from dagviz.view.dataset import Dataset
from dagviz.view.method_list import method_list
from dagviz.view.view import View


def method_controls(view: View, dataset: Dataset) -> None:
    """Show the methods' buttons and their menu of parameters or, on Compare, a menu for each panel."""
    variants = [each.variant for each in view.columns if each.variant]
    rules = {str(each.threshold) for each in variants if each.fitted} if dataset.truth else set()
    origin = dataset.origin
    data = {
        "isCompare": view.page == "compare",
        "variants": [str(each) for each in view.columns],
        "most": max(SIZES),
        **method_list(),
        "predictors": {origin.in_link(x): x for x in (dataset.name, *dataset.predictors)},
        "results": {origin.in_link(x): as_yours(x) for x in dataset.results},
        "relations": ",".join(dataset.ontology.relations) if bundled_go(dataset.ontology) else None,
        "canFit": bool(dataset.truth),
        "hasThresholds": bool(dataset.thresholds),
        "onFitting": {rule: _on_fitting(dataset, rule) for rule in rules},
    }
    component("variants", "panels" if view.page == "compare" else "variants", data, width="content")


def _on_fitting(dataset: Dataset, rule: str) -> str:
    words = f"Fitted in {FOLDS} folds: a {dataset.noun}’s thresholds come from the other folds’ annotations."
    return " ".join([words, *map(str, dataset.fitter().fitted(rule)[0][0].findings)])

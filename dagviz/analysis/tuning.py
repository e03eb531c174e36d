"""Choosing a parameter by cross-validation. Each target is judged under a choice that it had no part in."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dagviz.analysis.evaluation import Benchmark, Curves, gain_interval
from dagviz.methods.plan import FOLDS, Plan, folds, out_of_fold
from dagviz.methods.recipe import Recipe
from dagviz.model.arrays import Indices
from dagviz.model.errors import DagvizError
from dagviz.model.scores import Scores

GRID = tuple(k / 10 for k in range(11))
PARAMETERS = {"threshold": "t", "weight": "w", "tau": "τ"}


class Fold(NamedTuple):
    targets: int
    chosen: float | None  # on the other folds; None for per-term thresholds
    flat: float  # Fmax, on this fold
    tuned: float


class Gain(NamedTuple):
    """Of the tuned variant over something else, in Fmax, with its 95% interval."""

    other: float
    difference: float
    low: float
    high: float


class Tuning(NamedTuple):
    folds: list[Fold]
    fmax: float  # over all folds' held-out targets together
    over_flat: Gain
    over_untuned: Gain
    best: float | None  # chosen on all targets, for use on new ones. It has no score, for want of held-out ones.


def untuned(recipe: Recipe) -> Recipe:
    """The recipe as it stands, or threshold-free if its thresholds need data."""
    return replace(recipe, threshold=None) if isinstance(recipe.threshold, str) else recipe


def varying(recipe: Recipe, parameter: str, word: str) -> str:
    """The recipe's name, with a word in the place of one parameter's value."""
    symbol = PARAMETERS[parameter]
    return with_parameter(recipe, parameter, 1).name.replace(f"{symbol} = 1", f"{symbol} {word}")


def with_parameter(recipe: Recipe, parameter: str, value: float) -> Recipe:
    """The nearest recipe that has this parameter: weight and τ exclude each other, and τ needs descendants."""
    if parameter == "tau":
        return replace(recipe, tau=value, weight=None, evidence="descendants")
    return replace(recipe, weight=value, tau=None) if parameter == "weight" else replace(recipe, threshold=value)


def cross_validate(
    flat: Scores,
    benchmark: Benchmark,
    recipe: Recipe,
    what: str,
    missing: str = "fill",
    count: int = FOLDS,
    seed: int = 0,
    progress: Callable[[float], object] = lambda done: None,
) -> Tuning:
    """`what` is a key of PARAMETERS, or a rule for per-term thresholds. The benchmark has no unscored targets."""
    ours = flat.take(benchmark.rows.astype(np.int64))
    ours = ours.where(ours.ontology.dag[ours.terms] == benchmark.dag)
    local = replace(benchmark, rows=np.arange(len(ours.targets), dtype=np.int32))
    fold = folds(ours, local.labels, count, seed)

    def curves(plan: Plan) -> Curves:
        return local.curves(local.scores_of(plan.corrected(ours)))

    if what in PARAMETERS:
        if what != "threshold" and isinstance(recipe.threshold, str):
            raise DagvizError(f"{PARAMETERS[what]} is tuned with one threshold or none, not with one per term.")
        tried = []
        for value in GRID:
            tried.append(curves(Plan((with_parameter(recipe, what, value).variant(missing),))))
            progress(len(tried) / len(GRID))
        best = [int(np.argmax([each.take(fold != k).fmax for each in tried])) for k in range(count)]
        chosen: list[float | None] = [GRID[place] for place in best]
        held_out = _assembled([tried[place] for place in best], fold)
        overall = GRID[int(np.argmax([each.fmax for each in tried]))]
    else:
        variants = []
        for thresholds in out_of_fold(ours, local.labels, what, fold):
            variants.append(replace(recipe, threshold=what).variant(missing, thresholds))
            progress(len(variants) / count)
        chosen, overall, held_out = [None] * count, None, curves(Plan(tuple(variants), fold))

    baseline = local.curves(local.scores_of(ours))
    rows = [
        Fold(int((fold == k).sum()), chosen[k], baseline.take(fold == k).fmax, held_out.take(fold == k).fmax)
        for k in range(count)
    ]
    over_flat, over_untuned = (
        Gain(other.fmax, held_out.fmax - other.fmax, *gain_interval(held_out, other, seed))
        for other in (baseline, curves(Plan((untuned(recipe).variant(missing),))))
    )
    return Tuning(rows, held_out.fmax, over_flat, over_untuned, overall)


def _assembled(by_fold: list[Curves], fold: Indices) -> Curves:
    """Each target's rows, from the curves of its own fold."""
    return Curves(*(np.array(matrices)[fold, np.arange(len(fold))] for matrices in zip(*by_fold, strict=True)))

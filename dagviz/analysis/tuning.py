"""Choosing a parameter by cross-validation. Each target is judged under a choice that it had no part in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from dagviz.analysis.curves import Curves
from dagviz.analysis.evaluation import Benchmark, with_notes
from dagviz.analysis.resampling import Gain, gain, resamples
from dagviz.analysis.study import Progress, Study
from dagviz.methods.evidence import evidence_note
from dagviz.methods.folds import VariantByTarget, folds, out_of_fold
from dagviz.methods.variant import Variant, is_rule
from dagviz.model.arrays import Indices
from dagviz.model.errors import DagvizError, unknown

GRID = tuple(k / 10 for k in range(11))
PARAMETERS = {"threshold": "t", "weight": "w", "tau": "τ"}


class FoldResult(NamedTuple):
    targets: int
    chosen: float | None  # on the other folds; None for per-term thresholds
    baseline: float  # Fmax, on this fold
    tuned: float


class Tuning(NamedTuple):
    answer: Variant  # chosen on all targets, for use on new ones. It has no score, for want of held-out ones.
    folds: list[FoldResult]
    fmax: float  # over all folds' held-out targets together
    gains: dict[str, Gain]  # in that, over each baseline
    notes: list[str]  # on the evidence that counts


def untuned(variant: Variant) -> Variant:
    """The variant as it stands, or threshold-free if its thresholds need data."""
    return replace(variant, threshold=None) if isinstance(variant.threshold, str) else variant


def varying(variant: Variant, parameter: str, word: str) -> str:
    """The variant's name, with a word in the place of one parameter's value."""
    symbol = PARAMETERS[parameter]
    return with_parameter(variant, parameter, 1).name.replace(f"{symbol} = 1", f"{symbol} {word}")


def with_parameter(variant: Variant, parameter: str, value: float) -> Variant:
    """The nearest variant that has this parameter: weight and τ exclude each other, and τ needs descendants."""
    if parameter == "tau":
        return replace(variant, tau=value, weight=None, evidence="descendants")
    return replace(variant, weight=value, tau=None) if parameter == "weight" else replace(variant, threshold=value)


def cross_validate(
    study: Study,
    benchmark: Benchmark,
    variant: Variant,
    what: str,
    baselines: Sequence[str],
    count: int,
    progress: Progress,
) -> Tuning:
    """`what` is a key of PARAMETERS, or a rule for per-term thresholds. The benchmark has no unscored targets."""
    scores, labels = study.corrector(study.flat, benchmark), benchmark.labels
    fold = folds(labels, labels, count, study.seed)
    if what in PARAMETERS:
        if what != "threshold" and variant.fitted:
            raise DagvizError(f"{PARAMETERS[what]} is not tuned together with fitted thresholds.")
        tried = []
        for value in GRID:
            tried.append(benchmark.curves(scores(str(with_parameter(variant, what, value)))))
            progress(len(tried) / len(GRID))
        best = [int(np.argmax([each.take(fold != k).fmax for each in tried])) for k in range(count)]
        chosen: list[float | None] = [GRID[place] for place in best]
        held_out = _assembled([tried[place] for place in best], fold)
        answer = with_parameter(variant, what, GRID[int(np.argmax([each.fmax for each in tried]))])
    elif isinstance(what, str) and is_rule(what):
        answer, by_fold = replace(variant, threshold=what), []
        ours = study.flat.in_dag(benchmark.dag).aligned(benchmark.rows, labels.targets)
        for thresholds in out_of_fold(ours, labels, what, fold):
            by_fold.append(replace(answer, missing=study.missing).given(thresholds))
            progress(len(by_fold) / count)
        fixed = VariantByTarget(tuple(by_fold), fold).corrected(ours)
        chosen, held_out = [None] * count, benchmark.curves(fixed)
    else:
        raise unknown(str(what), "a parameter to tune", [*PARAMETERS, "fmax", "percentile:K"])

    others = {name: benchmark.curves(scores(name)) for name in baselines}
    rows = [
        FoldResult(int(own.sum()), value, others[baselines[0]].take(own).fmax, held_out.take(own).fmax)
        for value, own in zip(chosen, (fold == k for k in range(count)), strict=True)
    ]
    drawn = resamples(labels.targets, study.seed, study.resamples)
    tuned, *rest = (each.f_scores(drawn).max(axis=1) for each in (held_out, *others.values()))
    gains = {name: gain(tuned, each) for name, each in zip(others, rest, strict=True)}
    return Tuning(answer, rows, held_out.fmax, gains, evidence_note(labels))


def tuning_table(results: Mapping[str, Tuning], baseline: str) -> pd.DataFrame:
    rows = [
        (
            aspect,
            str(each.answer),
            each.fmax,
            *each.gains[baseline],
            sum(fold.targets for fold in each.folds),
            " ".join(f"{fold.chosen:g}" for fold in each.folds if fold.chosen is not None),
        )
        for aspect, each in results.items()
    ]
    table = pd.DataFrame(rows, columns=["aspect", "method", "fmax", *Gain._fields, "targets", "by_fold"])
    return with_notes(table, {aspect: each.notes for aspect, each in results.items()})


def _assembled(by_fold: list[Curves], fold: Indices) -> Curves:
    """Each target's rows, from the curves of its own fold."""
    return Curves(*(np.array(matrices)[fold, np.arange(len(fold))] for matrices in zip(*by_fold, strict=True)))

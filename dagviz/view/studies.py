"""Comparing and tuning on all targets. The page's result and the command that repeats it come from one description."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from dagviz.analysis.comparison import Comparison
from dagviz.analysis.information import COUNTED
from dagviz.analysis.study import MAX, Progress
from dagviz.analysis.tuning import PARAMETERS, Tuning, untuned
from dagviz.api.studies import compared, tuned
from dagviz.methods.column import Column
from dagviz.methods.variant import BOTTOM_UP_METHODS, GIVEN, Variant
from dagviz.model.errors import DagvizError
from dagviz.model.scores import Scores
from dagviz.story.trace import ASPECT_CODES
from dagviz.story.verdict import contenders
from dagviz.view.origin import Origin
from dagviz.view.shown import Shown


def aspect_of(shown: Shown) -> str:
    if not (aspects := shown.dataset.benchmarks()):
        raise DagvizError("To judge a method, dagviz needs annotations that are known to be true.")
    return shown.view.aspect or next(iter(aspects))


class Compared(NamedTuple):
    result: Comparison
    baseline: str
    gainer: str  # the row whose gain is broken down
    command: str


def comparison_of(shown: Shown, progress: Progress | None = None) -> Compared:
    """Compare the panels' methods on every predictor, in the command's order, and the finished results."""
    view, dataset, aspect, origin = shown.view, shown.first, aspect_of(shown), shown.first.origin
    methods = tuple(dict.fromkeys(str(each.variant) for each in shown.columns if each.variant)) or (MAX,)
    study = replace(dataset.study(view.missing, view.targets), cutoff=view.cutoff)
    named: dict[str, str | Scores] = {**{each: each for each in methods}, **dataset.results}
    work = partial(compared, study, named, MAX, aspect, progress)
    key = aspect, methods, view.missing, study.targets, view.cutoff
    (result,), usual = shown.runner(dataset, key, aspect, "comparing", work)
    baseline, gainer = (origin.named(each) for each in (view.baseline, view.gain))
    baseline = baseline if baseline and baseline in result.rows else result.row_of(shown.dataset.name, MAX)
    gainer = gainer if gainer and gainer in result.rows and gainer != baseline else contenders(result, baseline)[0]
    flags: list[tuple[str, Any]] = [("method", each) for each in methods]
    flags += [*(("predictor", each) for each in origin.predictors), *(("result", each) for each in origin.results)]
    flags += [("baseline", None if baseline == usual else baseline), ("targets", view.targets or dataset.targets)]
    command = _command(shown, origin, "compare", [*flags, ("ia", origin.ia or COUNTED), ("cutoff", view.cutoff)])
    return Compared(result, baseline, gainer, command)


def row_in_link(shown: Shown, result: Comparison, name: str) -> str:
    """Return a row's name as a link has it, where a predictor or a result goes with its file's digest."""
    row, in_link = result.rows[name], shown.first.origin.in_link
    if row.built_in is None:
        return str(in_link(name))
    return name if name == row.name else f"{in_link(row.predictor)}: {row.name}"


def tunable(shown: Shown) -> dict[int, Column]:
    """Return the panels that have parameters, by their numbers."""
    panels = {
        k: each for k, each in enumerate(shown.columns, 1) if each.variant and each.variant.method in BOTTOM_UP_METHODS
    }
    return panels or {1: Column(Variant())}


class Tuned(NamedTuple):
    result: Tuning
    variant: Variant
    predictor: str
    command: str


def tuning_of(shown: Shown, progress: Progress | None = None) -> Tuned:
    """Tune one panel's method, on that panel's predictor."""
    view, aspect, panels = shown.view, aspect_of(shown), tunable(shown)
    column = panels.get(view.panel or 0) or next(iter(panels.values()))
    variant, dataset = column.variant or Variant(), shown.first.of(column.predictor or shown.dataset.name)
    flags = {"method": variant, "parameter": view.tune, "folds": view.folds, "seed": view.fold_seed}
    study = replace(dataset.study(view.missing, "scored"), seed=view.fold_seed)
    work = partial(tuned, study, str(variant), view.tune, [MAX, str(untuned(variant))], aspect, view.folds, progress)
    kind = "tuning" if view.tune in PARAMETERS else "fitting thresholds"
    results = shown.runner(dataset, (aspect, view.missing, *flags.values()), aspect, kind, work)
    origin = dataset.origin.with_scores_of(dataset.name, dataset is shown.first)
    return Tuned(results[aspect], variant, dataset.name, _command(shown, origin, "tune", flags.items()))


def _command(shown: Shown, origin: Origin, name: str, flags: Iterable[tuple[str, Any]]) -> str:
    view, flags = shown.view, list(flags)
    code = next((code for code, each in ASPECT_CODES.items() if each == aspect_of(shown)), view.aspect)
    flags += [("aspect", code), ("missing", None if view.missing == "fill" else view.missing)]
    if any(f"={GIVEN}" in str(value) for _, value in flags):
        flags.append(("thresholds", origin.thresholds))
    return origin.command(name, flags)

"""The calls that a view asks for, from all of its predictors, and how far a target's review has come."""

import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from dagviz.analysis.calls import is_called
from dagviz.analysis.flags import is_too_general
from dagviz.analysis.known import known_of
from dagviz.formats.releases import newest
from dagviz.methods.variant import METHOD_NAMES
from dagviz.methods.wording import number
from dagviz.model.hierarchy import DEFAULT_RELATIONS
from dagviz.model.scores import STRICT
from dagviz.model.verdicts import REJECTED, UNDECIDED, Verdict, newest_per_call
from dagviz.story.call_list import CallList
from dagviz.story.predictions import CORRECTED, Predictor, predictions_of
from dagviz.story.reasons import reason
from dagviz.view.dataset import Dataset
from dagviz.view.links import Change, change
from dagviz.view.shown import Shown

VerdictsOf = Callable[[str], Sequence[Verdict]]  # gives a target's
TOP_CALLS = 3


def call_list_of(shown: Shown, row: int) -> CallList:
    """Return the list for a row of `Dataset.all_targets`.

    What-if edits are left out, because a verdict is on what the predictors said.
    """
    view, data, targets = shown.view, shown.first, shown.first.all_targets()
    names, labels, predictors = list(data.predictors), data.all_labels(), []
    for name, scores, own_row in zip(names, targets.aligned([row]), targets.rows[:, row].tolist(), strict=True):
        variant = data.of(name).by_target(view.variant, view.missing).variant_of(max(own_row, 0))
        predictors.append(Predictor(name, scores, variant, shown.own_cutoffs.get(name, view.cutoff)))
    return CallList(
        targets.names(row),
        names,
        next(predictions_of(predictors)),
        np.array([name in shown.own_cutoffs for name in names]),
        view.agreed,
        [aspect for name in names for aspect in data.of(name).aspects()],
        known_of(labels, row),
        newest(data.ontology),
        data.theme_finder(),
    )


def open_calls(shown: Shown) -> CallList:
    row = shown.first.all_targets().scored[shown.target]
    return shown.first.call_lists.get(shown.view.drawn, lambda: call_list_of(shown, row))


def sources_of(data: Dataset) -> list[str]:
    """Return how a verdict names each predictor: by its file, and among several by its short name too."""
    every = data.predictors.items()
    return [x.source if len(every) == 1 or name == x.source else f"{name} ({x.source})" for name, x in every]


def circumstances(shown: Shown) -> dict[str, str]:
    """Return what a verdict that is given now records of how its call came about."""
    view, ontology = shown.view, shown.first.ontology
    method = str(view.variant) + (f",missing={view.missing}" if view.missing != "fill" else "")
    if ontology.is_go and ontology.relations != DEFAULT_RELATIONS:
        method += f",relations={'+'.join(ontology.relations)}"
    return {"method": method, "ontology": ontology.source, "release": ontology.release or ""}


def judged_otherwise(verdicts: Sequence[Verdict], shown: Shown, calls: CallList | None) -> Mapping[str, str]:
    """Return for each verdict's call what it was judged under, if that is not what is shown now."""
    now, notes = circumstances(shown), dict.fromkeys((each.call for each in verdicts), "")
    files = [rf"(^|; | \(){re.escape(each.source)}($|; |\))" for each in shown.first.predictors.values()]
    for each in verdicts:
        other = {name for name in ("method", "release") if getattr(each, name) != now[name]}
        named = [k for k, file in enumerate(files) if re.search(file, each.source)]
        is_from_elsewhere, has_moved = bool(each.source and not named), calls is None
        if calls and each.score is not None and (column := calls.predictions.column(each.call)) is not None:
            scores = calls.predictions.own[named, CORRECTED, column]
            has_moved = np.any(scores >= 0).item() and np.all(np.abs(scores - each.score) > STRICT).item()
        if other or is_from_elsewhere or has_moved:
            method, comma, parameters = each.method.partition(",")
            words = f"Judged under {METHOD_NAMES.get(method, method)}{comma}{parameters}"
            words += "" if each.score is None else f" at a corrected score of {number(each.score)}"
            words += f", from {each.source}" if is_from_elsewhere else ""
            notes[each.call] = words + (f", in release {each.release}" if "release" in other else "") + "."
    return notes


def open_in_explore(shown: Shown, term: str) -> Change:
    """Open Explore on a call, for its surest predictor, with its explanation and the terms that moved it."""
    calls, data = open_calls(shown), shown.first
    if (column := calls.predictions.column(term)) is None:
        return {}
    k = calls.predictions.surest(np.array([column])).item()
    trace, name, ontology = calls.predictions.traces[k], calls.predictors[k], calls.ontology
    terms = [*(trace.case.ids[each] for each in reason(trace, calls.predictions.nodes.item(k, column))[1]), term]
    aspect = ontology.dag_names[ontology.dag[ontology.index.position[term]]]
    return change(
        page="explore",
        predictor=data.origin.in_link(name) if k else None,
        aspect=aspect if len(data.of(name).aspects()) > 1 else None,
        **{"view": None, "focus": "chosen", "show": terms, "term": term, "step": -1},
    )


def verdicts_on(calls: CallList, verdicts_of: VerdictsOf) -> list[Verdict]:
    return newest_per_call(each for name in calls.names for each in verdicts_of(name))


def _unreviewed(calls: CallList, verdicts: Sequence[Verdict]) -> set[str]:
    return set(calls.to_review) - {each.call for each in verdicts if each.verdict != UNDECIDED}


def summary_of(shown: Shown, target: str, verdicts_of: VerdictsOf) -> dict[str, str]:
    """Return the first calls of a target's list that are not rejected, and how many of its calls have been reviewed."""
    if (row := shown.first.all_targets().row(target)) is None:
        return {"calls": "", "review": ""}
    calls = call_list_of(shown, row)
    verdicts, ids = verdicts_on(calls, verdicts_of), calls.ontology.ids
    rejected = {each.call for each in verdicts if each.verdict == REJECTED}
    themes = sorted(calls.themes, key=lambda theme: theme.ancestor is None)
    leading = [term for theme in themes for term in [x for x in theme.calls if ids[x] not in rejected][:1]]
    leading.sort(key=lambda term: is_too_general(ids[term], calls.newest))
    done = len({ids[term] for term in calls.standing} & {each.call for each in verdicts if each.verdict != UNDECIDED})
    total = done + len(_unreviewed(calls, verdicts))
    review = f"{done} of {total} reviewed" if done < total else f"✓ all {total} reviewed"
    return {
        "calls": "; ".join(calls.ontology.labels[term] for term in leading[:TOP_CALLS]) or "none",
        "review": review if total else "nothing to review",
    }


def open_next_unreviewed(shown: Shown, verdicts_of: VerdictsOf) -> Change:
    """Open the next target that has a call without a verdict. The search follows the file's order, and wraps around."""
    view, data, targets = shown.view, shown.first, shown.first.all_targets()
    here, rows = targets.scored[shown.target], np.array(list(targets.scored.values()))
    if not view.variant.description.can_exceed_highest:  # so skip the targets whose flat scores are all too low
        reaching = []
        for (name, scores), own in zip(data.predictors.items(), targets.rows, strict=True):
            called = np.flatnonzero(is_called(scores.values, shown.own_cutoffs.get(name, view.cutoff)))
            counts = np.diff(np.searchsorted(called, scores.start))
            reaching.append((own[rows] >= 0) & (counts[own[rows]] > 0))
        rows = rows[np.sum(reaching, axis=0) >= 1 + view.agreed]
    for row in [*rows[rows > here].tolist(), *rows[rows <= here].tolist()]:
        calls = call_list_of(shown, row)
        if _unreviewed(calls, verdicts_on(calls, verdicts_of)):
            alone = f"Only this {data.noun} still has calls without a verdict."
            return change(notice=alone) if row == here else change(target=calls.target)
    every = f"Every {'agreed ' if view.agreed else ''}call at this cut-off has a verdict"
    return change(notice=f"{every}{', or is known' if data.truth else ''}. Export is at the top right.")

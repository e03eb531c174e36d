"""The calls that a view asks for, and moving on to the next target that has some to review."""

from collections.abc import Container, Mapping, Sequence

import numpy as np

from dagviz.analysis.calls import is_called
from dagviz.analysis.known import known_of
from dagviz.formats.releases import newest
from dagviz.methods.variant import METHOD_NAMES
from dagviz.model.hierarchy import DEFAULT_RELATIONS
from dagviz.model.scores import STRICT
from dagviz.model.verdicts import Verdict
from dagviz.story.call_list import CallList, needs_decision
from dagviz.story.calls import calls_of
from dagviz.story.reasons import reason
from dagviz.story.trace import Trace, cases_of
from dagviz.story.wording import number
from dagviz.view.dataset import Dataset
from dagviz.view.links import Change, change
from dagviz.view.shown import Shown
from dagviz.view.view import View


def traces_of(view: View, dataset: Dataset, row: int) -> list[Trace]:
    """Return a target's trace in each aspect.

    What-if edits are left out, because a verdict is on what the predictor said.
    """
    variant = dataset.by_target(view.variant, view.missing).variant_of(row)
    return [Trace.of(case, variant, view.cutoff) for case in cases_of(dataset.flat, row).values()]


def call_list_of(view: View, dataset: Dataset, target: str) -> CallList:
    row, others = dataset.rows()[target], {}
    for name in (name for name in dataset.predictors if name != dataset.name):
        other, theirs = dataset.of(name), int(dataset.rows_in(name)[row])
        others[name] = (
            traces_of(view, other, theirs) if theirs >= 0 and other.flat.targets[theirs] in other.rows() else []
        )
    known, go = known_of(dataset.labels(), row), newest(dataset.ontology)
    return CallList(target, traces_of(view, dataset, row), dataset.aspects(), known, go, others)


def open_calls(shown: Shown) -> CallList:
    view, dataset = shown.view.drawn, shown.dataset
    return dataset.call_lists.get(view, lambda: call_list_of(view, dataset, shown.target))


def circumstances(view: View, dataset: Dataset) -> dict[str, str]:
    """Return what a verdict that is given now records of how its call came about."""
    ontology, method = (
        dataset.ontology,
        str(view.variant) + (f",missing={view.missing}" if view.missing != "fill" else ""),
    )
    if ontology.is_go and ontology.relations != DEFAULT_RELATIONS:
        method += f",relations={'+'.join(ontology.relations)}"
    return {
        "method": method,
        "ontology": ontology.source,
        "release": ontology.release or "",
        "source": dataset.flat.source,
    }


def judged_otherwise(verdicts: Sequence[Verdict], now: Mapping[str, str], calls: CallList | None) -> dict[str, str]:
    """Return for each verdict's call what it was judged under, if that is not what is shown now."""
    notes = dict.fromkeys((each.call for each in verdicts), "")
    for each in verdicts:
        scores = [
            x.final.item(x.case.nodes[each.call]) for x in (calls.traces if calls else ()) if each.call in x.case.nodes
        ]
        other = {name for name in ("method", "release", "source") if getattr(each, name) != now[name]}
        if other or (scores and each.score is not None and abs(scores[0] - each.score) > STRICT):
            method, comma, parameters = each.method.partition(",")
            words = f"Judged under {METHOD_NAMES.get(method, method)}{comma}{parameters}"
            words += "" if each.score is None else f" at {number(each.score)}"
            if "source" in other:
                words += f", from {each.source}"
            notes[each.call] = words + (f", in release {each.release}" if "release" in other else "") + "."
    return notes


def open_in_explore(shown: Shown, term: str) -> Change:
    """Open Explore on a call, at the last step, with its explanation and the terms that moved it."""
    for trace in open_calls(shown).traces:
        if (node := trace.case.nodes.get(term)) is not None:
            terms = [*(trace.case.ids[each] for each in reason(trace, node)[1]), term]
            aspect = trace.case.aspect if len(shown.dataset.aspects()) > 1 else None
            return change(page="explore", aspect=aspect, view=None, focus="chosen", show=terms, term=term, step=-1)
    return {}


def open_next_unreviewed(shown: Shown, decided: Container[tuple[str, str]]) -> Change:
    """Open the next target that has a call without a verdict. The search follows the file's order, and wraps around."""
    view, dataset, flat, here = shown.view, shown.dataset, shown.dataset.flat, shown.row
    rows = np.array(list(dataset.rows().values()))
    if view.variant.method != "or":  # no other method lifts a score above the target's highest
        rows = rows[is_called(np.maximum.reduceat(flat.values, flat.start[rows]), view.cutoff)]
    for row in [*rows[rows > here].tolist(), *rows[rows <= here].tolist()]:
        target = flat.targets[row]
        known, go = known_of(dataset.labels(), row), newest(dataset.ontology)
        calls = (call for trace in traces_of(view, dataset, row) for call in calls_of(trace, known, go))
        if any(needs_decision(call) and (target, call.term) not in decided for call in calls):
            alone = f"Only this {dataset.noun} still has calls without a verdict."
            return change(notice=alone) if row == here else change(target=target)
    or_known = ", or is known" if dataset.truth else ""
    return change(notice=f"Every call at this cut-off has a verdict{or_known}. Export is at the top right.")

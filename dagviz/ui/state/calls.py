"""The calls that a view asks for, and moving on to the next target that has some to review."""

from collections.abc import Mapping, Sequence

import numpy as np

from dagviz.analysis.calls import is_called
from dagviz.analysis.known import known_of
from dagviz.formats.releases import newest
from dagviz.methods.variant import METHOD_NAMES
from dagviz.model.hierarchy import DEFAULT_RELATIONS
from dagviz.model.scores import STRICT
from dagviz.model.verdicts import Verdict
from dagviz.projects.review import decided_calls
from dagviz.story.call_list import CallList, needs_decision
from dagviz.story.calls import calls_of
from dagviz.story.reasons import reason
from dagviz.story.trace import Trace, cases_of
from dagviz.story.wording import number
from dagviz.ui.state.open_case import project_of
from dagviz.ui.state.tab import Tab
from dagviz.view.dataset import Dataset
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


def open_in_explore(tab: Tab, dataset: Dataset, target: str, term: str) -> None:
    """Open Explore on a call, at the last step, with its explanation and the terms that moved it."""
    view = tab.view
    for trace in traces_of(view, dataset, dataset.rows()[target]):
        if (node := trace.case.nodes.get(term)) is not None:
            tab.go("explore")
            view.open_target(target, trace.case.aspect)
            view.refocus("chosen")
            view.add_terms(*(trace.case.ids[each] for each in reason(trace, node)[1]), term)
            view.term, view.view = term, None if view.view == "map" else view.view
            tab.request_step(-1)


def open_next_unreviewed(tab: Tab, dataset: Dataset) -> None:
    """Open the next target that has a call without a verdict. The search follows the file's order, and wraps around."""
    view, flat = tab.view, dataset.flat
    decided = decided_calls(tab.store, project_of(tab))
    rows, here = np.array(list(dataset.rows().values())), dataset.rows().get(str(view.target), -1)
    if view.variant.method != "or":  # no other method lifts a score above the target's highest
        rows = rows[is_called(np.maximum.reduceat(flat.values, flat.start[rows]), view.cutoff)]
    for row in [*rows[rows > here].tolist(), *rows[rows <= here].tolist()]:
        target = flat.targets[row]
        known, go = known_of(dataset.labels(), row), newest(dataset.ontology)
        calls = (call for trace in traces_of(view, dataset, row) for call in calls_of(trace, known, go))
        if any(needs_decision(call) and (target, call.term) not in decided for call in calls):
            tab.open_target(target)
            if row == here:
                tab.notices.append(f"Only this {dataset.noun} still has calls without a verdict.")
            return
    tab.notices.append(
        "Every call at this cut-off has a verdict"
        + (", or is known" if dataset.truth else "")
        + ". Export is at the top right."
    )

"""The ribbon and the list of calls as a Streamlit component."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from dagviz.drawing.calls.data import list_data
from dagviz.formats.releases import newest
from dagviz.methods.variant import METHOD_NAMES
from dagviz.model.scores import STRICT
from dagviz.model.verdicts import LONGEST_TEXT, Verdict
from dagviz.projects import review
from dagviz.projects.project import Project
from dagviz.story.calls import known_terms, listed
from dagviz.story.wording import number
from dagviz.ui.state.calls import traces_of
from dagviz.ui.state.dataset import Dataset
from dagviz.ui.state.open_case import project_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets.components import component

STEPS_SENT = 20


def show_calls(tab: Tab, dataset: Dataset, target: str) -> None:
    view, row, ontology = tab.view, dataset.rows()[target], dataset.ontology
    story = dataset.identity, row, view.variant, view.missing, view.cutoff
    traces = tab.results.get(story, lambda: traces_of(view, dataset, row))
    calls = {trace.case.ids[node] for trace in traces for node in listed([trace])}
    project = project_of(tab)
    verdicts = review.verdicts_of(tab.store, project, target)
    others = [each for each in verdicts if each.call not in calls]
    key = hashlib.sha256(repr((story, [each.call for each in others])).encode()).hexdigest()

    def listing() -> str:
        known = known_terms(dataset.labels(), row)
        return json.dumps(list_data(traces, dataset.ribbon(), known, newest(ontology), others))

    about = {
        "data": project.data,
        "target": target,
        "method": str(view.variant) + f",missing={view.missing}" * (view.missing != "fill"),
        "ontology": ontology.source,
        "release": ontology.release or "",
        "source": dataset.flat.source,
    }
    judged = {each.call for each in verdicts}
    scores = {term: t.final.item(t.case.nodes[term]) for t in traces for term in judged if term in t.case.nodes}
    best = max(trace.case.given.max() for trace in traces)
    data = {
        "key": key,
        "listing": tab.results.get(key, listing),
        "verdicts": [asdict(each) | {"given": _given(each, about, scores.get(each.call))} for each in verdicts],
        "about": about,
        "project": project.id,
        "undo": _steps(tab, project, review.DONE),
        "redo": _steps(tab, project, review.UNDONE),
        "keeping": _keeping(tab),
        "subject": [view.source, target],
        "cell": view.cell,
        "heard": tab.heard,
        "several": len(dataset.rows()) > 1,
        "longest": LONGEST_TEXT,
        "empty": f"No score reaches the cut-off. The highest is {number(best, view.cutoff)}.",
    }
    component("calls", "calls", data)


def _steps(tab: Tab, project: Project, state: str) -> list[dict[str, Any]]:
    """The next steps to undo or redo, so that the list can show the result before the server has answered."""
    steps = []
    for id, words, size, (target, call, *verdicts) in review.next_steps(tab.store, project, state, STEPS_SENT):
        before, after = (each and asdict(each) for each in verdicts)
        change = {"target": target, "call": call, "before": before, "after": after}
        steps.append({"id": id, "words": words, "size": size, **change})
    return steps


def _keeping(tab: Tab) -> str:
    """Where the changes are that the server has acknowledged."""
    return "failed" if tab.store.failure else "saved" if tab.store.folder else "memory"


def _given(verdict: Verdict, about: Mapping[str, str], score: float | None) -> str:
    """What a verdict was given on, if that is not what the page shows."""
    other = {name for name in ("method", "release", "source") if getattr(verdict, name) != about[name]}
    if not other and (score is None or verdict.score is None or abs(score - verdict.score) <= STRICT):
        return ""
    method, comma, parameters = verdict.method.partition(",")
    words = f"Judged under {METHOD_NAMES.get(method, method)}{comma}{parameters}"
    words += "" if verdict.score is None else f" at {number(verdict.score)}"
    words += f", from {verdict.source}" * ("source" in other)
    return words + f", in release {verdict.release}" * ("release" in other) + "."

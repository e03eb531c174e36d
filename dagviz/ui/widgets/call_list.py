"""The ribbon and the list of calls as a Streamlit component."""

import hashlib
import json
from dataclasses import asdict
from functools import partial
from typing import Any

from dagviz.analysis.flags import verdict_flags
from dagviz.drawing.calls.data import flags_data, list_data
from dagviz.model.verdicts import LONGEST_TEXT
from dagviz.projects import review
from dagviz.projects.project import Project
from dagviz.story.call_list import CallList
from dagviz.story.search import terms_to_accept
from dagviz.ui.state.calls import circumstances, judged_otherwise
from dagviz.ui.state.open_case import project_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets.components import component
from dagviz.view.dataset import Dataset

STEPS_SENT = 20


def show_calls(tab: Tab, dataset: Dataset, calls: CallList, story: object) -> None:
    """Show the ribbon and the list. `story` is a cache key that holds all that the calls depend on."""
    view, project, terms = tab.view, project_of(tab), {entry.call.term for entry in calls.calls}
    verdicts = review.verdicts_of(tab.store, project, calls.target)
    others = [each for each in verdicts if each.call not in terms]
    key = hashlib.sha256(repr((story, [each.call for each in others])).encode()).hexdigest()
    about, flags = circumstances(view, dataset), verdict_flags(verdicts, calls.known, calls.ontology, calls.newest)
    notes = judged_otherwise(verdicts, about, calls)
    tab.offers.searches.put("calls", partial(terms_to_accept, calls.traces, calls.newest))
    data = {
        "tab": tab.id,
        "key": key,
        "listing": tab.results.get(key, lambda: json.dumps(list_data(calls, dataset.ribbon(), others))),
        "verdicts": [asdict(x) | {"given": notes[x.call], "flags": flags_data(flags[x.call])} for x in verdicts],
        "about": about | {"data": project.data, "target": calls.target},
        "project": project.id,
        "undo": _steps(tab, project, review.DONE),
        "redo": _steps(tab, project, review.UNDONE),
        "keeping": "failed" if tab.store.failure else "saved" if tab.store.folder else "memory",
        "subject": [view.source, calls.target],
        "filter": {"cell": view.cell, "only": view.only, "order": view.order},
        "acknowledged": tab.acknowledged,
        "several": len(dataset.rows()) > 1,
        "annotated": bool(dataset.truth),
        "longest": LONGEST_TEXT,
    }
    component("calls", "calls", data)


def _steps(tab: Tab, project: Project, state: str) -> list[dict[str, Any]]:
    """The next steps to undo or redo, so that the list can show the result before the server has answered."""
    steps = []
    for id, words, size, (target, call, *verdicts, _) in review.next_steps(tab.store, project, state, STEPS_SENT):
        before, after = (each and asdict(each) for each in verdicts)
        change = {"target": target, "call": call, "before": before, "after": after}
        steps.append({"id": id, "words": words, "size": size, **change})
    return steps

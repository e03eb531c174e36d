"""The list of calls with the project's verdicts, as JSON. calls/types.d.ts describes it, as `CallsData`."""

from dataclasses import asdict
from functools import partial
from typing import Any

from dagviz.analysis.flags import verdict_flags
from dagviz.drawing.calls.data import list_data, uniprot_page
from dagviz.drawing.calls.markup import markup
from dagviz.drawing.calls.rows import flag_marks
from dagviz.drawing.player.data import digest
from dagviz.model.verdicts import LONGEST_TEXT
from dagviz.projects import review
from dagviz.projects.project import Project
from dagviz.projects.store import Store
from dagviz.server.saving import keeping
from dagviz.view.calls import circumstances, judged_otherwise, open_calls, sources_of, verdicts_on
from dagviz.view.shown import Shown

STEPS_SENT = 20


def call_list_data(store: Store, project: Project, shown: Shown, held: str) -> dict[str, Any]:
    """The rows are left out if the browser has them already, under the key `held`."""
    data, calls = shown.first, open_calls(shown)
    verdicts = verdicts_on(calls, partial(review.verdicts_of, store, project))
    terms, sources = {entry.call.term for entry in calls.calls}, sources_of(data)
    others = [each for each in verdicts if each.call not in terms]
    subject = f"{project.id} {shown.view.relations} {calls.target}"
    key = digest(subject, data.identity, shown.view.drawn, [each.call for each in others])
    flags = verdict_flags(verdicts, calls.known, calls.ontology, calls.newest)
    notes = judged_otherwise(verdicts, shown, calls)
    source = sources[0] if len(sources) == 1 else ""  # of a term that the curator has found
    return {
        "key": key,
        "listing": None if key == held else list_data(calls, others, sources, shown.view.cell),
        "verdicts": [
            asdict(x) | {"given": notes[x.call], "flags": markup(*flag_marks(flags[x.call]))} for x in verdicts
        ],
        "about": circumstances(shown) | {"data": project.data, "target": calls.target, "source": source},
        "page": uniprot_page(calls, project.gaf, data.flat.targets),
        "project": project.id,
        "undo": _steps(store, project, review.DONE),
        "redo": _steps(store, project, review.UNDONE),
        "keeping": keeping(store),
        "subject": subject,
        "several": len(data.all_targets().scored) > 1,
        "longest": LONGEST_TEXT,
    }


def _steps(store: Store, project: Project, state: str) -> list[dict[str, Any]]:
    """The next steps to undo or redo, so that the list can show the result before the server has answered."""
    steps = []
    for id, words, size, (target, call, *verdicts, _) in review.next_steps(store, project, state, STEPS_SENT):
        before, after = (each and asdict(each) for each in verdicts)
        change = {"target": target, "call": call, "before": before, "after": after}
        steps.append({"id": id, "words": words, "size": size, **change})
    return steps

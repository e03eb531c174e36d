"""Storing a verdict, a comment, a GAF detail or an edit. One that is sent twice counts once.

Each names its project and what it was made on, so it counts even if something else has been opened since.
"""

from typing import Any

from dagviz.drawing.graph.focus import MAX_SIZE
from dagviz.model.errors import DagvizError
from dagviz.model.verdicts import Verdict, now
from dagviz.projects import edits, review
from dagviz.projects.edits import EditedScores
from dagviz.projects.project import Project, set_gaf_detail
from dagviz.projects.store import Store
from dagviz.server.visitor import Visitor
from dagviz.view.view import LONGEST_NAME


def keeping(store: Store) -> str:
    """Return where the changes are that the store has taken."""
    return "failed" if store.failure else "saved" if store.folder else "memory"


def save(visitor: Visitor, message: Any) -> dict[str, str | None]:
    """Commit a change, and return the answer to its request."""
    if not (isinstance(message, dict) and (project := visitor.find_project(str(message.get("project"))))):
        raise DagvizError("A change was not kept, because its project has been deleted.")
    notice = _apply(visitor.store, project, message)
    return {"notice": notice, "keeping": keeping(visitor.store)}


def _apply(store: Store, project: Project, message: dict[str, Any]) -> str | None:
    match message:
        case {"decide": list(records), "lasting": str(step)} if all(isinstance(each, dict) for each in records):
            review.decide(store, project, step[:40], *(Verdict.parse(each | {"time": now()}) for each in records))
        case {"decide": dict(record)}:
            return _apply(store, project, message | {"decide": [record]})
        case {"remark": dict(record), "was": str(was), "lasting": str(step)}:
            if review.comment(store, project, step[:40], Verdict.parse(record | {"time": now()}), was):
                return "That comment had been changed in another tab. It now holds both texts."
        case {"gaf": str(name), "text": str(text), "target": str(target), "term": str(term)}:
            set_gaf_detail(store, project, name, text.strip(), target, term)
        case {"undo": str(id)} | {"redo": str(id)}:
            turned = review.undo_or_redo(store, project, id, "undo" in message)
            if turned and turned[0].size > 1:  # more than the page shows
                did, way_back = ("undid", "Redo") if "undo" in message else ("redid", "Undo")
                return (
                    f"You {did} {turned[0].words}, which changed {review.counted(turned[1])}. {way_back} reverses that."
                )
        case {"edit": str(term), "score": int() | float() | None as score, "target": str(target), "checksum": str(of)}:
            _edit(store, EditedScores(project, target, of), term, score)
        case _:
            raise DagvizError("A change was not kept, because this version of dagviz does not know its kind.")
    return None


def _edit(store: Store, edited: EditedScores, term: str, score: float | None) -> None:
    if not 0 <= (score or 0) <= 1 or len(term) > LONGEST_NAME:
        raise DagvizError("An edit needs a term, and a score from 0 to 1.")
    if score is not None and len({*edits.edits_of(store, edited), term}) > MAX_SIZE:
        raise DagvizError(f"A target takes {MAX_SIZE} edits, which is as many as a link holds.")
    edits.edit(store, edited, term, score if score is None else float(score))

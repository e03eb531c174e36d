"""Applying the messages from the browser's scripts to a tab.

Each is applied once, in the order in which it was sent.
"""

from typing import Any

from dagviz.analysis.calls import check_cutoff
from dagviz.drawing.colours import COLOURS
from dagviz.drawing.graph.focus import EXPANDED_AT_ONCE, MAX_SIZE, hidden_children
from dagviz.drawing.graph.picture import LAYOUTS, SIZES
from dagviz.drawing.staging import VIEWS
from dagviz.methods.column import Column
from dagviz.methods.variant import MISSING
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.verdicts import Verdict, now
from dagviz.projects import review
from dagviz.projects.project import Project, set_gaf_detail
from dagviz.server.offers import Stage
from dagviz.ui.state.calls import open_in_explore, open_next_unreviewed
from dagviz.ui.state.open_case import fit_variants
from dagviz.ui.state.projects import dataset_of
from dagviz.ui.state.tab import Tab
from dagviz.view.links import LONGEST_NAME, parse_relations
from dagviz.view.view import FILTERS, ORDERS, PAGES

Message = dict[str, Any]
LEAST_ROOM = 100  # pixels
UNASKED = {"drawn", "room", "resume", "shown"}  # the scripts send these by themselves, so they dismiss no notice


def unacknowledged(tab: Tab, sent: object) -> tuple[list[Message], list[Message]]:
    """Return the new messages in two lists: those up to the last one that opens a link, and those after it."""
    numbered = [each for each in sent if isinstance(each, dict)] if isinstance(sent, list) else []
    new = [each for each in numbered if isinstance(each.get("number"), int) and each["number"] > tab.acknowledged]
    end = max((k + 1 for k, each in enumerate(new) if each.keys() & {"open", "resume"}), default=0)
    return new[:end], new[end:]


def apply(tab: Tab, message: Message) -> None:
    if not message.keys() & UNASKED:
        tab.dismiss_notices()
    with tab.refusals_as_notices():
        _apply(tab, message)
    tab.acknowledged = message[
        "number"
    ]  # only now, so that the browser resends a verdict that the store could not take


def _apply(tab: Tab, message: Message) -> None:
    view = tab.view
    match message:
        case {"open": str(link)}:
            tab.open_link(link, arriving=False)
        case {"resume": str(link), "tab": str(name)} if name != tab.id:
            tab.open_link(link, arriving=True)
        case {"go": str(page)} if page in PAGES:
            tab.go(page)
        case {"press": str(key)} if action := tab.actions.find(key):
            action()
        case {"drawn": True}:
            tab.drawn = True
        case {"window": [int(), int()] as window, "room": [int(x), int(y)], "view": str(name), "panels": int(panels)}:
            if window != tab.rooms.get("window"):
                tab.rooms.clear()
            if name in VIEWS and panels in SIZES:
                place = "learn" if view.page == "learn" else name
                tab.rooms |= {"window": window, (place, panels): (max(x, LEAST_ROOM), max(y, LEAST_ROOM))}
        case {"view": str(name)} if name in VIEWS:
            view.view, view.trim = name, True
        case {"layout": str(name)} if name in LAYOUTS:
            view.layout = name
        case {"lasting": str(step), "project": str(project)}:
            _review(tab, project, step[:40], message)
        case {"list": list(subject)}:
            if view.page == "calls" and subject == [view.source, view.target]:
                _from_list(tab, message)
        case {"variants": list(texts), "missing": str(missing)} if len(texts) in SIZES and missing in MISSING:
            view.choose(tuple(Column.parse(str(text)[:LONGEST_NAME]) for text in texts))
            view.missing = missing
        case {"relations": str(text)}:
            view.relations = parse_relations(text)
        case {"cutoff": int() | float() as cutoff}:
            view.cutoff = round(check_cutoff(cutoff), 2)
        case {"table": str(token), "row": str(key), "subject": subject} if table := tab.offers.tables.find(token):
            if table.click and table.subject == subject and table.keys.eq(key).any():
                table.click(key)
        case {"stage": str(token)} if stage := tab.offers.stages.find(token):
            _from_stage(tab, stage, message)
        case {"edit": str(term)}:
            tab.notices.append(f"The edit of {shorten(term)} was made while the server was away. Please make it again.")


def _review(tab: Tab, project_id: str, step: str, message: Message) -> None:
    """Store a verdict.

    It names its project and what it was given on, so it counts even if something else has been opened since.
    """
    if not (project := tab.find_project(project_id)):
        raise DagvizError("A verdict was not kept, because its project has been deleted.")
    match message:
        case {"decide": dict(record)}:
            review.decide(tab.store, project, step, Verdict.parse(record | {"time": now()}))
        case {"remark": dict(record), "was": str(was)}:
            if review.comment(tab.store, project, step, Verdict.parse(record | {"time": now()}), was):
                tab.notices.append("That comment had been changed in another tab. It now holds both texts.")
        case {"gaf": str(name), "text": str(text), "target": str(target), "term": str(term)}:
            set_gaf_detail(tab.store, project, name, text.strip(), target, term)
        case {"undo": str(id)} | {"redo": str(id)}:
            _turn(tab, project, id, "undo" in message)


def _turn(tab: Tab, project: Project, id: str, undoing: bool) -> None:
    """Undo or redo a step, and open the target that it changed."""
    if not (turned := review.turn(tab.store, project, id, undoing)):
        return
    (step, facts), shown = turned, tab.project
    if shown and shown.id == project.id and step.first.target != tab.view.target:
        tab.open_target(step.first.target)
    if step.size > 1:  # more than the page shows
        did, way_back = ("undid", "Redo") if undoing else ("redid", "Undo")
        tab.notices.append(f"You {did} {step.words}, which changed {review.counted(facts)}. {way_back} reverses that.")


def _from_list(tab: Tab, message: Message) -> None:
    dataset, target = dataset_of(tab), str(tab.view.target)
    if dataset is None or target not in dataset.rows():
        return
    fit_variants(tab, dataset)
    match message:
        case {"cell": str() | None as cell, "only": only, "order": order} if only in FILTERS and order in ORDERS:
            tab.view.cell, tab.view.only, tab.view.order = cell, only, order
        case {"explore": str(term)}:
            open_in_explore(tab, dataset, target, term)
        case {"next": True}:
            open_next_unreviewed(tab, dataset)


def _from_stage(tab: Tab, stage: Stage, message: Message) -> None:
    view, scene, case = tab.view, stage.scene, stage.scene.case
    gone = stage.showing != view.showing
    match message:
        case {"colour": str(name)} if name in COLOURS:
            view.colour = None if name == scene.colours[0] and view.page != "learn" else name
        # An edit is kept with the target that it was made on, even if another is open by now.
        case {"edit": str(term), "score": int() | float() | None as score} if stage.edit and term in case.nodes:
            if score is None or 0 <= score <= 1:
                stage.edit(term, score if score is None else float(score))
            if not gone:
                view.term = term
                tab.request_step(-1)
        case _ if gone:
            pass
        case {"slide": str(term), "score": int() | float() as score} if stage.edit and term in case.nodes:
            stage.edit(term, min(max(float(score), 0.0), 1.0))
        case {"find": str() | None as text} if stage.find:
            stage.find(text and text[:LONGEST_NAME])
        case {"select": str() | None as term}:
            view.term = term
        case {"expand": str(term)} if term in case.nodes:
            hidden = hidden_children(case.graph, case.nodes[term], scene.picture.nodes, scene.traces[0].flat)
            view.add_terms(*(case.ids[node] for node in hidden[:EXPANDED_AT_ONCE]))
        case {"unfold": None}:
            view.unfolded = ()
        case {"unfold": str(term)} if term in case.nodes and len(view.unfolded) < MAX_SIZE:
            view.unfolded = tuple(dict.fromkeys((*view.unfolded, term)))

"""The player on a page. Streamlit passes it only the name of a stage, and it fetches the scene itself."""

from dataclasses import replace
from functools import partial
from typing import Any

from dagviz.drawing.graph.focus import MAX_SIZE
from dagviz.drawing.player.data import scene_index
from dagviz.drawing.scene import Scene
from dagviz.formats.bundled import EXAMPLES
from dagviz.projects import edits
from dagviz.server.offers import Choice, Stage
from dagviz.server.parts import parts
from dagviz.ui.state.open_case import OpenCase, choose_target, open_case_of
from dagviz.ui.state.scenes import case_stage, takes_edits
from dagviz.ui.state.search import find_term
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.variant_controls import choice_data

RESERVED = 116  # pixels of the window that the navigation and one row of controls take
RESERVED_PRESENTING = 90


def show_case(tab: Tab, opened: OpenCase, above: int = 0) -> Scene:
    """Show the player for the open target. `above` is any height that the page adds above it."""
    stage, options = _case_stage(tab, tab, opened)
    show(tab, stage, **options, reserved=RESERVED + above)
    return stage.scene


def _case_stage(tab: Tab, seen: Tab, opened: OpenCase) -> tuple[Stage, dict[str, Any]]:
    """Return the stage and the player's options for `seen`, which is the tab itself or a copy that is ahead of it."""
    view, edited, stage, now = seen.view, opened.edited, case_stage(seen, opened), seen.scratch()

    def edit(term: str, score: float | None) -> None:
        if score is not None and len({*edits.edits_of(tab.store, edited), term}) > MAX_SIZE:
            tab.notices.append(f"A target takes {MAX_SIZE} edits, which is as many as a link holds.")
        else:
            edits.edit(tab.store, edited, term, score)

    def foresee(choice: Choice, target: str, term: str) -> dict[str, Any]:
        ahead = now.scratch()
        if target:
            choose_target(ahead, opened.dataset, target)
        ahead.view.missing, ahead.view.term = choice.missing, term or ahead.view.term
        ahead.view.choose(choice.variants)
        following, options = _case_stage(tab, ahead, open_case_of(ahead, opened.dataset))
        return _offered(ahead, following) | options

    options = {
        "subject": f"{view.page} {opened.identity}",
        "source": view.source,
        "captioned": True,
        "views": True,
        "colour": view.colour,
        "legible": view.trim and not view.size,
        "unfolded": bool(view.unfolded),
        "anchor": view.unfolded[-1] if view.unfolded else view.term,
        "isExample": view.data in EXAMPLES and not seen.edits,
    }
    cases = opened.dataset.cases(opened.case.target) | {opened.case.aspect: stage.scene.case}
    find, is_editable = partial(find_term, tab, stage.scene, cases), takes_edits(opened, view.columns)
    return replace(stage, edit=edit if is_editable else None, find=find, foresee=foresee, cases=cases), options


def _offered(tab: Tab, stage: Stage) -> dict[str, Any]:
    """Offer a stage, and return where in it the player is to be."""
    tab.stage = tab.offers.stages.put(stage.token, stage)
    step_request = {
        "stepRequest": f"{tab.id} {tab.step_request.number}",
        "step": tab.step_request.step,
        "scroll": tab.step_request.scroll,
    }
    return {"stage": stage.token, "term": tab.view.term, **step_request}


def show(tab: Tab, stage: Stage, subject: str, **options: Any) -> None:
    """Show the player. It keeps its step and its zoom for as long as `subject` stays the same."""
    data = {
        "tab": tab.id,
        "choice": stage.choice and choice_data(tab),
        "acknowledged": tab.acknowledged,
        "subject": subject,
        "awaited": not tab.drawn,
        "editable": stage.edit is not None,
        "saves": True,
        "legible": True,
        "grows": tab.view.page == "learn",
        "window": tab.rooms.get("window"),
        "presenting": tab.presenting,
        "reserved": RESERVED_PRESENTING if tab.presenting else RESERVED,
    }
    component("player", "player", data | _offered(tab, stage) | options)
    # While the browser takes that in, make the parts that it is about to ask for.
    scene_index(stage.scene, partial(parts.keep, tab.cookie))

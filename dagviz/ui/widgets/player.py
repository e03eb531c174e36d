"""The player on a page. Streamlit passes it only the name of a stage, and it fetches the scene itself."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from dagviz.drawing.graph.focus import MAX_SIZE
from dagviz.drawing.scene import Scene
from dagviz.formats.bundled import EXAMPLES
from dagviz.methods.variant import Variant
from dagviz.projects import edits
from dagviz.server.offers import Stage
from dagviz.ui.state.open_case import OpenCase
from dagviz.ui.state.scenes import case_stage
from dagviz.ui.state.search import find_term
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.variant_controls import choice_data

RESERVED = 116  # pixels of the window that the navigation and one row of controls take
RESERVED_PRESENTING = 90


def show_case(tab: Tab, opened: OpenCase, variants: Sequence[Variant]) -> Scene:
    view, edited, stage = tab.view, opened.edited, case_stage(tab, opened, variants)

    def edit(term: str, score: float | None) -> None:
        if score is not None and len({*edits.edits_of(tab.store, edited), term}) > MAX_SIZE:
            tab.notices.append(f"A target takes {MAX_SIZE} edits, which is as many as a link holds.")
        else:
            edits.edit(tab.store, edited, term, score)

    options = {
        "captioned": True,
        "views": True,
        "colour": view.colour,
        "find": view.find,
        "legible": view.trim and not view.size,
        "window": tab.rooms.get("window"),
        "unfolded": bool(view.unfolded),
        "anchor": view.unfolded[-1] if view.unfolded else view.term,
        "isExample": view.data in EXAMPLES and not tab.edits,
    }
    find, cases = partial(find_term, tab, opened, stage.scene.view), opened.dataset.cases(opened.case.target)
    show(tab, replace(stage, edit=edit, find=find, cases=cases), f"{view.page} {opened.identity}", **options)
    return stage.scene


def show(tab: Tab, stage: Stage, subject: str, **options: Any) -> None:
    """While `subject` stays the same, so do the step and the zoom."""
    tab.stage = tab.offers.stages.put(stage.token, stage)
    data = {
        "tab": tab.id,
        "stage": stage.token,
        "choice": stage.choice and choice_data(tab),
        "heard": tab.heard,
        "subject": subject,
        "cue": f"{tab.id} {tab.cue.number}",
        "step": tab.cue.step,
        "scroll": tab.cue.scroll,
        "term": tab.view.term,
        "awaited": not tab.drawn,
        "editable": stage.edit is not None,
        "saves": True,
        "presenting": tab.presenting,
        "reserved": RESERVED_PRESENTING if tab.presenting else RESERVED,
    }
    component("player", "player", data | options)

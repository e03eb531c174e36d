"""The player as a Streamlit component."""

import json
import secrets
from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from dagviz.drawing.graph.focus import MAX_SIZE
from dagviz.drawing.player.data import scene_data
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import Variant
from dagviz.projects import edits
from dagviz.ui.state.open_case import OpenCase
from dagviz.ui.state.scenes import case_scene
from dagviz.ui.state.tab import Edit, Stage, Tab
from dagviz.ui.widgets.shell import HERE
from dagviz.web import files as assets

RESERVED = 116  # pixels of the window that the navigation and one row of controls take
RESERVED_PRESENTING = 90
_texts = WeakKeyDictionary[Scene, dict[str, str]]()


def show_case(tab: Tab, opened: OpenCase, variants: Sequence[Variant]) -> Scene:
    view, edited, scene = tab.view, opened.edited, case_scene(tab, opened, variants)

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
        "synonymous": scene.case.also_called(view.find) if view.find else [],
        "legible": view.trim and not view.size,
        "window": tab.rooms.get("window"),
        "unfolded": bool(view.unfolded),
        "anchor": view.unfolded[-1] if view.unfolded else view.term,
    }
    show(tab, scene, f"{view.page} {opened.identity}", edit, **options)
    return scene


def show(tab: Tab, scene: Scene, subject: str, edit: Edit | None = None, **options: Any) -> None:
    """While `subject` stays the same, so do the step and the zoom."""
    same = (each.token for each in tab.stages.values() if each.scene is scene and each.showing == tab.view.showing)
    token = next(same, None) or secrets.token_hex(6)
    tab.stage = tab.stages.put(token, Stage(token, scene, tab.view.showing, edit))
    data = {
        **_sendable(scene),
        "tab": tab.id,
        "stage": token,
        "heard": tab.heard,
        "subject": subject,
        "cue": f"{tab.id} {tab.cue.number}",
        "step": tab.cue.step,
        "scroll": tab.cue.scroll,
        "term": tab.view.term,
        "awaited": not tab.drawn,
        "editable": edit is not None,
        "saves": True,
        "presenting": tab.presenting,
        "reserved": RESERVED_PRESENTING if tab.presenting else RESERVED,
    }
    script = f"{assets.script()}\n{assets.joined(HERE / 'wire.js', HERE / 'player.js')}"
    st.components.v2.component("dagviz_player", css=assets.styles(), js=script)(data=data | options, key="player")


def _sendable(scene: Scene) -> dict[str, str]:
    """As text, which Streamlit sends on every run far faster than it would the tree of values."""
    if scene not in _texts:
        data = scene_data(scene)
        _texts[scene] = {"key": data["key"], "scene": json.dumps(data, separators=(",", ":"))}
    return _texts[scene]

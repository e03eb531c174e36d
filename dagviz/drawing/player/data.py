"""A scene as JSON for the player: a small index, and the parts that it names. player/types.d.ts describes them all.

The parts are split by what makes them change, so another method needs only new steps and cells, and another focus
only a new graph and new steps. A part's name is a hash of its content.
"""

import base64
import hashlib
import json
import secrets
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from dagviz.drawing import svg
from dagviz.drawing.colours import COLOURS, FULL, POWER
from dagviz.drawing.graph.boxes import LARGEST_ZOOM, LEGIBLE
from dagviz.drawing.graph.looks import Frame
from dagviz.drawing.graph.painting import BOW, BOWED, THINNEST, WIDENING
from dagviz.drawing.graph.picture import ADDED_ROOT
from dagviz.drawing.legend import KEYS, MAP_IN_WORDS, MARKS, legend_key
from dagviz.drawing.map.icicle import Icicle
from dagviz.drawing.map.sizes import COMMON_START, MAP
from dagviz.drawing.scene import Scene
from dagviz.drawing.timing import sampled_curves, timing
from dagviz.methods.variant import Thresholds
from dagviz.methods.wording import decimals_of_rows, number
from dagviz.model.ontology import Ontology
from dagviz.model.scores import STRICT
from dagviz.story.explain import explanations
from dagviz.story.glossary import WORDS
from dagviz.story.pseudocode import pseudocode
from dagviz.story.standing import NOTABLE, RULES
from dagviz.story.step import QuizQuestion
from dagviz.story.trace import Trace

Data = dict[str, Any]
# Stores a part and returns its name. The first argument stands for all that the part is made from, so a part that is
# stored already need not be made again.
Keep = Callable[[str, Callable[[], object]], str]
_ontologies = WeakKeyDictionary[Ontology, str]()


def digest(*values: object) -> str:
    """Return a hash of these values. Arrays and bytes count with all their content."""
    whole = hashlib.blake2b(digest_size=12)
    for value in values:
        content = value.tobytes() if isinstance(value, np.ndarray) else value
        whole.update(hashlib.sha1(content if isinstance(content, bytes) else ascii(content).encode()).digest())
    return whole.hexdigest()


def as_json(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode()


def scene_index(scene: Scene, keep: Keep, only: int | None = None) -> Data:
    """Return a scene's index, and store its parts with `keep`.

    During a drag, and for its first look at another target, the player asks for `only` one step.
    """
    case, picture, icicle = scene.case, scene.picture, scene.icicle
    terms = digest(_ontologies.setdefault(case.ontology, secrets.token_hex(8)), case.graph.terms)
    layout = digest(terms, picture.boxes, picture.links, picture.labels, picture.layout, picture.scale)
    frames = cache(partial(scene.frames_of, only=only))  # not kept on the scene, which would make it many times larger

    def part(make: Callable[[], object], *made_from: object) -> str:
        return keep(digest(*made_from), make)

    def panel(k: int, trace: Trace) -> Data:
        story = terms, _fingerprint(trace), scene.moments, only
        looks = layout, scene.view, scene.decimals, scene.quiz
        return {
            "name": trace.name,
            "steps": part(lambda: _steps(scene, k, frames(k)), "steps", *story, *looks),
            "cells": icicle and part(lambda: list(_cells(trace, frames(k))), "cells", *story),
        }

    drawing = layout, picture.canvas, scene.marks, scene.sliders, scene.cutoff
    return {
        "title": scene.title,
        "caption": scene.caption,
        "view": scene.view,
        "colours": scene.colours,
        "keys": sorted(scene.lasting_keys),
        "isotonic": all(trace.variant.isotonic for trace in scene.traces if trace.downward),
        "moments": [{"key": each.key, "phase": each.phase, "levels": _span(each.levels)} for each in scene.moments],
        "style": part(_style, "style"),
        "names": part(lambda: {"ids": case.ids, "names": case.names}, "names", terms),
        "map": icicle and part(partial(_map, scene, icicle), "map", terms, *icicle),
        "graph": part(partial(_graph, scene), "graph", *drawing) if picture.boxes else None,
        "panels": [panel(k, trace) for k, trace in enumerate(scene.traces)],
    }


def _fingerprint(trace: Trace) -> str:
    variant, graph = trace.variant, trace.graph
    thresholds = variant.thresholds_of(graph.terms) if isinstance(variant.threshold, Thresholds) else variant.threshold
    telling = trace.flaw, trace.cutoff, trace.by_splits, trace.at_once
    method = trace.name, variant.name, variant.weight, variant.tau, telling
    scores = trace.flat, trace.up, trace.final, trace.level, graph.scored, sorted(trace.case.edited)
    return digest(method, thresholds, trace.result and trace.result.graph.scored, *scores)


def _span(levels: tuple[int, int] | None) -> Data | None:
    return {"first": levels[0], "last": levels[1]} if levels else None


def _style() -> Data:
    """All that is the same for every scene."""
    return {
        "icons": svg.markup(svg.icon_definitions()),
        "curves": sampled_curves(),
        "bow": {"states": BOWED, "depth": BOW},
        "violation": {"thinnest": THINNEST, "widening": WIDENING},
        "marks": MARKS,
        "addedRoot": ADDED_ROOT,
        "colours": COLOURS,
        "keys": {name: (key := legend_key(name))._asdict() | {"swatch": svg.markup(key.swatch)} for name in KEYS},
        "glossary": WORDS,
        "commonStart": COMMON_START,
        "mapInWords": MAP_IN_WORDS,
        "sizes": MAP._asdict(),
        "scale": {"full": FULL, "power": POWER},
        "zoom": {"legible": LEGIBLE, "largest": LARGEST_ZOOM},
        "rules": RULES,
        "notable": NOTABLE,
        "strict": STRICT,
    }


def _graph(scene: Scene) -> Data:
    picture, (length, zeros) = scene.picture, scene.picture.gauges
    return {
        "layout": digest(picture.boxes, picture.layout, picture.scale),
        "isScale": bool(picture.scale),
        "markup": svg.markup(scene.elements()),
        "size": dict(zip(("width", "height"), picture.size, strict=True)),
        "shared": picture.scale.shared if picture.scale else 0,
        "length": length,
        "zeros": np.round(zeros, 1).tolist(),
        "links": [[link.parent, link.child] for link in picture.links],
        "canvas": dict(zip(("width", "height"), picture.canvas, strict=True)),
        "nodes": [box.node for box in picture.boxes],
        "order": picture.scale.order if picture.scale else picture.reading_order,
        "sliders": scene.sliders,
    }


def _steps(scene: Scene, panel: int, frames: Sequence[Frame]) -> Data:
    trace, nodes = scene.traces[panel], scene.picture.nodes
    code, link_of = pseudocode(trace), {link.edge: k for k, link in enumerate(scene.picture.links)}
    steps = [
        {
            "title": frame.step.title,
            "text": frame.step.text,
            "live": [k for k, line in enumerate(code) if line.tag in frame.step.live],
            "band": _span(scene.band(step, frame)),
            "keys": sorted(scene.keys_of(frame)),
            "kind": frame.step.kind,
            "timing": timing(frames[max(step - 1, 0)], frame, scene.view)._asdict(),
            "waits": frame.step.waits,
            "violations": frame.violations,
            "tally": frame.tally,
            "isObeyed": frame.has_scores and not (frame.violations or frame.step.is_fitting),
            "work": [{"node": work.node, "formula": work.formula, "note": work.note} for work in frame.step.work],
            "ask": _question(frame.step.question) if scene.quiz and frame.step.question else None,
            "boxes": {k: look._asdict() for k, look in _changes(frame.boxes, step and frames[step - 1].boxes)},
            "links": dict(_changes(frame.links, step and frames[step - 1].links)),
            "lit": frame.lit,
            "flights": [{"points": np.round(each.points, 1).tolist(), "box": each.box} for each in frame.flights],
        }
        for step, frame in enumerate(frames)
    ]
    lit = {
        node: [link_of[edge] for edge in why.edges if edge in link_of]
        for node, why in zip(nodes, explanations(trace, nodes), strict=True)
    }
    absent = np.flatnonzero(trace.case.absent & trace.case_at(is_final=True).absent).tolist()
    about = "" if trace.result or trace.flaw else trace.variant.description.summary
    lines = [{"indent": n, "text": text} for _, n, text in code]
    return {"code": lines, "steps": steps, "lit": lit, "about": about, "absent": absent}


def _question(question: QuizQuestion) -> Data:
    return question._asdict() | {"text": None if question.answer is None else number(question.answer)}


def _changes(now: Sequence[Any], before: Any) -> Iterator[tuple[int, Any]]:
    return ((k, value) for k, value in enumerate(now) if not before or before[k] != value)


def _map(scene: Scene, icicle: Icicle) -> Data:
    return {
        "left": _packed(icicle.left, "<f4"),
        "width": _packed(icicle.width, "<f4"),
        "level": icicle.level.tolist(),
        "holder": icicle.holder.tolist(),
        "parents": scene.case.graph.parent_lists,
    }


def _cells(trace: Trace, frames: Sequence[Frame]) -> Iterator[Data]:
    """For each step, the cells that change. Most only change their standing, so the scores are listed apart."""
    before = np.full((3, len(trace.flat)), np.nan)
    for frame, earlier in zip(frames, [None, *frames], strict=False):
        if frame is earlier:
            yield dict.fromkeys(("strides", "moved", "scores", "gaps", "rules", "decimals"), "")
            continue
        now = np.stack([frame.step.scores, frame.standing.gap, frame.standing.terms])
        changed = now != before
        nodes = np.flatnonzero(changed.any(axis=0))
        (scores, gaps, rules), moved, before = now[:, nodes], changed[0, nodes], now
        yield {
            "strides": _packed(np.diff(nodes, prepend=0), "<i4"),
            "moved": _packed(moved, "u1"),
            "scores": _packed(scores[moved], "<f8"),
            "gaps": _packed(gaps, "<f4"),
            "rules": _packed(rules, "u1"),
            "decimals": _packed(decimals_of_rows(np.c_[trace.flat[nodes], scores, gaps], trace.cutoff), "u1"),
        }


def _packed(values: NDArray[Any], kind: str) -> str:
    """The bytes of a typed array, which a browser reads far faster than thousands of numbers in text."""
    return base64.b64encode(values.astype(kind).tobytes()).decode()

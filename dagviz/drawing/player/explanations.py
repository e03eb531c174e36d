"""Why terms have their scores, as JSON for the player. player/types.d.ts describes it, as `Explanations`."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from dagviz.drawing.graph.picture import ADDED
from dagviz.drawing.scene import Scene
from dagviz.methods.working import Working
from dagviz.story.explain import Explanation, explanations

Data = dict[str, Any]
BROWSERS = {
    "GO": ("QuickGO", "https://www.ebi.ac.uk/QuickGO/term/"),
    "HP": ("HPO browser", "https://hpo.jax.org/browse/term/"),
}
_ADDED = {"level": 0, "definition": "Joins the roots of this DAG. It scores 1, and is in no table.", "marks": []}


def explanations_data(scene: Scene, explained: Collection[int]) -> Data:
    nodes, lists = sorted({*explained} - {ADDED}), _Lists()
    by_node = zip(*(explanations(trace, nodes) for trace in scene.traces), strict=True)
    terms = {
        node: _about(scene, node) | {"why": [_why(each, lists) for each in by_panel]}
        for node, by_panel in zip(nodes, by_node, strict=True)
    }
    return {"terms": terms | {ADDED: _ADDED}, "lists": lists.all}


def _about(scene: Scene, node: int) -> Data:
    case = scene.case
    parts = re.fullmatch(r"(GO|HP):[0-9]{7}", case.ids[node])
    return {
        "level": int(scene.traces[0].level[node]),
        "definition": case.ontology.terms[case.graph.terms[node]].definition,
        "link": parts and {"site": BROWSERS[parts[1]][0], "address": BROWSERS[parts[1]][1] + parts[0]},
        "marks": scene.marks_of(node),
        "flat": float(scene.traces[0].flat[node]),
        "hidden": len(set(case.graph.children.of(node).tolist()) - scene.marks.keys()),
    }


class _Lists:
    """Contributors can be thousands, and many terms share them: each list is sent once."""

    def __init__(self) -> None:
        self.all: list[dict[str, Sequence[Any]]] = []
        self._places: dict[tuple[bytes, str], int] = {}

    def place(self, work: Working) -> int | None:
        if not len(work.inputs):
            return None
        place = self._places.setdefault((work.inputs.tobytes(), "|".join(work.values)), len(self.all))
        if place == len(self.all):
            self.all.append({"nodes": work.inputs.tolist(), "values": work.values})
        return place


def _why(explanation: Explanation, lists: _Lists) -> Data:
    return {
        "chain": [{"stage": stage, "score": score} for stage, score in explanation.chain],
        "sections": [
            {"heading": heading, "formula": work.formula, "note": work.note, "inputs": lists.place(work)}
            for heading, work in explanation.sections
        ],
    }

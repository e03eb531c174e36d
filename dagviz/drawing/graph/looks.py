"""Steps as the picture shows them: a score and a state for each box, a state for each edge."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagviz.drawing.graph.digits import lead_in, written
from dagviz.drawing.graph.picture import ADDED, Picture
from dagviz.drawing.graph.rows import Box
from dagviz.model.arrays import Floats
from dagviz.model.scores import STRICT
from dagviz.story.standing import RULES, Standing
from dagviz.story.step import FINAL, UP, Step
from dagviz.story.trace import Trace
from dagviz.story.wording import rounded

POOL_HUES = 4
NO_SCORE = "none"
HEADINGS = ("flat", "up", "final")
GREEK = "αβγδεζηθικλμνξπρστφχψω"


class Look(NamedTuple):
    score: float
    was: str  # "0.80 → " once the score has moved
    text: str
    state: str
    pool: str = ""  # its letter
    fold: str = ""  # the state of the ancestors that are folded into the box
    columns: Sequence[tuple[str, str]] = ()  # each one's score, and if it is "past", "now", "coming" or "aside"
    flat: float | None = None  # for its slider
    headings: Sequence[str] = ()  # of its columns


class Frame(NamedTuple):
    step: Step
    standing: Standing
    boxes: list[Look]
    links: list[str]

    @property
    def violations(self) -> int:
        """The number of violations in the whole DAG."""
        return self.standing.violations

    @property
    def drawn_violations(self) -> int:
        return sum("violated" in state for state in self.links)

    @property
    def states(self) -> set[str]:
        """The states that any box, fold or edge is in."""
        return set(" ".join({*self.links, *(f"{look.state} {look.fold}" for look in self.boxes)}).split())


def frame(
    trace: Trace, picture: Picture, step: Step, standing: Standing, decimals: int, shows_coming_scores: bool
) -> Frame:
    links = []
    for edge, _, child, _ in picture.links:
        rule, lit = ("", "") if edge is None or edge == ADDED else (RULES[standing.edges[edge]], step.lit.get(edge, ""))
        links.append(f"{rule} {_pooled(step, picture.boxes[child].node) if lit == 'pooled' else lit}".strip())
    columns = picture.labels[0].columns if picture.labels else ()
    texts = _texts(trace, picture, step.scores, 3 if columns else decimals)
    boxes = [_look(trace, step, standing, box, *text) for box, text in zip(picture.boxes, texts, strict=True)]
    if columns:
        boxes = [
            _in_columns(trace, step, box.node, look, columns, shows_coming_scores)
            for box, look in zip(picture.boxes, boxes, strict=True)
        ]
    return Frame(step, standing, boxes, links)


def _in_columns(
    trace: Trace, step: Step, node: int, look: Look, columns: Sequence[int], shows_coming_scores: bool
) -> Look:
    def short(text: str) -> str:
        return text[:4] + text[4:].rstrip("0")

    if node == ADDED:
        return look._replace(columns=[("1.00", "now")] * len(columns), headings=[HEADINGS[x] for x in columns])
    assert step.reached is not None
    cells = []
    for stage in columns:
        text = short(rounded((trace.flat, trace.up, trace.final)[stage].item(node), 3))
        if stage == UP and not trace.variant.bottom_up:
            cells.append(("–", "past"))
        elif stage == step.reached[node]:
            cells.append((short(look.text), "now"))
        else:
            cells.append(
                (text, "past") if stage < step.reached[node] else (text if shows_coming_scores else "", "coming")
            )
    # A lesson's terms are often called A, B and C, so its pools are not.
    pool = look.pool and GREEK[step.pooled[node] % len(GREEK)]
    headings = [HEADINGS[stage] for stage in columns]
    if node in step.differences:  # the first column makes way for it
        cells = [*cells[1:], (step.differences[node], "aside")]
        headings = [*headings[1:-1], "mean", "difference"]
    elif node in step.unsettled:
        headings[-1] = "mean"
    look = look._replace(headings=headings)
    return look._replace(was="", pool=pool, text=short(look.text), columns=cells, flat=trace.flat.item(node))


def _texts(trace: Trace, picture: Picture, scores: Floats, decimals: int) -> list[tuple[str, str]]:
    """Each box's lead-in and score. They agree with its edges, with how it moved, and with the cut-off."""
    nodes, count = [box.node for box in picture.boxes], len(picture.boxes)
    now, flat = (np.append(of, 1)[nodes].tolist() for of in (scores, trace.flat))  # an added root comes last
    moved = [k for k in range(count) if abs(now[k] - flat[k]) > STRICT]
    pairs = [(link.child, link.parent) for link in picture.links if link.edge is not None]
    pairs += [(-1, k) for k in range(count)]
    for k in moved:
        pairs += [(k, count + k) if now[k] > flat[k] else (count + k, k), (-1, count + k)]
    texts = written([*now, *flat, trace.cutoff], pairs, decimals)
    return [(lead_in(texts[count + k], texts[k]) if k in moved else "", texts[k]) for k in range(count)]


def _look(trace: Trace, step: Step, standing: Standing, box: Box, was: str, text: str) -> Look:
    if (node := box.node) == ADDED:
        return Look(1.0, "", text, "added")
    score, flat = float(step.scores[node]), float(trace.flat[node])
    case = trace.case_at(step.reached is not None and step.reached[node] == FINAL)
    if case.absent[node]:
        text = NO_SCORE
    elif trace.case.absent[node]:
        was = f"{NO_SCORE} → "
    states = {
        RULES[standing.terms[node]]: True,
        "active": node in step.active,
        "top": node in step.active and node in step.differences,
        _pooled(step, node): True,
        "raised": score - flat > STRICT,
        "lowered": flat - score > STRICT,
        "filled": not (case.graph.scored[node] or case.absent[node]),
        "absent": case.absent[node],
        "edited": node in trace.case.edited,
    }
    state = " ".join(name for name, holds in states.items() if name and holds)
    pool = _letter(step.pooled[node]) if node in step.pooled else ""
    fold = RULES[standing.edges[list(box.fold.edges)].max()] if box.fold else ""
    return Look(score, was, text, state, pool, fold)


def _pooled(step: Step, node: int) -> str:
    return f"pooled hue-{step.pooled[node] % POOL_HUES}" if node in step.pooled else ""


def _letter(pool: int) -> str:
    """A to Z, then AA and on."""
    return (_letter(pool // 26 - 1) if pool >= 26 else "") + chr(ord("A") + pool % 26)

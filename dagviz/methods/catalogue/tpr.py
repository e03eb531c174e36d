"""TPR: each term is averaged with its positive children or descendants, and then capped as in HTD."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from dagviz.methods.bottom_up import bottom_up, candidates, decay, is_positive
from dagviz.methods.catalogue.htd import Capping
from dagviz.methods.method import Line, Method, Pass
from dagviz.methods.wording import equals, number
from dagviz.methods.working import (
    SPELLED_OUT,
    Working,
    highest_first,
    moved_by_descendants,
    names_of,
    total_of,
)
from dagviz.model.arrays import Floats, Indices, OutMatrix
from dagviz.model.errors import plural

if TYPE_CHECKING:
    from dagviz.methods.subgraph import Subgraph
    from dagviz.methods.variant import Variant
    from dagviz.story.trace import Trace


class Averaging(Pass):
    title = "Bottom-up"

    def run(self, scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
        bottom_up(scores, graph, variant)

    def rule(self, trace: Trace) -> str:
        return f"Each term is averaged with its positive {_kind(trace.variant)[1]}"

    def lines(self, trace: Trace) -> list[Line]:
        variant = trace.variant
        t = variant.threshold
        bar = "flat[i]" if t is None else "t[j]" if variant.is_per_term else f"{t:g}"
        texts, total, count = [], "Σ up[P]", "|P|"
        if variant.evidence == "decay":
            texts.append("u[j] ← (D − d + 1) / D, where j lies d levels down and the farthest of P lies D")
            total, count = "Σ u·up[P]", "Σ u"
        if variant.tau is not None:
            texts += [
                "C ← the children in P;  R ← the rest",
                f"up[i] ← {variant.tau:g}·(flat[i] + Σ up[C]) / (1 + |C|) "
                f"+ {1 - variant.tau:g}·(flat[i] + Σ up[R]) / (1 + |R|)",
            ]
        elif variant.weight is not None:
            texts.append(f"up[i] ← {variant.weight:g}·flat[i] + {1 - variant.weight:g}·{total} / {count}")
        else:
            texts.append(f"up[i] ← (flat[i] + {total}) / (1 + {count})")
        return [
            Line("choose", 1, f"P ← {_kind(variant)[1]} j with up[j] > {bar}"),
            Line("keep", 1, "if P is empty:  up[i] ← flat[i]"),
            *(Line("up", 1, ("else:  " if k == 0 else "") + text) for k, text in enumerate(texts)),
        ]

    def working(self, trace: Trace, i: int) -> Working:
        variant, graph, flat = trace.variant, trace.graph, float(trace.flat[i])
        kind, kinds = _kind(variant)
        keeps = f"keeps {number(flat, *trace.rivals(i))}"
        if trace.level[i] == 0 and not (variant.update_root and graph.scored[i]):
            return Working(i, "", f"is the root, and {keeps}")
        below = candidates(graph, variant).of(i)
        if not len(below):
            return Working(i, "", f"has no scored {kinds}, and {keeps}")
        t = variant.threshold
        bars = flat if t is None else variant.thresholds_of(graph.terms[below])
        chosen = highest_first(below[is_positive(trace.up[below], bars)], trace.up)  # type: ignore[arg-type]
        own = number(flat, *trace.rivals(i), *trace.up[chosen[-1:]])
        bar = f"its own {own}" if t is None else "its threshold" if variant.is_per_term else f"t = {t:g}"
        if not len(chosen):
            return Working(i, "", f"has no {kind} above {bar}, and {keeps}")

        passed = np.full(len(chosen), flat) if t is None else variant.thresholds_of(graph.terms[chosen])
        pairs = list(zip(trace.up[chosen].tolist(), passed.tolist(), strict=True))
        formula, values = _formula(trace, i, chosen, [number(*pair) for pair in pairs])
        if variant.is_per_term:
            values = [f"{value} (t = {number(*pair[::-1])})" for value, pair in zip(values, pairs, strict=True)]
        count = plural(len(chosen), f"positive {kind}", f"positive {kinds}")
        note = f"has {count}, above {bar}: {names_of(trace, chosen)}"
        return Working(i, f"{formula} {equals(trace.up[i], *trace.rivals(i))}", note, chosen, values)

    def reason(self, trace: Trace, i: int, score: str) -> tuple[str, int]:
        return moved_by_descendants(trace, self.working(trace, i), score)


def _kind(variant: Variant) -> tuple[str, str]:
    return ("child", "children") if variant.evidence == "children" else ("descendant", "descendants")


def _plain(flat: float, values: Floats) -> str:
    return f"({number(flat)} + {total_of(values)}) / {len(values) + 1}" if len(values) else number(flat)


def _formula(trace: Trace, i: int, chosen: Indices, values: list[str]) -> tuple[str, list[str]]:
    variant, flat, up = trace.variant, float(trace.flat[i]), trace.up[chosen]
    total, count = total_of(up), str(len(up))
    if variant.tau is not None:
        near = np.isin(chosen, trace.graph.children.of(i))
        return (
            f"{variant.tau:g} × {_plain(flat, up[near])} + {1 - variant.tau:g} × {_plain(flat, up[~near])}",
            values,
        )
    formula = _plain(flat, up)
    if variant.evidence == "decay":
        distances = (trace.level[chosen] - trace.level[i]).tolist()
        farthest = max(distances)
        u = np.array([decay(distance, farthest) for distance in distances])
        values = [f"{weight:.3g} × {value}" for weight, value in zip(u.tolist(), values, strict=True)]
        total = " + ".join(values) if len(values) <= SPELLED_OUT else number(float(u @ up))
        count = f"{round(float(u.sum()), 3):g}"
        formula = f"({number(flat)} + {total}) / (1 + {count})"
    if variant.weight is not None:
        mean = total if count == "1" and " " not in total else f"({total}) / {count}"
        formula = f"{variant.weight:g} × {number(flat)} + {1 - variant.weight:g} × {mean}"
    return formula, values


METHOD = Method(
    key="tpr",
    name="TPR",
    full_name="true path rule",
    does="lets confident children raise their parents, then lowers what is still too high",
    when="Choose it if you trust the specific terms too.",
    up=Averaging(),
    down=Capping(),
    place=2,
    is_baseline=False,
    takes_parameters=True,
    can_exceed_highest=False,
)

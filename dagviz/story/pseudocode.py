"""Each variant's algorithm in a few lines. A step names the tags of the lines that it runs."""

from typing import NamedTuple

from dagviz.methods.variant import Thresholds, Variant
from dagviz.story.trace import Trace


class Line(NamedTuple):
    tag: str
    indent: int
    text: str


def pseudocode(trace: Trace) -> list[Line]:
    if trace.result:
        return []
    variant = trace.variant
    path = "shortest" if trace.flaw == "shortest" else "longest"
    lines = [
        Line("flat", 0, "flat[i] ← the classifier’s score"),
        Line("levels", 0, f"level[i] ← {path} path from the root"),
    ]
    if trace.goes_up:
        top = 1 if variant.bottom_up and not variant.update_root else 0
        lines.append(Line("up loop", 0, f"for each term i, deepest level to {top}:"))
        lines += _bottom_up(variant) if variant.bottom_up else [Line("up", 1, _UPWARD[variant.method])]
    own = "up" if variant.bottom_up and trace.flaw != "literal" else "flat"
    if trace.splits:
        start = "without the added root, each connected piece is a" if trace.has_added_root else "put all terms in one"
        lines += [
            Line("join", 0, f"{start} block, at the mean of {own}"),
            Line("blocks", 0, "for each block, old or new:"),
            Line("search", 1, f"T ← the top part with the greatest Σ ({own} − mean)"),
            Line("pool", 1, "if that is not above 0:  final ← mean"),
            Line("split", 1, "else:  split T from the rest; each piece is a block, at its own mean"),
        ]
    elif trace.flaw == "greedy":
        lines.append(Line("down", 0, "pool all terms in conflict at their mean (wrong!)"))
    elif variant.isotonic:
        lines += [
            Line("down", 0, f"final ← the valid scores nearest to {own}:"),
            Line("pool", 1, f"terms that end with one score form a pool, at their mean {own}"),
        ]
    elif trace.goes_down:
        rule = "flat[i] × Π flat[ancestors]" if variant.method == "and" else f"min({own}[i], final[parents])"
        lines += [
            Line("down loop", 0, "for each term i, level 1 to deepest:"),
            Line("down", 1, f"final[i] ← {rule}"),
        ]
    return [*lines, Line("result", 0, "return final")]


_UPWARD = {
    "max": "final[i] ← max(flat[i], final[children])",
    "or": "final[i] ← 1 − Π (1 − flat[j]), over i and its descendants j",
}


def _bottom_up(variant: Variant) -> list[Line]:
    t = variant.threshold
    bar = "flat[i]" if t is None else "t[j]" if isinstance(t, Thresholds) else f"{t:g}"
    kinds = "children" if variant.evidence == "children" else "descendants"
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
        Line("choose", 1, f"P ← {kinds} j with up[j] > {bar}"),
        Line("keep", 1, "if P is empty:  up[i] ← flat[i]"),
        *(Line("up", 1, ("else:  " if k == 0 else "") + text) for k, text in enumerate(texts)),
    ]

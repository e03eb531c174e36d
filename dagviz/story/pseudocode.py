"""A trace's algorithm in a few lines. A step names the tags of the lines that it runs."""

from dagviz.methods.method import Line
from dagviz.story.trace import Trace


def pseudocode(trace: Trace) -> list[Line]:
    if trace.result:
        return []
    variant, path = trace.variant, "shortest" if trace.flaw == "shortest" else "longest"
    lines = [
        Line("flat", 0, "flat[i] ← the classifier’s score"),
        Line("levels", 0, f"level[i] ← {path} path from the root"),
    ]
    if trace.upward:
        top = 1 if variant.description.takes_parameters and not variant.update_root else 0
        lines += [Line("up loop", 0, f"for each term i, deepest level to {top}:"), *trace.upward.lines(trace)]
    if trace.downward:
        lines += [] if variant.isotonic else [Line("down loop", 0, "for each term i, level 1 to deepest:")]
        lines += trace.downward.lines(trace)
    return [*lines, Line("result", 0, "return final")]

"""One sentence on why a term's score moved, naming the term that moved it."""

from dagviz.methods.wording import number
from dagviz.model.scores import STRICT
from dagviz.story.trace import Trace


def reason(trace: Trace, i: int) -> tuple[str, list[int]]:
    """The sentence, and the nodes that it names."""
    moves, (flat, up, final, _) = [], trace.rivals(i)
    for each, before, after in ((trace.upward, flat, up), (trace.downward, up, final)):
        if each and abs(after - before) > STRICT:
            moves.append(each.reason(trace, i, number(after, *trace.rivals(i))))
    if not moves:
        return f"Keeps its flat score of {number(flat, trace.cutoff)}.", []
    cited = trace.case.ontology.cited
    text = ", then ".join(f"{words} {cited(int(trace.graph.terms[node]))}" for words, node in moves)
    return f"{text[0].upper()}{text[1:]}.", [node for _, node in moves]

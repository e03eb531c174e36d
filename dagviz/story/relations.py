"""Whether a target's large violations gather on one relation, as when a predictor was trained without it."""

from collections import Counter
from collections.abc import Sequence

from dagviz.analysis.violations import gaps
from dagviz.story.trace import Trace

LARGE, FEWEST, SHARE = 0.03, 5, 2 / 3


def suspect_relation(traces: Sequence[Trace]) -> str | None:
    """Return a sentence if most large violations lie on one relation other than is_a."""
    counts = Counter[str]()
    for trace in traces:
        ontology, large = trace.case.ontology, gaps(trace.flat, trace.graph) > LARGE
        for parent, child in zip(*(trace.graph.terms[end[large]] for end in trace.graph.edges), strict=True):
            first, last = ontology.parent_start[child : child + 2]
            counts[ontology.edge_relations[first + ontology.parents[first:last].searchsorted(parent)]] += 1
    relation, count = next(iter(counts.most_common()), ("is_a", 0))
    if relation == "is_a" or count < max(FEWEST, SHARE * counts.total()):
        return None
    return (
        f"On {counts.total():,} edges the child outscores its parent by more than {LARGE}, and {count:,} of them are "
        f"{relation} edges. If the predictor was trained without {relation}, correcting those can remove true calls."
    )

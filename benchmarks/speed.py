"""`dagviz.correct` against plain Python and Clarabel; its variants; the whole of GO; sparse targets."""

from collections.abc import Callable
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

import dagviz
from benchmarks import plain
from benchmarks.common import arguments, go_scores, header, row, seconds
from dagviz.methods.compiled import compile_all
from dagviz.methods.engine import complete_scores

SAMPLED = 40  # targets on which a baseline is timed; its time for all is scaled from them
VARIANTS: dict[str, dict[str, Any]] = {
    **{method: {"method": method} for method in ("tpr", "htd", "iso-tpr", "iso", "max", "and", "or")},
    "tpr, weight": {"weight": 0.7},
    "tpr, threshold": {"threshold": 0.5},
    "tpr, descendants": {"evidence": "descendants"},
    "tpr, descendants, tau": {"evidence": "descendants", "tau": 0.5},
    "tpr, decay": {"evidence": "decay"},
    "iso-tpr, decay": {"method": "iso-tpr", "evidence": "decay"},
}


def against_baselines(go: dagviz.Ontology, scores: dagviz.Scores) -> None:
    frame = scores.to_frame()
    whole = complete_scores(scores, "fill").to_frame().fillna(0)
    graph = nx.DiGraph(go.to_networkx().subgraph(whole.columns))
    order = list(nx.topological_sort(graph))
    sample = whole[order].iloc[:: max(1, len(whole) // SAMPLED)]
    rows, solver = (
        [dict(zip(order, each, strict=True)) for each in sample.to_numpy().tolist()],
        plain.Solver(graph, order),
    )
    baselines: dict[str, tuple[str, Callable[[], Any]]] = {
        "htd": ("Python loops", lambda: [plain.htd(graph, order, flat) for flat in rows]),
        "tpr": ("Python loops", lambda: [plain.tpr(graph, order, flat) for flat in rows]),
        "iso": (
            "Clarabel",
            lambda: pd.DataFrame([solver.iso(flat) for flat in sample.to_numpy()], columns=order),
        ),
    }
    header("method", "baseline", "as Scores", "ratio", "as a DataFrame", "ratio", "largest difference")
    for method, (name, baseline) in baselines.items():
        slow = seconds(baseline, 1 if method == "iso" else 3) * len(whole) / len(sample)
        ours = [seconds(partial(dagviz.correct, go, given, method)) for given in (scores, frame)]
        apart = np.abs(dagviz.correct(go, sample, method).to_numpy() - pd.DataFrame(baseline())[order].to_numpy()).max()
        cells = [cell for time in ours for cell in (f"{time:.3f} s", f"{slow / time:.0f}×")]
        row(method, f"{name}, {slow:.1f} s", *cells, f"{apart:.0e}")


def variants(go: dagviz.Ontology, scores: dagviz.Scores) -> None:
    process = [term for term, about in zip(go.ids, go.terms, strict=True) if about.namespace == "biological_process"]
    everything = pd.DataFrame(np.random.default_rng(0).random((1, len(process))), columns=process)
    header("variant", "all targets", "against tpr", f"one target, {len(process):,} uniform scores")
    times = {}
    for name, options in VARIANTS.items():
        times[name] = seconds(partial(dagviz.correct, go, scores, **options), 5)
        one = seconds(partial(dagviz.correct, go, everything, **options), 5)
        row(name, f"{times[name]:.3f} s", f"{times[name] / times['tpr']:.1f}×", f"{one:.3f} s")


def sparse_targets(go: dagviz.Ontology, scores: dagviz.Scores) -> None:
    """The same scores in the whole GO, and in an ontology of only the terms that they touch."""
    header("scores", "terms with ancestors", "in the whole GO", "in just those terms", "ratio")
    for count, least in (
        (1, 0.5),
        (len(scores.targets), 0.9),
        (len(scores.targets), 0.5),
        (len(scores.targets), 0.1),
    ):
        some = scores.take(range(count))
        some = some.where(some.values >= least)
        result = dagviz.correct(go, some)
        small = dagviz.Ontology.from_networkx(nx.DiGraph(go.to_networkx().subgraph(result.to_frame().columns)))
        whole, part = (seconds(partial(dagviz.correct, each, some.on(each)), 15) for each in (go, small))
        times = f"{whole * 1000:.2f} ms", f"{part * 1000:.2f} ms, of {len(small):,} terms"
        row(f"{len(some.values):,}", f"{len(result.values):,}", *times, f"{whole / part:.2f}×")


if __name__ == "__main__":
    path = arguments(__doc__).parse_args().scores
    ontology = dagviz.read_ontology("go")
    flat = go_scores(ontology, path)
    compile_all()
    print(flat)
    for part in (against_baselines, variants, sparse_targets):
        part(ontology, flat)

"""Animating a correction."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dagviz.analysis.calls import CUTOFF, check_cutoff
from dagviz.analysis.study import FLAT
from dagviz.api.arguments import Methods, Table, check_options, labels_of, named_methods, scores_of, variants_of
from dagviz.course.scenes import whole_scene
from dagviz.drawing.exports.animation import Animation, known_nodes
from dagviz.drawing.graph.fit import GraphRequest
from dagviz.drawing.graph.picture import SIZES, check_layout
from dagviz.drawing.staging import room_for, staged
from dagviz.formats.bundled import provenance
from dagviz.methods.labels import shared_rows, with_distinct_targets
from dagviz.methods.own import Function, Method
from dagviz.methods.variant import Variant
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.story.side_by_side import merged, on_one_graph, with_distinct_names
from dagviz.story.trace import Case, Trace


def animate(
    ontology: Ontology,
    flat: Table | Mapping[str, Table],
    target: str | None = None,
    method: Methods = "tpr",
    *,
    aspect: str | None = None,
    focus: str | None = None,
    terms: Sequence[str] = (),
    size: int | None = None,
    layout: str | None = None,
    by_term: bool = False,
    truth: Table | None = None,
    view: str = "graph",
    cutoff: float = CUTOFF,
    splits: bool = False,
    **options: Any,
) -> Animation:
    """Animate a correction on one target's graph.

    Parameters
    ----------
    ontology, **options
        As in `correct`. Among several methods, the options go to those that have a bottom-up pass.
    flat : Scores, DataFrame or mapping
        The classifier's scores, or several predictors' by name. Each predictor gets a panel under each method.
    target : str, optional
        By default the first.
    method : str, list or mapping
        Up to four methods, played side by side. As in `compare`, a mapping may also hold functions and finished
        results, which are shown as before and after.
    aspect : str, optional
        The DAG to show. By default it is the one with the widest violations.
    focus : str, optional
        Which terms the graph draws: "violations", "scores", "changes", "differences" between the methods, the most
        specific "calls" or, by default when `terms` are named, "chosen".
    terms : sequence of str
        Terms to draw, with their ancestors.
    size : int, optional
        At most about this many terms are drawn as boxes. By default the graph has as many as are readable.
    layout : {"vertical", "horizontal", "graph", "scale"}, optional
        Boxes with the root on top, with it on the left, or whichever of the two fits; or a row for each term, with its
        score as a dot on one axis. By default, several panels and splits get the scale, and one gets what fits.
    by_term : bool
        Step term by term, and not level by level.
    truth : Scores or DataFrame, optional
        Known annotations, which are marked with stars. The best of the most specific ones is drawn.
    view : {"graph", "map", "both"}
        The map has a cell for every term.
    cutoff : float
        The least score of a call.
    splits : bool
        Show one isotonic method split by split, as the lessons do. This draws the whole graph, of up to 60 terms.

    Returns
    -------
    Animation
        It shows as the player in a notebook, and `.save(path)` writes it to a file.

    Raises
    ------
    DagvizError
        If the target or a term has no scores, there are more than four panels, or an option is not valid.

    Examples
    --------
    >>> import pandas as pd
    >>> chain = Ontology.from_edges([("root", "a"), ("a", "b")])
    >>> animate(chain, pd.DataFrame({"a": 0.2, "b": 0.8}, index=["p"]), method="htd")
    <Animation of HTD on p: 5 steps>
    """
    check_options(animate, options)
    given = flat if isinstance(flat, Mapping) else {"": flat}
    predictors = {str(name): scores_of(ontology, each) for name, each in given.items()}
    methods = named_methods(ontology, method)
    if not predictors:
        raise DagvizError("There are no predictors to draw.")
    if (count := sum(1 if isinstance(each, Scores) else len(predictors) for _, each in methods)) not in SIZES:
        raise DagvizError(
            f"From 1 to {max(SIZES)} panels fit side by side, not {count}. Each method takes one for each predictor."
        )
    scores = next(iter(predictors.values()))
    row = scores.row(next(iter(scores.targets), "") if target is None else target)
    chosen = ontology.numbers([terms] if isinstance(terms, str) else terms)
    case = Case.of(scores, row, aspect or (ontology.dag_names[ontology.dag[chosen[0]]] if len(chosen) else None))
    for each in predictors.values():
        each.check_roots(options.get("missing", "fill"))
    by_name = {name: _same_target(scores, row, each, name or each.source) for name, each in predictors.items()}
    methods = [(name, _same_target(scores, row, x, name) if isinstance(x, Scores) else x) for name, x in methods]
    case, traces = _traces(case, by_name, methods, options, check_cutoff(cutoff))
    ids = [ontology.ids[term] for term in chosen]
    if absent := [term for term in ids if term not in case.nodes]:
        raise DagvizError(f"{case.target} has no score at or below {quoted(absent)} in the DAG that is drawn.")
    known, note = known_nodes(case, labels_of(scores, truth), row), provenance(predictors.values())
    if splits:
        if len(traces) > 1 or traces[0].result or not traces[0].variant.isotonic or view != "graph":
            raise DagvizError("Splits are shown for one method at a time, iso-tpr or iso, and in the graph alone.")
        check_layout(layout)
        return Animation(replace(whole_scene(traces, by_term, layout=layout), known=known, note=note))
    request = GraphRequest(
        focus or ("chosen" if ids else "violations"),
        SIZES[len(traces)] if size is None else size,
        tuple(ids),
        layout,
        room_for(case, len(traces), view),
        trim=size is None,
        panels=len(traces),
        known=known,
    )
    scene = replace(staged(case, traces, view, request), by_term=by_term, note=note)
    return Animation(scene)


def _same_target(scores: Scores, row: int, other: Scores, name: str) -> Scores:
    """Return the other's scores for this row's target, which it may know by another of its names."""
    other = replace(with_distinct_targets(other, other)[0], source=name)
    theirs = int(shared_rows(with_distinct_targets(scores, scores)[0], other)[row])
    if theirs < 0:
        raise DagvizError(f"{name} has no scores for {quoted([scores.targets[row]])}. Choose another target.")
    return other.take([theirs])


def _traces(
    case: Case,
    predictors: Mapping[str, Scores],
    methods: Sequence[tuple[str, Method]],
    options: Mapping[str, Any],
    cutoff: float,
) -> tuple[Case, list[Trace]]:
    """Return the case to lay out, and a trace for each panel. Predictors and results hold only its target."""
    texts = [each for _, each in methods if isinstance(each, str) and each != FLAT]
    variants = dict(zip(texts, variants_of(case.ontology, texts, options), strict=True))
    first, missing = next(iter(predictors)), Variant(missing=options.get("missing", "fill")).missing
    panels = [
        (x, name, each) for x in predictors for name, each in methods if x == first or not isinstance(each, Scores)
    ]
    dag, results = int(case.ontology.dag[case.graph.terms[0]]), dict[int, Scores]()
    for k, (predictor, _, method) in enumerate(panels):
        if isinstance(method, Scores):
            results[k] = method
        elif isinstance(method, Function):
            results[k] = method.corrected(predictors[predictor].in_dag(dag), missing)
    others = [*list(predictors.values())[1:], *results.values()]
    cases = on_one_graph(case, others) if others else [case]
    flats = dict(zip(predictors, cases, strict=False))
    finished = dict(zip(results, cases[len(predictors) :], strict=True))

    traces = []
    for k, (predictor, name, method) in enumerate(panels):
        own = flats[predictor]
        if isinstance(method, str) and method != FLAT:
            trace = Trace.of(own, variants[method], cutoff)
            name = trace.name if name == method else name
        else:
            trace = Trace.finished(own, finished.get(k, own), name, missing, cutoff)
        is_shared = len(predictors) == 1 or isinstance(method, Scores)
        traces.append(replace(trace, name=name if is_shared else f"{predictor}: {name}"))
    return merged(list(flats.values())), with_distinct_names(traces)

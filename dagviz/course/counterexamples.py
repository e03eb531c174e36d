"""Looking for a small input on which someone's implementation of a method differs from ours."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from string import ascii_uppercase
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from dagviz.methods.dense import correct_frame
from dagviz.methods.passes import upward_pass
from dagviz.methods.subgraph import Subgraph
from dagviz.methods.variant import Variant
from dagviz.model.arrays import Flags
from dagviz.model.errors import DagvizError
from dagviz.model.ontology import Ontology

GRAPHS = {2: 2, 3: 10, 4: 40, 5: 60, 6: 40, 8: 20, 12: 15, 24: 5}  # how many are tried, by their number of terms
TARGETS = 20  # on each graph
NEAR = 1e-9


class Trial(NamedTuple):
    """An input, with our result and theirs. If their function failed, there is an error and no score of theirs."""

    ontology: Ontology
    flat: pd.DataFrame
    expected: pd.DataFrame
    got: pd.DataFrame
    wrong: Flags
    error: DagvizError | None


@dataclass
class Search:
    rule: Callable[[Ontology, pd.DataFrame], pd.DataFrame]
    variant: Variant
    tolerance: float
    random: np.random.Generator

    def counterexample(self) -> Trial | None:
        """Try ever larger graphs. Then simplify the first failure, for as long as it stays one."""
        graphs = (self._graph(size) for size, count in GRAPHS.items() for _ in range(count))
        failure = next(filter(None, (self._failure(graph, self._scores(graph)) for graph in graphs)), None)
        for simpler in (self._on_smaller_graphs, _on_fewer_targets, _with_rounder_scores, _with_names_in_order):
            while failure and (better := next(filter(None, (self._failure(*each) for each in simpler(failure))), None)):
                failure = better
        return failure

    def _graph(self, size: int) -> nx.DiGraph[str]:
        """It has one root. The names are shuffled, so that the order of the columns is no valid order of work."""
        graph: nx.DiGraph[str] = nx.DiGraph()
        names = self.random.permutation(list(ascii_uppercase[:size])).tolist()
        reach = int(self.random.integers(2, size + 1))  # with a short one, the graph is deep
        for k in range(1, size):
            parents = self.random.integers(max(k - reach, 0), k, int(self.random.integers(1, 4)))
            graph.add_edges_from((names[parent], names[k]) for parent in parents)
        return graph

    def _scores(self, graph: nx.DiGraph[str]) -> pd.DataFrame:
        """Tenths, which are easy to work by hand and often tie, and then hundredths."""
        halves = [self.random.integers(steps + 1, size=(TARGETS // 2, len(graph))) / steps for steps in (10, 100)]
        return pd.DataFrame(np.vstack(halves), columns=list(graph))

    def _failure(self, graph: nx.DiGraph[str], flat: pd.DataFrame) -> Trial | None:
        ontology = Ontology.from_networkx(graph, direction="parent-child")
        flat = flat[sorted(graph)]
        flat = flat[self._is_fair(ontology, flat[list(ontology.ids)])].reset_index(drop=True)
        if flat.empty:
            return None
        expected, error = correct_frame(ontology, flat, self.variant), None
        try:
            got = self.rule(ontology, flat)
        except DagvizError as failure:
            got, error = flat * np.nan, failure
        wrong = ~np.isclose(got, expected, rtol=0, atol=self.tolerance)
        return Trial(ontology, flat, expected, got, wrong, error) if wrong.any() else None

    def _is_fair(self, ontology: Ontology, flat: pd.DataFrame) -> Flags:
        """Leave out the targets for which a computed mean ties with a score that it may be compared with.

        There, rounding would decide which is greater. A root of 0 is left out too, since `correct` may refuse it.
        """
        given, up = flat.to_numpy(), np.array(flat, order="C")
        if self.variant.description.takes_parameters:  # only TPR's pass chooses positive children
            upward_pass(up, Subgraph.above(ontology, np.arange(len(ontology), dtype=np.int32)), self.variant)
        threshold = self.variant.threshold
        rivals = given[:, np.newaxis] if threshold is None else np.array(threshold)
        ties = (np.abs(up[..., np.newaxis] - rivals) < NEAR) & (up != given)[..., np.newaxis]
        return np.asarray(~ties.any(axis=(1, 2)) & (given[:, 0] > 0))

    def _on_smaller_graphs(self, trial: Trial) -> Iterator[tuple[nx.DiGraph[str], pd.DataFrame]]:
        """Without a term, whose children go to its parents; or without an edge. Each gets further targets to try."""
        graph, failing = trial.ontology.to_networkx(), trial.flat.iloc[np.flatnonzero(trial.wrong.any(axis=1))]
        for term in list(graph)[:0:-1] if len(graph) > 2 else ():
            smaller = graph.copy()
            smaller.add_edges_from(product(graph.predecessors(term), graph.successors(term)))
            smaller.remove_node(term)
            yield smaller, pd.concat([failing[:TARGETS], self._scores(smaller)])
        for parent, child in (edge for edge in graph.edges if graph.in_degree(edge[1]) > 1):
            smaller = graph.copy()
            smaller.remove_edge(parent, child)
            yield smaller, pd.concat([failing[:TARGETS], self._scores(smaller)])


def _on_fewer_targets(trial: Trial) -> Iterator[tuple[nx.DiGraph[str], pd.DataFrame]]:
    """One target, or two if a function goes wrong only by mixing them up."""
    graph, count = trial.ontology.to_networkx(), len(trial.flat)
    for rows in (rows for size in (1, 2) if size < count for rows in combinations(range(count), size)):
        yield graph, trial.flat.iloc[list(rows)]


def _with_rounder_scores(trial: Trial) -> Iterator[tuple[nx.DiGraph[str], pd.DataFrame]]:
    graph, flat = trial.ontology.to_networkx(), trial.flat
    rounder = (flat.assign(**{term: flat[term].round(1) if k else 1.0}) for k, term in enumerate(graph))
    return ((graph, each) for each in rounder if not each.equals(flat))


def _with_names_in_order(trial: Trial) -> Iterator[tuple[nx.DiGraph[str], pd.DataFrame]]:
    names = dict(zip(trial.ontology.ids, ascii_uppercase, strict=False))
    if any(old != new for old, new in names.items()):
        yield nx.relabel_nodes(trial.ontology.to_networkx(), names), trial.flat.rename(columns=names)

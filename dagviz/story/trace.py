"""One target on one DAG, and the three vectors that a variant makes of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from unicodedata import bidirectional

import numpy as np

from dagviz.analysis.calls import CUTOFF
from dagviz.analysis.violations import gaps
from dagviz.methods.catalogue.iso import pools_of
from dagviz.methods.catalogue.maximum import maximum
from dagviz.methods.isotonic import isotonic
from dagviz.methods.method import Pass
from dagviz.methods.passes import completed, downward_pass, upward_pass
from dagviz.methods.subgraph import Subgraph
from dagviz.methods.variant import Variant
from dagviz.model.arrays import Flags, Floats, Indices, Offsets
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.ontology import Ontology
from dagviz.model.scores import STRICT, Scores
from dagviz.story.splits import SplitRound, split_rounds

ASPECT_CODES = {"bp": "biological_process", "mf": "molecular_function", "cc": "cellular_component"}
FITS_KEPT_UP_TO = 100  # terms. A saved page needs each fit for several pictures, but large ones take much memory.


@dataclass(frozen=True, eq=False)
class Case:
    """One target's flat scores, on its part of one DAG."""

    target: str
    graph: Subgraph
    given: Floats  # beside graph.given
    edited: frozenset[int] = frozenset()

    @classmethod
    def of(cls, scores: Scores, row: int, aspect: str | None = None) -> Case:
        """With no aspect named, the one with most to see."""
        cases = cases_of(scores, row)
        if aspect is None:
            return cases[most_to_see(cases)]
        name = ASPECT_CODES.get(aspect.lower(), aspect)
        if name not in cases:
            raise DagvizError(f"{scores.targets[row]} has no scores in {aspect!r}, only in {quoted(list(cases))}.")
        return cases[name]

    @property
    def ontology(self) -> Ontology:
        return self.graph.ontology

    @property
    def aspect(self) -> str:
        return self.ontology.dag_names[int(self.ontology.dag[self.graph.terms[0]])]

    @cached_property
    def ids(self) -> list[str]:
        return [self.ontology.ids[term] for term in self.graph.terms.tolist()]

    @cached_property
    def names(self) -> list[str]:
        labels = self.ontology.labels
        return [labels[term] for term in self.graph.terms.tolist()]

    def mention(self, node: int) -> str:
        """Return a term's name for a sentence.

        One that is written from right to left gets a left-to-right mark, or it would reverse a sum after it.
        """
        name = self.names[node]
        return name + "\u200e" if any(bidirectional(char) in ("R", "AL") for char in name) else name

    @cached_property
    def nodes(self) -> dict[str, int]:
        return {term: node for node, term in enumerate(self.ids)}

    @cached_property
    def absent(self) -> Flags:
        """The terms that are drawn only for another panel's sake: there is no score at or below them here."""
        reached = self.graph.scored[np.newaxis].astype(np.float64)
        maximum(reached, *self.graph.edges)
        return np.asarray((reached[0] == 0) & ((self.graph.level > 0) | (len(self.given) == 0)))

    def flat(self, missing: str = "fill") -> Floats:
        flat: Floats = completed(self.given[np.newaxis], self.graph, missing)[0]
        return flat if len(self.given) else np.zeros_like(flat)  # not even the root is filled in

    def with_edits(self, edits: Mapping[str, float]) -> Case:
        """Return this case with other flat scores for some terms. The nodes keep their numbers."""
        changed = {self.nodes[term]: score for term, score in edits.items() if term in self.nodes}
        if not changed:
            return self
        values = np.full(len(self.graph), np.nan)
        values[self.graph.given] = self.given
        values[list(changed)] = list(changed.values())
        scored = ~np.isnan(values)
        graph = Subgraph.above(self.ontology, self.graph.terms[scored])
        return Case(self.target, graph, values[scored], frozenset(changed))


def cases_of(scores: Scores, row: int) -> dict[str, Case]:
    """A target's case in each DAG where it has scores."""
    ontology, entries = scores.ontology, slice(scores.start[row], scores.start[row + 1])
    terms, values = scores.terms[entries], scores.values[entries]
    if not len(terms):
        raise DagvizError(f"{scores.targets[row]} has no score for any term of {ontology.title}.")
    inside = {name: ontology.dag[terms] == dag for dag, name in enumerate(ontology.dag_names)}
    return {
        name: Case(scores.targets[row], Subgraph.above(ontology, terms[keep]), values[keep])
        for name, keep in inside.items()
        if keep.any()
    }


def most_to_see(cases: Mapping[str, Case]) -> str:
    """The aspect whose violations are the widest in sum. Without any, the one that scores most below its root."""

    def interest(aspect: str) -> tuple[float, float, int]:
        flat, graph = cases[aspect].flat(), cases[aspect].graph
        gap = gaps(flat, graph)
        return gap[gap > STRICT].sum(), flat[graph.level > 0].sum(), len(graph)

    return max(cases, key=interest)


@dataclass(frozen=True, eq=False)
class Trace:
    case: Case
    variant: Variant
    name: str
    level: Indices
    flat: Floats
    up: Floats  # after the upward pass; the flat scores where there is none
    final: Floats
    flaw: str | None = None  # a lesson's deliberate mistake: see course/flaws.py
    cutoff: float = CUTOFF  # no score is rounded across it
    by_splits: bool = False  # an isotonic fit is told by the solver's splits, not level by level
    at_once: bool = False  # or it is told in one step, which suits a lesson that has two side by side
    result: Case | None = None  # scores that were corrected elsewhere, which have a before and an after but no passes

    @classmethod
    def of(cls, case: Case, variant: Variant, cutoff: float = CUTOFF) -> Trace:
        flat = case.flat(variant.missing)
        up = flat[np.newaxis].copy()
        upward_pass(up, case.graph, variant)
        final = up.copy()
        downward_pass(final, case.graph, variant)
        return cls(case, variant, variant.name, case.graph.level, flat, up[0], final[0], cutoff=cutoff)

    @classmethod
    def finished(cls, case: Case, result: Case, name: str, missing: str, cutoff: float = CUTOFF) -> Trace:
        """Return a trace from flat scores straight to a finished result, on one graph.

        Its variant says only how unscored ancestors are filled in.
        """
        flat, variant = case.flat(missing), Variant("max", missing=missing)
        return cls(
            case, variant, name, case.graph.level, flat, flat, result.flat(missing), cutoff=cutoff, result=result
        )

    def case_at(self, is_final: bool) -> Case:
        """Return the case that says which terms have a score, before or after."""
        return self.result if self.result and is_final else self.case

    def has_scores(self, is_final: bool = True) -> bool:
        """A predictor or a result may lack the target, which is drawn for another panel's sake."""
        return len(self.case_at(is_final).given) > 0

    @property
    def graph(self) -> Subgraph:
        return self.case.graph

    @property
    def has_added_root(self) -> bool:
        """It joins several roots in a picture, and takes no part in any sum."""
        return bool(self.level[0])

    @property
    def upward(self) -> Pass | None:
        return None if self.result else self.variant.description.up

    @property
    def downward(self) -> Pass | None:
        return None if self.result else self.variant.description.down

    @property
    def after_going_up(self) -> str:
        """What the pseudocode calls the scores that the upward pass writes."""
        return "up" if self.downward else "final"

    @property
    def before_coming_down(self) -> str:
        """What the pseudocode calls `own`."""
        return "up" if self.upward and self.flaw != "literal" else "flat"

    @property
    def own(self) -> Floats:
        """What each term brings to the downward pass."""
        return self.flat if self.flaw == "literal" else self.up

    def rivals(self, node: int) -> tuple[float, ...]:
        """Return the scores that a reader compares this term's with, which rounding must keep apart: its own at each
        stage, and the cut-off.
        """
        return self.flat.item(node), self.up.item(node), self.final.item(node), self.cutoff

    def fit_of(self, inside: Flags) -> Floats:
        """Return the isotonic fit of an ancestor-closed part of the terms. The others keep their bottom-up scores."""
        if (fit := self._fits.get(key := inside.tobytes())) is None:
            fit = self.up.copy()
            isotonic(fit[np.newaxis], self.graph, inside)
            if len(fit) <= FITS_KEPT_UP_TO:
                self._fits[key] = fit
        return fit

    @cached_property
    def _fits(self) -> dict[bytes, Floats]:
        return {}

    @cached_property
    def pools(self) -> Offsets:
        return pools_of(self, self.final, np.ones(len(self.final), np.bool_))

    @cached_property
    def splits(self) -> list[SplitRound]:
        return list(split_rounds(self.up, self.graph)) if self.by_splits and self.variant.isotonic else []

    @cached_property
    def changed(self) -> Flags:
        return np.abs(self.final - self.flat) > STRICT

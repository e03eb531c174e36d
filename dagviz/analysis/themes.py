"""Putting a target's calls in order, and gathering those that are alike under an ancestor that they share."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dagviz.model.arrays import Floats
from dagviz.model.ontology import Ontology

THEMES, FEWEST = 12, 3  # for all aspects together, and for one
REGULATES = ("regulates", "positively_regulates", "negatively_regulates")
# Binding, biological regulation, cellular process and cellular anatomical entity tell a reader nothing.
NO_THEMES = ("GO:0005488", "GO:0065007", "GO:0009987", "GO:0110165")


class Theme(NamedTuple):
    ancestor: int | None  # None for the calls that are left over
    calls: list[int]


def importance(score: float, level: int) -> float:
    """Return how sure and how specific a call is.

    Scores crowd near 1, so the doubt is taken on a logarithmic scale: 0.99 counts twice as much as 0.9.
    """
    return -math.log(1.001 - score) * math.log(1 + level)


class ThemeFinder:
    """In GO, the regulation of a process counts as lying below that process, which is where a reader looks for it."""

    def __init__(self, ontology: Ontology) -> None:
        self.ontology, self._further_parents = ontology, defaultdict[int, list[int]](list)
        self._no_themes = {ontology.index.position[term] for term in NO_THEMES if term in ontology}
        for name in ontology.other_edges.keys() & (("part_of", *REGULATES) if ontology.is_go else ()):
            for parent, child in ontology.other_edges[name].T.tolist():
                self._further_parents[child].append(parent)
                self._no_themes.update([child] if name in REGULATES else [])

    def above(self, term: int) -> set[int]:
        """Return a term and its ancestors."""
        start, parents = self.ontology.parent_start, self.ontology.parents
        reached, queue = {term}, [term]
        for each in queue:
            for parent in (*parents[start[each] : start[each + 1]].tolist(), *self._further_parents.get(each, ())):
                if parent not in reached:
                    reached.add(parent)
                    queue.append(parent)
        return reached

    def themes(self, calls: Sequence[int], count: int = THEMES) -> list[Theme]:
        """Gather calls into about `count` themes. They are given with the most important first.

        The aspects share the themes by the square roots of their sizes, so that a large one does not take them all.
        """
        if len(calls) <= max(count, 0) + FEWEST:
            return [Theme(term, [term]) for term in calls]
        aspects = [[term for term in calls if self.ontology.dag[term] == dag] for dag in {*self.ontology.dag[calls]}]
        share = count / sum(math.sqrt(len(terms)) for terms in aspects)
        counts = [max(FEWEST, round(share * math.sqrt(len(terms)))) for terms in aspects]
        return [theme for each in zip(aspects, counts, strict=True) for theme in self._gathered(*each)]

    def _gathered(self, calls: Sequence[int], count: int) -> list[Theme]:
        """Return the narrowest themes that leave no more than a third of the calls over."""
        if len(calls) <= count + 1:
            return [Theme(term, [term]) for term in calls]
        above = {term: self.above(term) for term in calls}
        for narrowness in (4, 3, 2, 1.5):
            themes, left = self._first_themes(dict(above), count, narrowness)
            if len(left) <= len(calls) / 3:
                break
        return [*themes, Theme(None, left)] if len(left) > 2 else [*themes, *(Theme(term, [term]) for term in left)]

    def _first_themes(self, left: dict[int, set[int]], count: int, narrowness: float) -> tuple[list[Theme], list[int]]:
        """The best call that is left begins a theme, and takes with it the others below one of its ancestors.

        That ancestor is the one that best combines being specific with gathering other calls. The call itself counts
        as 0.3 of one, a value that was chosen by reading the lists of well-known human proteins.
        """
        themes, sizes = list[Theme](), Counter(ancestor for above in left.values() for ancestor in above)
        while left and len(themes) < count:
            first, above = next(iter(left.items()))
            candidates = sorted(above - self._no_themes | {first})
            ancestor = max(candidates, key=lambda term: self._specificity[term] ** narrowness * (sizes[term] - 1 + 0.3))
            themes.append(Theme(ancestor, [term for term in left if ancestor in left[term]]))
            for term in themes[-1].calls:
                sizes.subtract(left.pop(term))
        return themes, list(left)

    @cached_property
    def _specificity(self) -> Floats:
        """From 1 for a leaf to 0 for all of a DAG, by the logarithm of the number of terms at or below a term.

        A term with several parents is shared between them, which makes this one pass over the edges.
        """
        ontology, sizes = self.ontology, [1.0] * len(self.ontology)
        shares = np.diff(ontology.parent_start).tolist()
        for parent, child in zip(ontology.parents[::-1].tolist(), ontology.edge_children[::-1].tolist(), strict=True):
            sizes[parent] += sizes[child] / shares[child]
        return np.asarray(1 - np.log(sizes) / np.log(1 + np.bincount(ontology.dag))[ontology.dag])

"""A ribbon: a few broad terms that sum up an ontology, the same for every target."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from dagviz.model.ontology import Ontology

SLIM = "goslim_agr"
FOLLOWED = ("part_of", "regulates", "positively_regulates", "negatively_regulates")
NEARLY_ALL = 0.9


def ribbon_terms(ontology: Ontology, newest: Ontology) -> list[int]:
    """GO's slim, or else the top-level terms: by aspect, and then by name."""
    slim = [ontology.index.position[term] for term in newest.subsets.get(SLIM, ()) if term in ontology]
    return sorted(slim or _top_level(ontology), key=lambda k: (ontology.dag[k], ontology.labels[k].casefold(), k))


def _top_level(ontology: Ontology) -> list[int]:
    """One that holds nearly all, as the HPO's "Phenotypic abnormality" does, gives way to its children."""
    top: list[int] = np.flatnonzero(ontology.level == 1).tolist()
    branch = np.arange(len(ontology))
    for level in range(2, int(ontology.level.max()) + 1):
        terms = np.flatnonzero(ontology.level == level)
        branch[terms] = branch[ontology.parents[ontology.parent_start[terms + 1] - 1]]
    sizes = np.bincount(branch)
    if sizes.max() < NEARLY_ALL * len(ontology) or sizes.max() == 1:
        return top
    giant = int(sizes.argmax())
    return sorted({*top, *ontology.edge_children[ontology.parents == giant].tolist()} - {giant})


def ribbon_finder(ontology: Ontology, ribbon: Sequence[int]) -> Callable[[int], list[int]]:
    """Return a function that gives the ribbon's terms at or above a term. GO's own ribbon follows regulation too."""
    others = defaultdict(list)
    for name in ontology.other_edges.keys() & (FOLLOWED if ontology.is_go else ()):
        for parent, child in ontology.other_edges[name].T.tolist():
            others[child].append(parent)

    @cache
    def parents_of(term: int) -> set[int]:
        return {*ontology.parents[slice(*ontology.parent_start[term : term + 2])].tolist(), *others[term]}

    def above(term: int) -> list[int]:
        reached, new = {term}, {term}
        while new := set().union(*map(parents_of, new)) - reached:
            reached |= new
        return [each for each in ribbon if each in reached]

    return above

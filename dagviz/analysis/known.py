"""What the known annotations say of one target."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from dagviz.methods.subgraph import Subgraph
from dagviz.model.annotations import Statement
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores


@dataclass(frozen=True)
class Known:
    ontology: Ontology
    terms: Mapping[int, int]  # each term that the annotations hold, with a most specific one at or below it
    statements: Sequence[Statement]

    @cached_property
    def denied(self) -> set[int]:
        """The terms with a NOT annotation."""
        return {self.ontology.index.find(each.term).term for each in self.statements if each.denied} - {-1}

    @cached_property
    def _evidence(self) -> Mapping[int, list[str]]:
        found = defaultdict(list)
        for each in (each for each in self.statements if not each.denied):
            reference = re.sub(r"(?:^|(?<=\|))(?=\d+(?:\||$))", "PMID:", each.reference.strip("-"))  # NCBI's are bare
            if words := f"{each.evidence} {reference}".strip():
                found[self.ontology.index.find(each.term).term].append(words)
        return found

    def evidence_for(self, term: int) -> list[str]:
        """Return the evidence codes and references of a known term, or else of the more specific one below it."""
        found = self._evidence.get(term) or self._evidence.get(self.terms.get(term, term), [])
        return list(dict.fromkeys(found))


def known_of(labels: Scores | None, row: int) -> Known | None:
    """`labels` are propagated annotations, with the rows of the scores."""
    if labels is None:
        return None
    graph = Subgraph.above(labels.ontology, labels.terms[labels.start[row] : labels.start[row + 1]])
    terms = {term: term for term in graph.terms.tolist()}
    parents, children = (graph.terms[end][::-1].tolist() for end in graph.edges)
    for parent, child in zip(parents, children, strict=True):
        if terms[parent] == parent:
            terms[parent] = terms[child]
    return Known(labels.ontology, terms, labels.details.statements(labels.targets[row]) if labels.details else [])

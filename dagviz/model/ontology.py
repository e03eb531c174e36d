"""An ontology, indexed for the passes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, Any

import numpy as np

from dagviz.model.arrays import Indices, owners
from dagviz.model.draft import Draft, Term, draft_from_networkx
from dagviz.model.errors import DagvizError, plural, warn
from dagviz.model.hierarchy import Hierarchy, arrange
from dagviz.model.ids import TermIndex
from dagviz.model.preview import Preview

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class Ontology(Hierarchy):
    """One DAG of terms, or one per GO aspect.

    Terms are numbered by DAG, level and id. So parents come before their children, and no
    result depends on the order of a file. An added root is not stored: with score 1 it
    binds nothing, and it shows only in that its DAG's own roots lie on level 1.
    """

    names: Sequence[str]  # empty where a term has none
    terms: Sequence[Term]  # the rest of what is known of each, which may be read only when it is asked for
    index: TermIndex
    subsets: Mapping[str, Collection[str]]
    nodes: Mapping[str, Hashable]
    source: str
    release: str | None
    reading: Mapping[str, str]
    again: Callable[[], Ontology] | None = None  # gets it in another process, at less cost than a copy
    preview: Preview | None = None

    @classmethod
    def from_networkx(
        cls,
        parent_to_child: nx.DiGraph[Any],
        *,
        direction: str | None = None,
        relations: Collection[str] | None = None,
    ) -> Ontology:
        """Build an ontology from a directed graph whose edges run from parent to child.

        `direction="child-parent"` reads them the other way, which is the default for a graph
        from obonet. Node attributes `name`, `namespace` and `def`, and the edge attribute
        `relation`, are used when present.

        >>> import networkx as nx
        >>> Ontology.from_networkx(nx.DiGraph([("root", "a"), ("a", "b"), ("root", "b")])).levels
        {'root': 0, 'a': 1, 'b': 2}
        """
        return cls.from_draft(draft_from_networkx(parent_to_child, direction), relations)

    @staticmethod
    def from_edges(edges: Iterable[Any], **options: Any) -> Ontology:
        """Build an ontology from (parent, child) pairs, or from a DataFrame with an edge on each row.

        A DataFrame's headings, such as `id`, `parent` and `name`, are read as a file's are. The options are
        `direction` and `relations`, and for a DataFrame `parent_column`, `child_column` and `name_column`.

        >>> Ontology.from_edges([("root", "a"), ("a", "b"), ("root", "b")]).levels
        {'root': 0, 'a': 1, 'b': 2}
        """
        from dagviz.formats.ontologies import in_memory

        return in_memory.from_edges(edges, options)

    @staticmethod
    def from_paths(paths: Iterable[Any], *, repeats: str = "apart") -> Ontology:
        """Build an ontology from paths of labels, each from the top down, as HiClass takes them.

        They may be a list, an array or a DataFrame. A short path may be padded with empty cells or its last label. A
        label that stands in several places makes several terms, whose ids are their paths, unless `repeats="merge"`.

        >>> Ontology.from_paths([["pet", "cat"], ["pet", "other"], ["wild", "other"]]).ids
        ('pet', 'wild', 'cat', 'pet/other', 'wild/other')
        """
        from dagviz.formats.ontologies import in_memory

        return in_memory.from_paths(paths, repeats)

    @classmethod
    def from_draft(cls, draft: Draft, relations: Collection[str] | None = None) -> Ontology:
        shape = arrange(draft, relations)
        warn(shape.findings)
        terms = tuple(map(draft.terms.get, shape.ids, repeat(Term())))
        names = tuple(term.name for term in terms)
        return cls(
            **vars(shape),
            names=names,
            terms=terms,
            index=TermIndex(shape.ids, draft.alternatives, draft.obsolete, names, shape.parent_start, shape.parents),
            subsets=draft.subsets,
            nodes=draft.nodes,
            source=draft.source,
            release=draft.release,
            reading=draft.reading,
            preview=draft.preview,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return (self.again, ()) if self.again else (Ontology, tuple(getattr(self, each.name) for each in fields(self)))

    def __len__(self) -> int:
        return len(self.ids)

    def __contains__(self, term: object) -> bool:
        return term in self.index.position

    def __repr__(self) -> str:
        return f"<Ontology {self.title}: {self.extent}>"

    @property
    def extent(self) -> str:
        return f"{plural(len(self), 'term')}, {plural(len(self.parents), 'edge')}"

    @property
    def title(self) -> str:
        return f"{self.source}, release {self.release}" if self.release else self.source

    @cached_property
    def levels(self) -> dict[str, int]:
        """Each term's longest distance from the root of its DAG."""
        return dict(zip(self.ids, self.level.tolist(), strict=True))

    @cached_property
    def edge_children(self) -> Indices:
        """The child of each edge, beside `parents`."""
        return owners(self.parent_start)

    def to_networkx(self) -> nx.DiGraph[str]:
        """The edges in use, from parent to child, with `name`, `level` and `relation` attributes."""
        import networkx as nx

        graph: nx.DiGraph[str] = nx.DiGraph()
        for term, about, level in zip(self.ids, self.terms, self.level.tolist(), strict=True):
            graph.add_node(term, name=about.name, namespace=about.namespace, level=level)
        for parent, child, relation in zip(self.parents, self.edge_children, self.edge_relations, strict=True):
            graph.add_edge(self.ids[parent], self.ids[child], relation=relation)
        return graph

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Each term's name, or its id when it has none."""
        return tuple(name or term for term, name in zip(self.ids, self.names, strict=True))

    @property
    def is_go(self) -> bool:
        return self.index.prefix == "GO"

    def is_obsolete(self, term: str) -> bool:
        """A term that was merged into another is obsolete too. One that this release has never had is not."""
        return term not in self and (term in self.index.obsolete or term in self.index.alternatives)

    def cited(self, term: int) -> str:
        """For a sentence: the name, with the id in brackets."""
        name = self.names[term]
        return f"{name} ({self.ids[term]})" if name and name != self.ids[term] else self.ids[term]

    def named(self, words: str) -> list[int]:
        """The term with this id, in any spelling; failing that those with this name, and then this synonym."""
        if (term := self.index.find(words).term) >= 0:
            return [term]
        words = words.casefold()
        by_name = [k for k, name in enumerate(self.names) if name.casefold() == words]
        return by_name or [k for k, about in enumerate(self.terms) if words in about.synonyms.casefold().split("\n")]

    def numbers(self, terms: Iterable[str]) -> Indices:
        """The numbers of terms that the user named, in any spelling."""
        numbers = []
        for term in terms:
            numbers.append(self.index.find(term).term)
            if numbers[-1] < 0:
                raise DagvizError(f"There is no term {term!r} in {self.title}.")
        return np.array(numbers, np.int32)

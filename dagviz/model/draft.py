"""An ontology as a file or a graph states it, before anything is checked."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from dagviz.model.errors import DagvizError, Finding, quoted

if TYPE_CHECKING:
    import networkx as nx

DIRECTIONS = ("parent-child", "child-parent")
_RELATION_SPELLINGS = {
    "": "is_a",
    "isa": "is_a",
    "subclassof": "is_a",
    "subclass_of": "is_a",
    "rdfs:subclassof": "is_a",
    "partof": "part_of",
    "bfo:0000050": "part_of",
    "bfo:0000051": "has_part",
    "ro:0002211": "regulates",
    "ro:0002212": "negatively_regulates",
    "ro:0002213": "positively_regulates",
}


class Term(NamedTuple):
    name: str = ""
    namespace: str = ""
    definition: str = ""


class Edge(NamedTuple):
    parent: str
    child: str
    relation: str = "is_a"


class Obsolete(NamedTuple):
    replaced_by: tuple[str, ...] = ()
    consider: tuple[str, ...] = ()


@dataclass
class Draft:
    source: str
    terms: dict[str, Term] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    alternatives: dict[str, str] = field(default_factory=dict)
    obsolete: dict[str, Obsolete] = field(default_factory=dict)
    release: str | None = None
    reading: dict[str, str] = field(default_factory=dict)  # what was recognised, to be shown
    findings: list[Finding] = field(default_factory=list)

    def orient(self, direction: str | None, stated: str | None) -> None:
        """Turn edges that were stored as written the right way up.

        The user's `direction` wins over the one that the file `stated`. With neither, parents
        come first, and a shape that speaks against that is pointed out.
        """
        if direction is not None and direction not in DIRECTIONS:
            raise DagvizError(f"direction must be one of {quoted(DIRECTIONS)}, not {direction!r}.")
        chosen = direction or stated or "parent-child"
        self.reading["direction"] = chosen
        if chosen == "child-parent":
            self.edges = [Edge(child, parent, relation) for parent, child, relation in self.edges]
        parents, children = {edge.parent for edge in self.edges}, {edge.child for edge in self.edges}
        roots, leaves = len(parents - children), len(children - parents)
        if direction is None and 0 < leaves <= 3 and roots >= 2 * leaves:
            other = DIRECTIONS[1 - DIRECTIONS.index(chosen)]
            message = (
                f"Read as {chosen}, the edges give {roots:,} roots but only {leaves} "
                f"{'leaf' if leaves == 1 else 'leaves'}. If that is upside down, set the direction to {other}."
            )
            self.findings.append(Finding("direction", "warning", message))


@lru_cache(maxsize=1024)
def relation_name(text: str) -> str:
    """One spelling for each relation.

    >>> relation_name("Part of"), relation_name("BFO:0000050"), relation_name("isa")
    ('part_of', 'part_of', 'is_a')
    """
    name = re.sub(r"[\s-]+", "_", text.strip())
    name = name if ":" in name else name.lower()
    return _RELATION_SPELLINGS.get(name.lower(), name)


def draft_from_networkx(graph: nx.Graph[Any], direction: str | None, source: str = "the graph") -> Draft:
    if not (hasattr(graph, "is_directed") and graph.is_directed()):
        raise DagvizError(f"{source} is not a directed graph, so parents cannot be told from children.")
    if twins := [name for name, count in Counter(map(str, graph)).items() if count > 1]:
        raise DagvizError(f"{source} has different nodes that are written alike: {quoted(twins)}.")
    draft = Draft(source)
    for node, data in graph.nodes(data=True):
        name = data.get("name") or data.get("label") or ""
        draft.terms[str(node)] = Term(str(name), str(data.get("namespace", "")), str(data.get("def", "")))
        if isinstance(data.get("alt_id"), list):
            draft.alternatives.update(dict.fromkeys(map(str, data["alt_id"]), str(node)))
    # obonet keeps each edge's relation as its key, and the file's header on the graph.
    from_obonet = graph.is_multigraph() and "typedefs" in graph.graph
    edges: Any = graph.edges
    for first, second, *key, data in edges(keys=True, data=True) if graph.is_multigraph() else edges(data=True):
        relation = data.get("relation") or (key[0] if key and isinstance(key[0], str) else "is_a")
        draft.edges.append(Edge(str(first), str(second), relation_name(str(relation))))
    draft.release = release_name(str(graph.graph.get("data-version", "")))
    draft.orient(direction, "child-parent" if from_obonet else None)
    return draft


def release_name(version: str) -> str | None:
    """The date in a version string, or failing that the string itself.

    >>> release_name("hp/releases/2025-01-16")
    '2025-01-16'
    """
    date = re.search(r"\d{4}-\d\d-\d\d", version)
    return date[0] if date else version.strip() or None

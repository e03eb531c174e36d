"""An ontology as a file or a graph states it, before anything is checked."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from dagviz.model.caches import clearable_cache
from dagviz.model.errors import (
    DagvizError,
    Finding,
    Question,
    Severity,
    SuggestedFix,
    check_choice,
    make_finding,
    plural,
    quoted,
)
from dagviz.model.limits import check_limit
from dagviz.model.preview import Preview

if TYPE_CHECKING:
    import networkx as nx

DIRECTIONS = ("parent-child", "child-parent")
KNOWN_RELATIONS = {"is_a", "part_of", "has_part", "regulates", "positively_regulates", "negatively_regulates"}
_SYNONYM = re.compile(r'"([^"\\\n]*(?:\\.[^"\\\n]*)*)".*')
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
    synonyms: str = ""  # a line each


class Edge(NamedTuple):
    parent: str
    child: str
    relation: str = "is_a"


class Obsolete(NamedTuple):
    replaced_by: tuple[str, ...] = ()
    consider: tuple[str, ...] = ()


_UNNAMED = Term()


@dataclass
class Draft:
    source: str
    terms: dict[str, Term] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    alternatives: dict[str, str] = field(default_factory=dict)
    obsolete: dict[str, Obsolete] = field(default_factory=dict)
    subsets: dict[str, set[str]] = field(default_factory=dict)  # such as a slim, with its terms
    nodes: dict[str, Hashable] = field(default_factory=dict)  # a graph's own, where they are not text
    release: str | None = None
    reading: dict[str, str] = field(default_factory=dict)  # what was recognised, to be shown
    findings: list[Finding] = field(default_factory=list)
    preview: Preview | None = None
    by_aspect: bool = True  # each of GO's aspects becomes a DAG of its own

    def add(self, term: str, parent: str | None = None, relation: str = "is_a") -> None:
        """Add a term, and an edge from its parent if it has one. A term that is known already keeps its name."""
        if parent is not None:
            self.terms.setdefault(parent, _UNNAMED)
            self.edges.append(Edge(parent, term, relation))
        self.terms.setdefault(term, _UNNAMED)
        check_limit("terms", len(self.terms), self.source)

    def note(self, code: str, severity: Severity, message: str, cases: Sequence[str]) -> None:
        self.findings += make_finding(code, severity, message, cases)

    def lookalikes(self) -> list[Finding]:
        """In a list that was typed by hand, "Kinase" beside "kinase" is more likely a slip than a second term."""
        spellings = defaultdict(list)
        for term in self.terms:
            spellings[unicodedata.normalize("NFKC", term).casefold().rstrip(".")].append(term)
        cases = [" and ".join(terms) for terms in spellings.values() if len(terms) > 1]
        return make_finding("lookalikes", "warning", "Ids that are nearly the same, kept as different terms", cases)

    def orient(
        self, direction: str | None, stated: str | None, likely: str = "parent-child", typed: bool = False
    ) -> None:
        """Turn edges that were stored as written the right way up.

        The user's `direction` wins over the one that the file `stated`, and that over the `likely` one. A hierarchy
        has more leaves than roots, so the user is asked if the likely one does not. Edges that are `typed`, such as
        is_a, have no likely direction, and follow their shape.
        """
        check_choice("direction", direction, DIRECTIONS)
        chosen = direction or stated or likely
        if not (direction or stated) and self.edges:
            upward = [edge for edge in self.edges if edge.relation in ("is_a", "part_of")] or self.edges
            top = DIRECTIONS.index(likely)
            parents, children = {edge[top] for edge in upward}, {edge[1 - top] for edge in upward}
            roots, leaves = len(parents - children), len(children - parents)
            if typed and roots > leaves:
                chosen = DIRECTIONS[1 - top]
            elif roots > leaves or (typed and roots == leaves > 0):
                raise _which_way(self.source, upward[0], top, roots, leaves)
        self.reading["direction"] = chosen
        if chosen == "child-parent":
            self.edges = [Edge(child, parent, relation) for parent, child, relation in self.edges]


def _which_way(source: str, written: Edge, top: int, roots: int, leaves: int) -> Question:
    one, other = quoted([written[top]]), quoted([written[1 - top]])
    return Question(
        f"{source} does not say which end of an edge is the parent. If {one} is the parent of {other}, the graph has "
        f"{plural(roots, 'root')} and {plural(leaves, 'leaf', 'leaves')}, so it may be upside down.",
        SuggestedFix(f"{other} is the parent of {one}", {"direction": DIRECTIONS[1 - top]}),
        SuggestedFix(f"{one} is the parent of {other}", {"direction": DIRECTIONS[top]}),
        default={"direction": DIRECTIONS[top]},
    )


@clearable_cache(1024)
def relation_name(text: str) -> str:
    """One spelling for each relation.

    >>> relation_name("Part of"), relation_name("BFO:0000050"), relation_name("isa")
    ('part_of', 'part_of', 'is_a')
    """
    name = re.sub(r"[\s-]+", "_", text.strip())
    name = name if ":" in name else name.lower()
    return _RELATION_SPELLINGS.get(name.lower(), name)


def synonym_lines(stated: str) -> str:
    r"""The names alone, from a line of OBO for each.

    >>> synonym_lines('"ageing" EXACT []\nsynonym: "growing old" RELATED []')
    'ageing\ngrowing old'
    """
    return "\n".join(_SYNONYM.findall(stated)).replace("\\", "")


def draft_from_networkx(graph: Any, direction: str | None, source: str = "the graph", in_file: bool = False) -> Draft:
    if not (hasattr(graph, "is_directed") and graph.is_directed()):
        raise DagvizError(f"{source} is not a directed graph, so parents cannot be told from children.")
    if twins := [name for name, count in Counter(map(str, graph)).items() if count > 1]:
        raise DagvizError(f"{source} has different nodes that are written alike: {quoted(twins)}.")
    draft = Draft(source, nodes={str(node): node for node in graph if not isinstance(node, str)})
    for node, data in graph.nodes(data=True):
        name = data.get("name") or data.get("label") or ""
        synonyms = synonym_lines("\n".join(map(str, data["synonym"]))) if isinstance(data.get("synonym"), list) else ""
        draft.terms[str(node)] = Term(str(name), str(data.get("namespace", "")), str(data.get("def", "")), synonyms)
        if isinstance(data.get("alt_id"), list):
            draft.alternatives.update(dict.fromkeys(map(str, data["alt_id"]), str(node)))
    edges = graph.edges  # obonet keeps each one's relation as its key
    for first, second, *key, data in edges(keys=True, data=True) if graph.is_multigraph() else edges(data=True):
        relation = data.get("relation") or (key[0] if key and isinstance(key[0], str) else "is_a")
        draft.edges.append(Edge(str(first), str(second), relation_name(str(relation))))
    draft.release = release_name(str(graph.graph.get("data-version", "")))
    stated = _obonet_direction(graph)
    roots, leaves = (sum(not degree for _, degree in each) for each in (graph.in_degree, graph.out_degree))
    if not (in_file or direction or stated) and roots >= 2 * leaves and 0 < leaves <= 3:
        message = f"The graph has {roots:,} roots but only {plural(leaves, 'leaf', 'leaves')}. If that is upside down,"
        draft.findings.append(Finding("direction", "warning", f"{message} set the direction to child-parent."))
    draft.orient(direction, stated if in_file else stated or "parent-child")
    return draft


def _obonet_direction(graph: nx.Graph[Any]) -> str | None:
    """obonet points from child to parent, but its graph may have been reversed since. The nodes' own tags tell."""
    for node, data in graph.nodes(data=True):
        tags = (value for tag in ("is_a", "relationship") if isinstance(data.get(tag), list) for value in data[tag])
        for parent in (str(value).rpartition(" ")[2] for value in tags):
            if graph.has_edge(node, parent) != graph.has_edge(parent, node):
                return "child-parent" if graph.has_edge(node, parent) else "parent-child"
    return "child-parent" if graph.is_multigraph() and "typedefs" in graph.graph else None


def release_name(version: str) -> str | None:
    """The date in a version string, or failing that the string itself.

    >>> release_name("hp/releases/2025-01-16")
    '2025-01-16'
    """
    date = re.search(r"\d{4}-\d\d-\d\d", version)
    return date[0] if date else version.strip() or None

"""From a draft to checked DAGs: choose the edges, separate GO's aspects, find the levels."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, repeat
from operator import itemgetter

import numpy as np

from dagviz.model.arrays import Indices, Offsets, offsets_of, spans
from dagviz.model.draft import Draft, Edge, relation_name
from dagviz.model.errors import DagvizError, Finding, SuggestedFix, make_finding, quoted, shorten
from dagviz.model.limits import check_limit

DEFAULT_RELATIONS = ("is_a", "part_of")
ASPECT_ROOTS = {
    "biological_process": "GO:0008150",
    "molecular_function": "GO:0003674",
    "cellular_component": "GO:0005575",
}
NO_ASPECT = "other"
ONE_DAG = "all"


class CycleError(DagvizError):
    terms: tuple[str, ...] = ()  # each a child of the next, and the last of the first


@dataclass(frozen=True, eq=False, repr=False)
class Hierarchy:
    """The part of an `Ontology` that follows from the edges."""

    ids: tuple[str, ...]
    level: Indices
    dag: Indices
    dag_names: tuple[str, ...]
    # Term i's parents are parents[parent_start[i]:parent_start[i + 1]], in rising order.
    parent_start: Offsets
    parents: Indices
    edge_relations: tuple[str, ...]
    relations: tuple[str, ...]  # those that count as edges
    relations_found: Mapping[str, int]
    other_edges: Mapping[str, Indices]  # of each relation that does not count: a row of parents, and one of children
    findings: tuple[Finding, ...]


def arrange(draft: Draft, relations: Collection[str] | None) -> Hierarchy:
    check_limit("terms", len(draft.terms), draft.source)
    present = dict(Counter(map(itemgetter(2), draft.edges)))
    relations, findings = _choose_relations(relations, present, draft.source)
    edges = _sound_edges(draft, relations, findings)

    ends = [list(map(itemgetter(end), edges)) for end in (0, 1)]
    undefined = sorted(set().union(*ends) - draft.terms.keys())
    findings += make_finding("undefined", "warning", "Terms used but never defined, kept without a name", undefined)
    terms = sorted([*draft.terms, *undefined])
    if not terms:
        raise DagvizError(f"{draft.source} holds no terms.")
    number = dict(zip(terms, range(len(terms)), strict=True))
    parents, children = (np.fromiter(map(number.__getitem__, end), np.int32, len(end)) for end in ends)

    aspects = (draft.by_aspect and _aspects(draft, terms, edges)) or [ONE_DAG] * len(terms)
    dag_names = tuple(filter(set(aspects).__contains__, (*ASPECT_ROOTS, NO_ASPECT, ONE_DAG)))
    dag = np.fromiter(map(dag_names.index, aspects), np.int32, len(terms))
    across = dag[parents] != dag[children]
    findings += make_finding(
        "cross-aspect", "info", "Edges between GO aspects, dropped", _spelled(compress(edges, across))
    )
    kept = _one_per_pair(edges, np.flatnonzero(~across), parents.astype(np.int64) * len(terms) + children)
    parents, children = parents[kept], children[kept]

    level = longest_distances(len(terms), parents, children, draft.source)
    if np.any(level < 0):
        raise _cycle_error([edges[e] for e in kept[level[parents] < 0]], relations, draft.source)
    for k, name in enumerate(dag_names):
        roots = [terms[term] for term in np.flatnonzero((dag == k) & (level == 0))]
        if len(roots) > 1:
            where = "" if name == ONE_DAG else f" in {name}"
            findings += make_finding("added-root", "info", f"Roots{where}, joined under an added root", roots)
            level[dag == k] += 1
    check_limit("levels", level.max(), draft.source)

    order = np.lexsort((level, dag))
    renumbered = np.argsort(order).astype(np.int32)
    parents, children = renumbered[parents], renumbered[children]
    edge_order = np.lexsort((parents, children))
    return Hierarchy(
        ids=tuple(map(terms.__getitem__, order.tolist())),
        level=level[order],
        dag=dag[order],
        dag_names=dag_names,
        parent_start=offsets_of(np.bincount(children, minlength=len(terms))),
        parents=parents[edge_order],
        edge_relations=tuple([edges[e][2] for e in kept[edge_order].tolist()]),
        relations=relations,
        relations_found=present,
        other_edges={name: renumbered[pairs] for name, pairs in _other_edges(draft, relations, number, dag).items()},
        findings=(*draft.findings, *findings),
    )


def _other_edges(
    draft: Draft, relations: Collection[str], number: Mapping[str, int], dag: Indices
) -> dict[str, Indices]:
    """Return the edges of the other relations that stay within a DAG."""
    pairs = defaultdict(list)
    for parent, child, relation in draft.edges:
        if relation not in relations and parent in number and child in number:
            pairs[relation].append((number[parent], number[child]))
    arrays = {name: np.array(some, np.int32).T for name, some in pairs.items()}
    return {name: ends[:, dag[ends[0]] == dag[ends[1]]] for name, ends in arrays.items()}


def longest_distances(count: int, parents: Indices, children: Indices, source: str) -> Indices:
    """Each term's longest distance from a root: a term is reached when its last parent is. A cycle leaves −1."""
    waiting, level = np.bincount(children, minlength=count), np.full(count, -1, np.int32)
    start, below = offsets_of(np.bincount(parents, minlength=count)), children[np.argsort(parents)]
    reached, depth = np.flatnonzero(waiting == 0), 0
    while len(reached):
        check_limit("levels", depth, source)
        level[reached] = depth
        touched, times = np.unique(below[spans(start, reached)], return_counts=True)
        waiting[touched] -= times
        reached, depth = touched[waiting[touched] == 0], depth + 1
    return level


def _one_per_pair(edges: Sequence[Edge], among: Offsets, pairs: Offsets) -> Offsets:
    """`is_a` wins where two terms are related in several ways."""
    other = np.array([edge[2] != "is_a" for edge in edges], np.bool_)
    among = among[np.argsort(other[among], kind="stable")]
    return among[np.unique(pairs[among], return_index=True)[1]]


def _cycle_error(stuck: Sequence[Edge], relations: Collection[str], source: str) -> CycleError:
    # Every term that was never reached has such a parent, so climbing must come round.
    up = {edge.child: edge for edge in stuck}
    walked: dict[str, int] = {}
    term = min(up)
    while term not in walked:
        walked[term] = len(walked)
        term = up[term].parent
    cycle = [up[child] for child in list(walked)[walked[term] :]]
    path = shorten(term) + "".join(f" {shorten(e.relation)} {shorten(e.parent)}" for e in cycle[:50])
    path += " …" if len(cycle) > 50 else ""
    others = sorted({edge.relation for edge in cycle} - {"is_a"})
    way_on = f"Choose relations without {quoted(others)}, or remove" if others else "Remove"
    fixes = [SuggestedFix("With is_a alone", {"relations": ["is_a"]})] if others and "is_a" in relations else []
    error = CycleError(f"{source} has a cycle: {path}. {way_on} one of these edges.", fixes=fixes)
    error.terms = tuple(edge.child for edge in cycle)
    return error


def _choose_relations(
    wanted: Collection[str] | None, present: Mapping[str, int], source: str
) -> tuple[tuple[str, ...], list[Finding]]:
    findings = []
    if wanted is not None:
        names = wanted.split(",") if isinstance(wanted, str) else wanted
        chosen = tuple(dict.fromkeys(relation_name(name) for name in names if name.strip()))
        unknown = [name for name in chosen if name not in present and name not in DEFAULT_RELATIONS]
        if unknown or not chosen:
            cause = f"has no relation {quoted(unknown)}" if unknown else "needs at least one relation"
            raise DagvizError(f"{source} {cause}. Choose from {quoted(sorted(present), 20)}.")
    elif present and not present.keys() & set(DEFAULT_RELATIONS):
        chosen = tuple(sorted(present))
        findings += make_finding("relations", "warning", "No is_a or part_of edges, so all relations count", chosen)
    else:
        chosen = DEFAULT_RELATIONS
    unused = {name: count for name, count in sorted(present.items()) if name not in chosen}
    if unused:
        message = f"Edges of other relations, not used: {sum(unused.values()):,} ({quoted(list(unused))})"
        findings.append(Finding("other-relations", "info", message, sum(unused.values())))
    return chosen, findings


def _sound_edges(draft: Draft, relations: Collection[str], findings: list[Finding]) -> list[Edge]:
    """The edges of these relations that join two different live terms."""
    kept, loops, dead = [], [], []
    terms, alternatives, obsolete = draft.terms, draft.alternatives, draft.obsolete
    for edge in draft.edges:
        parent, child, relation = edge
        if relation not in relations:
            continue
        if parent in alternatives and parent not in terms:
            parent = alternatives[parent]
            edge = Edge(parent, child, relation)
        if parent == child:
            loops.append(child)
        elif parent in obsolete or child in obsolete:
            dead.append(edge)
        else:
            kept.append(edge)
    findings += make_finding("self-loop", "warning", "Terms that are their own parent; that edge is dropped", loops)
    findings += make_finding("obsolete-edge", "warning", "Edges of obsolete terms, dropped", _spelled(dead))
    return kept


def _aspects(draft: Draft, terms: Sequence[str], edges: Sequence[Edge]) -> list[str]:
    """Each term's GO aspect, or nothing when this is not GO.

    A GO term that states no namespace (in an edge list, or an undefined parent) takes its
    neighbours' aspect. `is_a` is asked first, because only other relations cross aspects.
    """
    aspect = {term: about.namespace for term, about in draft.terms.items() if about.namespace in ASPECT_ROOTS}
    unstated = {term for term in set(terms) - aspect.keys() if term.startswith("GO:")}
    aspect |= {root: name for name, root in ASPECT_ROOTS.items() if root in unstated}
    if not aspect:
        return []
    for links in ([edge for edge in edges if edge.relation == "is_a"], edges) if unstated else ():
        neighbours = defaultdict(list)
        for parent, child, _ in links:
            neighbours[parent].append(child)
            neighbours[child].append(parent)
        known = sorted(aspect)
        for term in known:
            for other in neighbours[term]:
                if other in unstated and other not in aspect:
                    aspect[other] = aspect[term]
                    known.append(other)
    return list(map(aspect.get, terms, repeat(NO_ASPECT)))


def _spelled(edges: Iterable[Edge]) -> list[str]:
    return [f"{edge.child} {edge.relation} {edge.parent}" for edge in edges]

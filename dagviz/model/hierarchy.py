"""From a draft to checked DAGs: choose the edges, separate GO's aspects, find the levels."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from dagviz.model.arrays import Indices, Offsets, offsets_of
from dagviz.model.draft import Draft, Edge, relation_name
from dagviz.model.errors import DagvizError, Finding, found, quoted, shorten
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
    """It carries the file's relations, since choosing others may lift the refusal."""

    relations: tuple[str, ...] = ()


class Hierarchy(NamedTuple):
    """The fields of `Ontology` that follow from the edges."""

    ids: tuple[str, ...]
    level: Indices
    dag: Indices
    dag_names: tuple[str, ...]
    parent_start: Offsets
    parents: Indices
    edge_relations: tuple[str, ...]
    relations: tuple[str, ...]
    relations_found: dict[str, int]
    findings: list[Finding]


def arrange(draft: Draft, relations: Collection[str] | None) -> Hierarchy:
    check_limit("terms", len(draft.terms), draft.source)
    present = dict(Counter(edge.relation for edge in draft.edges))
    relations, findings = _choose_relations(relations, present, draft.source)
    edges = _sound_edges(draft, relations, findings)

    undefined = sorted({end for edge in edges for end in edge[:2]} - draft.terms.keys())
    findings += found("undefined", "warning", "Terms used but never defined, kept without a name", undefined)
    terms = [*draft.terms, *undefined]
    if not terms:
        raise DagvizError(f"{draft.source} holds no terms.")

    dag_of = _aspects(draft, terms, edges) or dict.fromkeys(terms, ONE_DAG)
    across = [edge for edge in edges if dag_of[edge.parent] != dag_of[edge.child]]
    if across:
        findings += found("cross-aspect", "info", "Edges between GO aspects, dropped", _spelled(across))
        edges = [edge for edge in edges if dag_of[edge.parent] == dag_of[edge.child]]

    try:
        level = longest_distances(terms, edges, draft.source)
    except CycleError as error:
        error.relations = tuple(present)
        raise
    used = set(dag_of.values())
    dag_names = tuple(name for name in (*ASPECT_ROOTS, NO_ASPECT, ONE_DAG) if name in used)
    ids: list[str] = []
    for name in dag_names:
        members = sorted(sorted(term for term in terms if dag_of[term] == name), key=level.__getitem__)
        roots = [term for term in members if level[term] == 0]
        if len(roots) > 1:
            where = "" if name == ONE_DAG else f" in {name}"
            findings += found("added-root", "info", f"Roots{where}, joined under an added root", roots)
            level.update({term: level[term] + 1 for term in members})
        ids += members
    check_limit("levels", max(level.values()), draft.source)

    number = {term: i for i, term in enumerate(ids)}
    parents = np.array([number[edge.parent] for edge in edges], np.int32)
    children = np.array([number[edge.child] for edge in edges], np.int32)
    order = np.lexsort((parents, children))
    return Hierarchy(
        ids=tuple(ids),
        level=np.array([level[term] for term in ids], np.int32),
        dag=np.array([dag_names.index(dag_of[term]) for term in ids], np.int32),
        dag_names=dag_names,
        parent_start=offsets_of(np.bincount(children, minlength=len(ids))),
        parents=parents[order],
        edge_relations=tuple(edges[e].relation for e in order.tolist()),
        relations=relations,
        relations_found=present,
        findings=findings,
    )


def longest_distances(terms: Sequence[str], edges: Sequence[Edge], source: str) -> dict[str, int]:
    """Each term's longest distance from a root: a term is reached when its last parent is."""
    children = defaultdict(list)
    waiting = dict.fromkeys(terms, 0)
    for parent, child, _ in edges:
        children[parent].append(child)
        waiting[child] += 1
    reached = [term for term in terms if not waiting[term]]
    level = dict.fromkeys(reached, 0)
    for parent in reached:
        for child in children.get(parent, ()):
            waiting[child] -= 1
            if not waiting[child]:
                level[child] = level[parent] + 1
                reached.append(child)
    if len(level) < len(terms):
        raise _cycle_error([edge for edge in edges if edge.parent not in level], source)
    return level


def _cycle_error(stuck: Sequence[Edge], source: str) -> CycleError:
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
    return CycleError(f"{source} has a cycle: {path}. {way_on} one of these edges.")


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
        findings += found("relations", "warning", "No is_a or part_of edges, so all relations count", chosen)
    else:
        chosen = DEFAULT_RELATIONS
    unused = {name: count for name, count in sorted(present.items()) if name not in chosen}
    if unused:
        message = f"Edges of other relations, not used: {sum(unused.values()):,} ({quoted(list(unused))})"
        findings.append(Finding("other-relations", "info", message, sum(unused.values())))
    return chosen, findings


def _sound_edges(draft: Draft, relations: Collection[str], findings: list[Finding]) -> list[Edge]:
    """One edge per pair of live terms; `is_a` wins where a pair has several relations."""
    kept: dict[tuple[str, str], Edge] = {}
    loops, dead = [], []
    for edge in draft.edges:
        if edge.relation not in relations:
            continue
        if edge.parent not in draft.terms and edge.parent in draft.alternatives:
            edge = edge._replace(parent=draft.alternatives[edge.parent])
        if edge.parent == edge.child:
            loops.append(edge.child)
        elif edge.parent in draft.obsolete or edge.child in draft.obsolete:
            dead.append(edge)
        elif edge.relation == "is_a" or edge[:2] not in kept:
            kept[edge[:2]] = edge
    findings += found("self-loop", "warning", "Terms that are their own parent; that edge is dropped", loops)
    findings += found("obsolete-edge", "warning", "Edges of obsolete terms, dropped", _spelled(dead))
    return list(kept.values())


def _aspects(draft: Draft, terms: Sequence[str], edges: Sequence[Edge]) -> dict[str, str]:
    """Each term's GO aspect, or nothing when this is not GO.

    A GO term that states no namespace (in an edge list, or an undefined parent) takes its
    neighbours' aspect. `is_a` is asked first, because only other relations cross aspects.
    """
    aspect = {term: about.namespace for term, about in draft.terms.items() if about.namespace in ASPECT_ROOTS}
    unstated = {term for term in terms if term not in aspect and term.startswith("GO:")}
    aspect |= {root: name for name, root in ASPECT_ROOTS.items() if root in unstated}
    if not aspect:
        return {}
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
    return {term: aspect.get(term, NO_ASPECT) for term in terms}


def _spelled(edges: Iterable[Edge]) -> list[str]:
    return [f"{edge.child} {edge.relation} {edge.parent}" for edge in edges]

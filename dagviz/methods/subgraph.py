"""The part of an ontology that a target's scores touch: its scored terms and their ancestors."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagviz.methods.compiled import helper, kernel
from dagviz.model.arrays import Flags, Indices, Offsets, offsets_of, owners, sort_in_place
from dagviz.model.ontology import Ontology


class Links(NamedTuple):
    """A list of nodes for each node: node i's is nodes[start[i]:start[i + 1]]."""

    start: Offsets
    nodes: Indices

    def of(self, node: int) -> Indices:
        return self.nodes[self.start[node] : self.start[node + 1]]


@dataclass(frozen=True, eq=False)
class Subgraph:
    """The parts of one or more targets, side by side as one graph. Parents come before children."""

    ontology: Ontology
    terms: Indices  # the ontology's term at each node
    parts: Offsets  # where each target's nodes start
    given: Indices  # the node of each input score
    parents: Links

    @classmethod
    def above(cls, ontology: Ontology, terms: Indices, start: Offsets | None = None) -> Subgraph:
        """Close each target's terms, terms[start[r]:start[r + 1]], under ancestors."""
        start = np.array([0, len(terms)]) if start is None else start
        nodes, parts, given, parent_start, parents = _close(terms, start, ontology.parent_start, ontology.parents)
        return cls(ontology, nodes, parts, given, Links(parent_start, parents))

    def __len__(self) -> int:
        return len(self.terms)

    @cached_property
    def level(self) -> Indices:
        return self.ontology.level[self.terms]

    @cached_property
    def scored(self) -> Flags:
        scored = np.zeros(len(self), np.bool_)
        scored[self.given] = True
        return scored

    @cached_property
    def edges(self) -> tuple[Indices, Indices]:
        """The parent and the child of each edge, in the order of the children."""
        return self.parents.nodes, owners(self.parents.start)

    @cached_property
    def parent_lists(self) -> list[list[int]]:
        """For walks in plain Python."""
        nodes = self.parents.nodes.tolist()
        return [nodes[first:end] for first, end in pairwise(self.parents.start.tolist())]

    @cached_property
    def child_edges(self) -> Links:
        """The edges that hang from each node."""
        parents = self.parents.nodes
        start = offsets_of(np.bincount(parents, minlength=len(self)))
        return Links(start, sort_in_place(parents.astype(np.int64)).astype(np.int32))

    @cached_property
    def children(self) -> Links:
        return Links(self.child_edges.start, self.edges[1][self.child_edges.nodes])

    @cached_property
    def descendants(self) -> Links:
        """Each descendant once, with the children first."""
        return Links(*_reachable(self.children.nodes, self.children.start))

    @cached_property
    def ancestors(self) -> Links:
        return Links(*_reachable(self.parents.nodes, self.parents.start))


def joined_by(count: int, parents: Indices, children: Indices) -> Offsets:
    """For each node, the first of those that these edges connect it with."""
    leader = np.arange(count)
    while np.any(leader[parents] != leader[children]):
        least = np.minimum(leader[parents], leader[children])
        np.minimum.at(leader, parents, least)
        np.minimum.at(leader, children, least)
        leader = leader[leader]
    return leader


@helper
def _with_room(array: Indices, size: int) -> Indices:
    if size <= len(array):
        return array
    grown = np.empty(2 * size, np.int32)
    for k in range(len(array)):
        grown[k] = array[k]
    return grown


@kernel(cost=10)
def _close(
    terms: Indices, start: Offsets, parent_start: Offsets, parents: Indices
) -> tuple[Indices, Offsets, Indices, Offsets, Indices]:
    # One more than the node that a term last became. Zeroed memory costs nothing until it is touched.
    node_of = np.zeros(len(parent_start), np.int32)
    queue = np.empty(len(parent_start), np.int32)
    nodes, links = np.empty(len(terms), np.int32), np.empty(len(terms), np.int32)
    parts, given = np.zeros(len(start), np.int64), np.empty(len(terms), np.int32)
    link_count = 0
    for target in range(len(start) - 1):
        first, size, edge_count = parts[target], 0, 0
        for k in range(start[target], start[target + 1]):
            queue[size], node_of[terms[k]] = terms[k], first + 1
            size += 1
        head = 0
        while head < size:
            for e in range(parent_start[queue[head]], parent_start[queue[head] + 1]):
                edge_count += 1
                if node_of[parents[e]] <= first:
                    queue[size], node_of[parents[e]] = parents[e], first + 1
                    size += 1
            head += 1
        if 100 * size < len(node_of):
            queue[:size].sort()
        else:  # it is quicker to look through all terms for those that were met
            head = 0
            for term in range(len(node_of)):
                queue[head] = term
                head += node_of[term] > first
        nodes, links = _with_room(nodes, first + size), _with_room(links, link_count + edge_count)
        for k in range(size):
            nodes[first + k], node_of[queue[k]] = queue[k], first + k + 1
            for e in range(parent_start[queue[k]], parent_start[queue[k] + 1]):
                links[link_count] = node_of[parents[e]] - 1
                link_count += 1
        for k in range(start[target], start[target + 1]):
            given[k] = node_of[terms[k]] - 1
        parts[target + 1] = first + size
    link_start = np.zeros(parts[-1] + 1, np.int64)
    for k in range(parts[-1]):
        link_start[k + 1] = link_start[k] + parent_start[nodes[k] + 1] - parent_start[nodes[k]]
    return nodes[: parts[-1]], parts, given, link_start, links[:link_count]


@kernel(cost=10)
def _reachable(links: Indices, start: Offsets) -> tuple[Offsets, Indices]:
    """Breadth first from every node. Each node's list serves as its own queue."""
    count = len(start) - 1
    found_start, found = np.zeros(count + 1, np.int64), np.empty(0, np.int32)
    seen_from = np.full(count, -1, np.int32)
    end = 0
    for origin in range(count):
        found = _with_room(found, end + count)
        node, head = origin, end
        while True:
            for e in range(start[node], start[node + 1]):
                if seen_from[links[e]] != origin:
                    seen_from[links[e]], found[end] = origin, links[e]
                    end += 1
            if head == end:
                break
            node = int(found[head])
            head += 1
        found_start[origin + 1] = end
    return found_start, found[:end]

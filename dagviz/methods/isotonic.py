"""Exact isotonic regression on a DAG: the valid scores nearest to the given ones in squared error.

A block of terms is split at its mean by a minimum cut. Terms above the mean supply flow, which
moves without limit from child to parent, and terms below absorb it. Those that can still reach
an unfilled term end below the mean, the others above it. A block that does not split is a
pool, and takes its mean. No flow crosses a cut, so each half starts from the flow it has.

The splitting is isotonic recursive partitioning: R. Luss, S. Rosset and M. Shahar, "Efficient regularized isotonic
regression with application to gene–gene interaction search", Annals of Applied Statistics 6 (2012), 253–283.
Each cut is found by Goldberg and Tarjan's push-relabel algorithm, Journal of the ACM 35 (1988), 921–940.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from dagviz.methods.compiled import helper, kernel
from dagviz.methods.subgraph import Subgraph
from dagviz.methods.top_down import top_down
from dagviz.model.arrays import Flags, Floats, Indices, Offsets, OutMatrix

FAR = 2**30  # the distance of a term from which no unfilled term can be reached


class Network(NamedTuple):
    """The flow network of one target. Edge e gives two arcs: 2e climbs it, and 2e + 1 descends it.

    So `arc ^ 1` is an arc's reverse. The arcs that leave term i are at the places start[i]:end[i] of `head` and `arc`.
    """

    start: Offsets  # by term
    end: Offsets  # by term; it moves towards `start` as arcs are cut
    head: Indices  # by place: the term that the arc leads to
    arc: Indices  # by place: the arc's number
    room: Floats  # by arc: how much more it can carry. Upwards there is no limit; downwards, flow can only be undone.
    excess: Floats  # by term: its score minus its block's mean, plus the flow in, minus the flow out. Unfilled if < 0.
    distance: Indices  # by term: at least how many arcs with room lie between it and an unfilled term, or FAR
    queue: Indices  # space for the terms that wait for their turn, in a search or in pushing


def isotonic(scores: OutMatrix, graph: Subgraph, inside: Flags | None = None) -> None:
    """Fit in place: all terms, or an ancestor-closed part of them as if the rest were not there."""
    parents, children = graph.edges
    if inside is not None:
        parents, children = parents[inside[children]], children[inside[children]]
    _fit(scores, parents, children, np.empty((0, 0)))
    top_down(scores, parents, children)  # two pools with one mean can round an ulp apart


def cuts(scores: Floats, graph: Subgraph) -> list[tuple[Offsets, Offsets]]:
    """The solver's record, from one block of all terms: each block that it cut, and the upper side. For small DAGs."""
    record = np.zeros((2 * len(scores), len(scores)))
    _fit(scores[np.newaxis].copy(), *graph.edges, record)
    return [(np.flatnonzero(row), np.flatnonzero(row > 0)) for row in record if row.any()]


@helper
def _list_arcs(y: Floats, parents: Indices, children: Indices, network: Network, every: bool) -> None:
    """List the arcs of `every` edge, or only of those that might bind on the scores `y`.

    A fit lies between the least score at or above its term and the greatest at or below it. An
    edge whose two ranges do not overlap holds by itself, which is true of most real edges.
    """
    start, end, head, arc = network[:4]
    least, greatest = y.copy(), y.copy()
    for e in range(len(parents)):
        least[children[e]] = min(least[children[e]], least[parents[e]])
    for e in range(len(parents) - 1, -1, -1):
        greatest[parents[e]] = max(greatest[parents[e]], greatest[children[e]])
    for i in range(len(y)):
        end[i] = start[i]
    for e in range(len(parents)):
        parent, child = parents[e], children[e]
        if every or least[parent] < greatest[child]:
            head[end[child]], arc[end[child]] = parent, 2 * e
            head[end[parent]], arc[end[parent]] = child, 2 * e + 1
            end[child] += 1
            end[parent] += 1


@helper
def _measure_distances(block: Indices, network: Network) -> int:
    """Find each term's distance, breadth first. Return how many have one; they are left at the front of the queue."""
    start, end, head, arc, room, excess, distance, queue = network
    size = 0
    for i in block:
        distance[i] = FAR
        if excess[i] < 0:
            distance[i], queue[size] = 0, i
            size += 1
    k = 0
    while k < size:
        i = queue[k]
        for a in range(start[i], end[i]):
            if distance[head[a]] == FAR and room[arc[a] ^ 1] > 0:
                distance[head[a]], queue[size] = distance[i] + 1, head[a]
                size += 1
        k += 1
    return size


@helper
def _minimum_cut(block: Indices, network: Network) -> None:
    """Push and relabel until no excess can move. Terms on the upper side are left at distance FAR."""
    start, end, head, arc, room, excess, distance, queue = network
    while True:
        reach = _measure_distances(block, network)
        waiting = 0
        for k in range(reach):
            if excess[queue[k]] > 0:
                queue[waiting] = queue[k]
                waiting += 1
        if not waiting:
            return
        # Distances go stale as terms fill up; they are measured afresh after this many arcs.
        front, scans = 0, 10 * reach
        while waiting and scans > 0:
            i = queue[front]
            front, waiting = (front + 1) % len(queue), waiting - 1
            while excess[i] > 0 and distance[i] < reach:
                nearest = FAR
                scans -= end[i] - start[i]
                for a in range(start[i], end[i]):
                    j = head[a]
                    if room[arc[a]] > 0:
                        if distance[j] >= distance[i]:
                            nearest = min(nearest, distance[j])
                            continue
                        amount = min(excess[i], room[arc[a]])
                        room[arc[a]] -= amount
                        room[arc[a] ^ 1] += amount
                        excess[i] -= amount
                        if excess[j] <= 0 < excess[j] + amount:
                            queue[(front + waiting) % len(queue)] = j
                            waiting += 1
                        excess[j] += amount
                        if excess[i] == 0:
                            break
                if excess[i] > 0:
                    distance[i] = nearest + 1


@helper
def _sever(block: Indices, network: Network) -> bool:
    """Remove the arcs that cross the cut, and say whether there were any."""
    start, end, head, arc, _, _, distance, _ = network
    severed = False
    for i in block:
        kept = start[i]
        for a in range(start[i], end[i]):
            if (distance[head[a]] == FAR) == (distance[i] == FAR):
                head[kept], arc[kept] = head[a], arc[a]
                kept += 1
        severed |= kept < end[i]
        end[i] = kept
    return severed


@helper
def _connected(seed: int, visit: int, seen: Offsets, network: Network, out: Indices) -> int:
    """Collect in `out` the block that holds `seed`, and return its size. Its terms get `visit` in `seen`."""
    start, end, head = network[:3]
    out[0], seen[seed] = seed, visit
    size, k = 1, 0
    while k < size:
        for a in range(start[out[k]], end[out[k]]):
            if seen[head[a]] != visit:
                out[size], seen[head[a]] = head[a], visit
                size += 1
        k += 1
    return size


@kernel(cost=40)
def _fit(scores: OutMatrix, parents: Indices, children: Indices, record: OutMatrix) -> None:
    """Fit each row in place. Row k of `record`, if it has one, gets the k-th cut: 1 above it, and −1 below it."""
    count = scores.shape[1]
    start, end = np.zeros(count + 1, np.int64), np.zeros(count, np.int64)
    for e in range(len(parents)):
        start[parents[e] + 1] += 1
        start[children[e] + 1] += 1
    for i in range(count):
        start[i + 1] += start[i]
    head, arc = np.empty(2 * len(parents), np.int32), np.empty(2 * len(parents), np.int32)
    members, distance, queue = np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count, np.int32)
    room, excess, last_mean = np.empty(2 * len(parents)), np.empty(count), np.empty(count)
    seen, visit = np.zeros(count, np.int64), 0
    network = Network(start, end, head, arc, room, excess, distance, queue)

    for row in range(len(scores)):
        y = scores[row]
        _list_arcs(y, parents, children, network, len(record) > 0)
        for e in range(len(parents)):
            room[2 * e], room[2 * e + 1] = np.inf, 0.0
        for i in range(count):
            excess[i], last_mean[i] = y[i], 0.0
        for seed in range(count):
            # Narrow the seed's block until it is a pool. What is cut off waits for a later seed.
            while end[seed] > start[seed]:
                visit += 1
                block = members[: _connected(seed, visit, seen, network, members)]
                total, low, high = 0.0, 1.0, 0.0
                for i in block:
                    total, low, high = total + y[i], min(low, y[i]), max(high, y[i])
                mean = min(max(total / len(block), low), high)
                for i in block:
                    excess[i] += last_mean[i] - mean
                    last_mean[i] = mean
                _minimum_cut(block, network)
                if visit <= len(record):
                    for i in block:
                        record[visit - 1, i] = 1 if distance[i] == FAR else -1
                if not _sever(block, network):
                    for i in block:
                        y[i], end[i] = mean, start[i]

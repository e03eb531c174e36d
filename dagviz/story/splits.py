"""The isotonic fit as the solver finds it: one block, which splits until every block is a pool."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dagviz.methods.isotonic import cuts
from dagviz.methods.subgraph import Subgraph, joined_by
from dagviz.model.arrays import Flags, Floats, Offsets

NOTHING = 1e-9  # a smaller total is rounding


class SplitRound(NamedTuple):
    kind: str  # "join" all; "search" a block for its best part; "split" it there
    block: Offsets
    part: Offsets  # empty if the block is a pool
    blocks: Offsets  # after this round, each term's block, by its first term
    means: Floats  # and that block's mean
    is_final: Flags  # its block is a pool, or it is alone


def split_rounds(scores: Floats, graph: Subgraph) -> Iterator[SplitRound]:
    parents, children = graph.edges
    whole, tied, settled = np.arange(len(scores)), np.ones(len(parents), np.bool_), np.zeros(len(scores), np.bool_)

    def split(kind: str, block: Offsets, part: Offsets) -> SplitRound:
        blocks = joined_by(len(scores), parents[tied], children[tied])
        sizes = np.bincount(blocks)[blocks]
        return SplitRound(
            kind, block, part, blocks, np.bincount(blocks, scores)[blocks] / sizes, settled | (sizes == 1)
        )

    yield split("join", whole, whole[:0])
    for block, upper in cuts(scores, graph):
        if settled[block].any():  # the solver went on to cut a pool into parts of one mean
            continue
        if (scores[upper] - scores[block].mean()).sum() < NOTHING:
            settled[block] = True
            yield split("search", block, whole[:0])
            continue
        yield split("search", block, upper)
        tied &= np.isin(parents, upper) == np.isin(children, upper)
        yield split("split", block, upper)

"""The words and the sums of each round of splitting."""

import numpy as np

from dagviz.methods.wording import equals, joined_numbers, listing, number, separated
from dagviz.methods.working import Working
from dagviz.model.arrays import Offsets
from dagviz.story.splits import SplitRound
from dagviz.story.step import QuizQuestion, Step
from dagviz.story.trace import Trace

SPELLED_OUT = 12


def split_step(trace: Trace, split: SplitRound) -> Step:
    step = {"join": _join, "search": _search, "split": _split}[split.kind](trace, split)
    parents, children = trace.graph.edges
    step.pooled = set(np.flatnonzero(np.bincount(split.blocks)[split.blocks] > 1).tolist())
    step.unsettled = set(np.flatnonzero(~split.is_final).tolist())
    for edge in np.flatnonzero(split.blocks[parents] == split.blocks[children]).tolist():
        child, kind = children[edge], "pooled" if split.is_final[children[edge]] else "block"
        is_searched = split.kind == "search" and child in split.block
        step.lit[edge] = f"{kind} {'top' if child in split.part else 'searched'}" if is_searched else kind
    step.searched, step.is_fitting = set(split.block.tolist()) if split.kind == "search" else (), True
    return step


def _names(trace: Trace, nodes: Offsets) -> str:
    return listing([trace.case.mention(node) for node in nodes.tolist()], SPELLED_OUT)


def _mean(trace: Trace, block: Offsets) -> Working:
    first, scores = int(block[0]), trace.up[block]
    if len(block) == 1:
        return Working(first, "", f"is alone, so it keeps {number(scores.item())}")
    total = f"({joined_numbers(scores.tolist(), ' + ')})" if len(block) <= SPELLED_OUT else number(float(scores.sum()))
    return Working(
        first,
        f"{total} / {len(block)} {equals(float(scores.mean()))}",
        f"is in a block with {_names(trace, block[1:])}",
    )


def _fitted_stage(trace: Trace) -> str:
    return "bottom-up" if trace.variant.bottom_up else "flat"


def _on_mean(trace: Trace, split: SplitRound, node: int) -> QuizQuestion:
    return QuizQuestion(
        node, f"After this step, what is the mean of {trace.case.mention(node)}’s block?", split.means.item(node)
    )


def _join(trace: Trace, split: SplitRound) -> Step:
    terms = "All terms" if len(np.unique(split.blocks)) == 1 else "All terms that are connected"
    text = (
        f"{terms} start in one block, at the mean of their {_fitted_stage(trace)} scores. Equal scores obey the rule."
    )
    text = "The added root keeps its 1, and is left out. " * trace.has_added_root + text
    work = [_mean(trace, np.flatnonzero(split.blocks == first)) for first in np.unique(split.blocks)]
    return Step("One block", text, split.means, ["join"], work, question=_on_mean(trace, split, 0))


def signed(value: float) -> str:
    """Return a number with its sign, which rounding does not decide.

    >>> signed(0.175), signed(-2 / 3), signed(-1e-17)
    ('+0.175', '−0.667', '+0.00')
    """
    return ("−" if value < -1e-12 else "+") + number(abs(round(value, 12)))


def _search(trace: Trace, split: SplitRound) -> Step:
    block, part, mean = split.block, split.part, float(split.means[split.block[0]])
    excess = {node: trace.up.item(node) - mean for node in block.tolist()}
    listed = separated([f"{trace.case.mention(node)} {signed(value)}" for node, value in excess.items()])
    total, hint = (
        sum(excess[node] for node in part.tolist()),
        f"Subtract the block’s mean, {number(mean)}, from each {_fitted_stage(trace)} score: {listed}.",
    )
    words = (
        f"In the block of {_names(trace, block)}, what is the greatest total of a top part? Say 0 if none is above 0."
    )
    question = QuizQuestion(int(block[0]), words, total, hint)
    if not len(part):
        text = f"{hint} No top part has a total above 0, so this block is a pool."
        return Step("A pool", text, split.means, ["search", "pool"], question=question)
    terms = " ".join(f"{text[0]} {text[1:]}" for text in (signed(excess[node]) for node in part.tolist()))
    sign = "=" if all(equals(abs(excess[node]))[0] == "=" for node in part.tolist()) else "≈"
    formula = f"{terms[0].strip('+')}{terms[2:]} {sign} {number(total)}" if len(part) > 1 else ""
    others = f"with {_names(trace, part[1:])}" if len(part) > 1 else f"alone, at {signed(total)},"
    work = [Working(int(part[0]), formula, f"{others} is the top part with the greatest total")]
    return Step("The best top part", hint, split.means, ["search"], work, active=part.tolist(), question=question)


def _split(trace: Trace, split: SplitRound) -> Step:
    blocks = [np.flatnonzero(split.blocks == first) for first in np.unique(split.blocks[split.block])]
    text = "The top part splits off. Each connected piece is a new block, with its own mean."
    hint = f"The best top part is {_names(trace, split.part)}."
    question = _on_mean(trace, split, int(max(blocks, key=len)[0]))._replace(hint=hint)
    return Step("Split", text, split.means, ["split"], [_mean(trace, each) for each in blocks], question=question)

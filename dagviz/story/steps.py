"""What a variant does at each moment: the scores, the terms at work, the words."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from dagviz.analysis.violations import gaps, violated
from dagviz.methods.catalogue.iso import pool_mean, pools_of
from dagviz.methods.wording import equals, number
from dagviz.methods.working import Working
from dagviz.model.arrays import Flags, Floats, Indices
from dagviz.model.errors import plural
from dagviz.model.scores import STRICT
from dagviz.story.split_steps import split_step
from dagviz.story.standing import Record, Standing
from dagviz.story.step import QuizQuestion, Step, Transfer
from dagviz.story.timeline import Moment, top_of_upward_pass
from dagviz.story.trace import Trace

LISTED, LISTED_BESIDE_MAP = 12, 3  # lines under the first and the last step
MOVERS = 5
MOST_TRANSFERS = 12  # into one term, from terms that are not drawn


def steps(
    trace: Trace, moments: Sequence[Moment], shown: Sequence[int], mapped: bool = False, only: int | None = None
) -> Iterator[tuple[Step, Standing]]:
    """Yield each moment's step, with the arithmetic of the `shown` terms.

    With a map, the arithmetic of the terms whose scores change most is added.

    If `only` one step is to be shown, the others have their scores but no arithmetic, which takes most of the time.
    """
    every_drawn = np.zeros(len(trace.graph), np.bool_)
    every_drawn[list(shown)] = True
    scores, record = trace.flat, Record(trace.graph, trace.flat)
    for place, moment in enumerate(moments):
        is_wanted = only in (None, place)
        drawn = every_drawn & is_wanted
        if moment.phase == "levels":
            step = _levels(trace, drawn)
        elif moment.levels is None:
            step = (_flat if moment.phase == "flat" else _result)(trace, drawn | (mapped and is_wanted), mapped)
        elif moment.split is not None:
            step = split_step(trace, trace.splits[moment.split])
        elif reason := _reason_to_wait(trace, moment):
            step = Step("Waiting", reason, scores, waits=True)
        else:
            first, last = moment.levels
            row = [
                node
                for node in shown
                if is_wanted and first <= trace.level[node] <= last and moment.node in (None, node)
            ]
            row += _movers(trace, moment, drawn) if mapped and is_wanted and moment.node is None else []
            make_step = _fit if moment.phase == "down" and trace.variant.isotonic else _sweep
            step = make_step(trace, moment, row, scores, drawn)
            step.active = [node for node in row if node == moment.node or step.scores[node] != scores[node]]
            step.title += f", {moment.where}"
            # On the way up, a leaf has nothing to work out.
            if moment.node is not None and (moment.phase == "down" or len(trace.graph.children.of(moment.node))):
                step.question = QuizQuestion(moment.node)
            if is_wanted and not (row or mapped):
                step.text += " They lie below the picture." if first > trace.level[drawn].max() else " None is drawn."
        scores = step.scores
        step.kind = "fit" if moment.phase == "down" and trace.variant.isotonic else moment.phase
        yield step, record.after(scores, step.is_fitting)


def _movers(trace: Trace, moment: Moment, drawn: Flags) -> list[int]:
    """The terms of the moment's level that its pass moves most, among those that are not drawn."""
    assert moment.levels is not None
    move = np.abs(trace.up - (trace.flat if moment.phase == "up" else trace.final))
    nodes = np.flatnonzero((trace.level == moment.levels[0]) & ~drawn & (move > STRICT))
    movers: list[int] = nodes[np.argsort(-move[nodes], kind="stable")][:MOVERS].tolist()
    return movers


def _reason_to_wait(trace: Trace, moment: Moment) -> str | None:
    assert moment.levels is not None
    if trace.result:
        return f"{trace.name} has no passes to show, so it waits for the last step."
    if moment.phase == "down" and trace.at_once and trace.variant.isotonic and not moment.done(trace).all():
        return f"{trace.name} fits all terms at once, so it waits for the last level."
    if moment.phase == "down":
        return None if trace.downward else f"{trace.name} has no top-down pass. It is done."
    if not trace.upward:
        return f"{trace.name} has no bottom-up pass, so it waits."
    return f"{trace.name} leaves the root as it is." if moment.levels[1] < top_of_upward_pass(trace) else None


def _pair_of_numbers(one: float, sign: str, other: float, cutoff: float) -> str:
    return f"{number(one, other, cutoff)} {sign} {number(other, one, cutoff)}"


def _outscoring(trace: Trace, scores: Floats, drawn: Flags, mapped: bool) -> list[Working]:
    gap, (parents, children) = gaps(scores, trace.graph), trace.graph.edges
    edges = np.flatnonzero((gap > STRICT) & drawn[children])
    return [
        Working(
            int(children[e]),
            f"{_pair_of_numbers(scores[children[e]], '−', scores[parents[e]], trace.cutoff)} {equals(gap[e])}",
            f"outscores its parent “{trace.case.mention(parents[e])}”",
        )
        for e in edges[np.argsort(-gap[edges], kind="stable")][: LISTED_BESIDE_MAP if mapped else LISTED]
    ]


def _flat(trace: Trace, drawn: Flags, mapped: bool) -> Step:
    count = int(violated(trace.flat, trace.graph).sum())
    text = "These scores already obey the true path rule: no child outscores its parent."
    if count:
        text = (
            f"These are the classifier’s uncorrected scores. On {plural(count, 'edge')}, a child outscores its parent."
        )
    if not trace.has_scores(is_final=False):
        text = "This predictor has no scores here."
    elif filled := int((~trace.graph.scored & ~trace.case.absent).sum()):
        text += f" {plural(filled, 'ancestor')} had no score and {'was' if filled == 1 else 'were'} filled in."
    if mapped and count and not trace.result:
        text += f" Under {trace.name}, {_moves(trace.flat, trace.final)}."
    return Step("Flat scores", text, trace.flat, ["flat"], _outscoring(trace, trace.flat, drawn, mapped))


def _levels(trace: Trace, drawn: Flags) -> Step:
    level, (parents, children) = trace.level, trace.graph.edges
    text = "A term’s level is its longest path from the root, so all its parents lie on levels above it."
    pick = "max"
    if trace.flaw == "shortest":
        text, pick = (
            "Here a level is the shortest path from the root. A parent can now lie below its child.",
            "min",
        )
    lit = dict.fromkeys(np.flatnonzero(drawn[children] & (level[children] == level[parents] + 1)).tolist(), "path")
    work = []
    for node in np.flatnonzero(drawn).tolist():
        above = level[trace.graph.parents.of(node)].tolist()
        if len(set(above)) > 1:
            formula = f"1 + {pick}({', '.join(map(str, above))}) = {level[node]}"
            work.append(Working(node, formula, "has parents on different levels"))
    return Step("Levels", text, trace.flat, ["levels"], work[:LISTED], lit=lit)


def _moves(before: Floats, after: Floats) -> str:
    """How many terms of the whole DAG moved, as a clause."""
    rise, fall = int((after - before > STRICT).sum()), int((before - after > STRICT).sum())
    parts = [f"{plural(n, 'term')} {verb}{'s' if n == 1 else ''}" for n, verb in ((rise, "rise"), (fall, "fall")) if n]
    return " and ".join(parts) or "no score changes"


def _transfers(node: int, sources: Indices, scores: Floats, drawn: Flags) -> list[Transfer]:
    """Return what a drawn term gets from its drawn sources, and from an even sample of the others."""
    hidden = sources[~drawn[sources]]
    sample = hidden[:: math.ceil(len(hidden) / MOST_TRANSFERS) or 1]
    return [Transfer(each, node, scores.item(each)) for each in (*sources[drawn[sources]].tolist(), *sample.tolist())]


def _sweep(trace: Trace, moment: Moment, row: list[int], before: Floats, drawn: Flags) -> Step:
    """Return the step in which a pass deals with one more level, or one more term."""
    is_upward = moment.phase == "up"
    sweep, start, end = (trace.upward, trace.flat, trace.up) if is_upward else (trace.downward, trace.up, trace.final)
    assert sweep
    scores = np.where(moment.done(trace), end, start)
    work = [sweep.working(trace, node) for node in row]
    work.sort(key=lambda each: (not each.formula, scores[each.node] == before[each.node]))
    transfers = []
    for each in work:
        if drawn[each.node] and abs(scores[each.node] - before[each.node]) > STRICT:
            transfers += _transfers(each.node, *sweep.travelling(trace, each, scores), drawn)
    live = [moment.phase]
    if is_upward and trace.variant.description.takes_parameters:  # TPR's pseudocode has more lines
        live = ["choose", "keep" if work and not work[0].formula else "up"]
    return Step(sweep.title, f"{sweep.rule(trace)}: {_moves(before, scores)}.", scores, live, work, transfers=transfers)


def _fit(trace: Trace, moment: Moment, row: list[int], before: Floats, drawn: Flags) -> Step:
    """Return the step in which the isotonic fit takes in one more level, or one more term."""
    assert trace.downward
    inside, scores, text = moment.done(trace), trace.final, trace.downward.rule(trace)
    if trace.flaw != "greedy" and not inside.all():
        scores = trace.fit_of(inside)
        text = "This is the isotonic fit of the terms down to this level. Deeper terms may still change it"
    pools = pools_of(trace, scores, inside)
    moved = np.flatnonzero(drawn & (np.abs(scores - before) > STRICT)).tolist()
    # A pool's sum is written once, for the first of its terms that joined or moved.
    firsts = {pools[node] if pools[node] >= 0 else node: node for node in reversed([*row, *moved])}
    work = [pool_mean(trace, node, scores, pools) for node in reversed(firsts.values())]
    work.sort(key=lambda each: not each.formula)
    live = ["down", "pool"] if work and work[0].formula else ["down"]
    step = Step(trace.downward.title, f"{text}. {_moves(before, scores).capitalize()}.", scores, live, work)
    pooled, (parents, children) = drawn & (pools >= 0), trace.graph.edges
    step.is_fitting, step.pooled = not inside.all(), set(np.flatnonzero(pooled).tolist())
    within = pooled[parents] & pooled[children] & (pools[parents] == pools[children])
    step.lit = dict.fromkeys(np.flatnonzero(within).tolist(), "pooled")
    return step


def _result(trace: Trace, drawn: Flags, mapped: bool) -> Step:
    if not trace.has_scores():
        return Step("Result", f"{trace.name} has no scores here.", trace.final)
    if left := int(violated(trace.final, trace.graph).sum()):
        text = f"The rule is still broken, on {plural(left, 'edge')}."
        text += f" In all, {_moves(trace.flat, trace.final)}." if trace.result else ""
        return Step("Result", text, trace.final, ["result"], _outscoring(trace, trace.final, drawn, mapped))
    change = trace.final - trace.flat
    nodes = np.flatnonzero(drawn & trace.changed)
    work = [
        Working(
            node,
            _pair_of_numbers(trace.flat[node], "→", trace.final[node], trace.cutoff),
            "rose" if change[node] > 0 else "fell",
        )
        for node in nodes[np.argsort(-np.abs(change[nodes]), kind="stable")][
            : LISTED_BESIDE_MAP if mapped else LISTED
        ].tolist()
    ]
    text = f"The true path rule now holds on every edge. In all, {_moves(trace.flat, trace.final)}."
    return Step("Result", text, trace.final, ["result"], work)

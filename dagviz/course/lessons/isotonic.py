"""The lesson on ISO-TPR. tests/course follows its recipe to the letter, on random graphs."""

from dataclasses import replace

from dagviz.course import flaws
from dagviz.course.lessons.parts import LessonPart, lesson_case, run, scores_of, squared_distance
from dagviz.methods.wording import number
from dagviz.story.split_steps import signed

# Practice and the worksheets repeat the rule. It is HTML, since a static site writes worksheets and has no Markdown.
_RULE = """<ol>
<li>{start}</li>
<li>In a block, subtract its mean from each term’s {own} score.</li>
<li>A <b>top part</b> holds some, but not all, of the block’s terms. With each term, it must hold that term’s parents in
the block. Find the top part whose differences have the greatest total.</li>
<li>If that total is above 0, split the part off. Each connected piece is a new block, with its own mean. Go back to
2.</li>
<li>Otherwise the block is a <b>pool</b>, and its mean is its terms’ final score.</li>
</ol>
"""
_ONE_ROOT = "Put <b>all</b> terms, the root too, in one <b>block</b>, and take the mean of their {own} scores."
_ADDED_ROOT = (
    "Leave out the added root and its edges: it keeps its score of 1. Each connected piece of the rest is a "
    "<b>block</b>. Take the mean of each block’s {own} scores."
)
SEARCHING = """<p>
To find the best top part by hand, take each term with a difference above 0, along with its ancestors in the block.
Try those sets alone and together, since several terms can make up for one weak ancestor. If two totals are equal, take
either. Keep three decimals. Never count the whole block: its true total is 0, whatever your rounding makes of it.
</p>
"""


def splitting_rule(own: str = "bottom-up", has_added_root: bool = False) -> str:
    return _RULE.format(start=(_ADDED_ROOT if has_added_root else _ONE_ROOT).format(own=own), own=own)


def iso() -> list[LessonPart]:
    return [*_on_a_chain(), *_on_a_branch(), _on_two_parents()]


def _on_a_chain() -> list[LessonPart]:
    case = lesson_case("root > A > B > C", {"root": 1, "A": 0.2, "B": 0.4, "C": 0.8})
    capped, fitted = run(case, "tpr"), run(case, "iso-tpr")
    (_, up, cap), (_, _, final) = scores_of(capped), scores_of(fitted)
    pools = f"""
**ISO-TPR**, or isotonic TPR, starts with TPR’s bottom-up pass. That gives *A*, *B* and *C* {up("A")}, {up("B")} and
{up("C")}, so each still outscores its parent.

TPR would now lower *B* and *C* to *A*’s score. ISO-TPR lets the three meet in the middle instead. They form one
**pool**, at {final("A")}, which is their mean.

To find the pools, it first puts all terms in one **block**. It then splits off any top part of the block that lies
above the block’s mean. Here the root splits off, and the other three stay together. Part 4 gives the exact rule.

**Try it.** Press Play. A block is a vertical line at its mean, and each bar is a term’s difference from that mean.
The outlined top part pulls to the right, and splits off. The line of a finished pool is thick.
"""
    nearest = rf"""
Why does a pool take the mean? Of all the scores that obey the rule, ISO-TPR looks for those that are **nearest** to the
bottom-up scores. It makes this sum as small as possible:

$$
\sum_i (\text{{final}}_i - \text{{up}}_i)^2
$$

This is called *isotonic regression*. TPR lowers the whole chain to {cap("C")}, which makes that sum
{squared_distance(capped)}. ISO-TPR pools it at {final("C")}, which makes it {squared_distance(fitted)}.

**Try it.** Press *After*, and click *C*. Each side then explains how *C* got its score.
"""
    return [
        LessonPart("Pools on a chain", pools, (fitted,)),
        LessonPart("The nearest valid scores", nearest, (capped, fitted)),
    ]


def _on_a_branch() -> list[LessonPart]:
    case = lesson_case("root > A > B; A > C", {"root": 1, "A": 0.1, "B": 0.7, "C": 1})
    greedy, fitted = flaws.pooling_conflicts(case), run(case, "iso-tpr")
    (_, up, wrong), (_, _, final) = scores_of(greedy), scores_of(fitted)
    mean = replace(fitted, by_splits=True).splits[0].means.item(0)
    root = fitted.up.item(case.nodes["root"]) - mean
    failing = f"""
Why not simply pool all the terms that are in conflict? **Where the graph branches, that gives the wrong answer.**

The bottom-up pass gives *A* {up("A")}. Both *B* ({up("B")}) and *C* ({up("C")}) outscore it, and the three have a mean
of {wrong("A")}. That obeys the rule, at a squared distance of {squared_distance(greedy)}.

But pooling *A* with *C* alone lifts *A* to {final("A")}, which is already above *B*. So *B* need not move at all, and
the distance is only {squared_distance(fitted)}.

The next part gives a rule that always finds the right pools.

**Try it.** Press *After*. *B* ends at {wrong("B")} in the wrong answer on the left, and keeps {final("B")} on the
right.
"""
    rule = f"""
{splitting_rule()}
**Why it works.** A total above 0 means that the part lies above the mean, and the rest below it. Raising the part and
lowering the rest brings both nearer to their scores. That breaks no edge, because the part holds its own parents.

**Try it.** Step with →. The first mean is {number(mean)}, and *root* alone totals {signed(root)}.
"""
    return [
        LessonPart("Branches break it", failing, (greedy, fitted)),
        LessonPart("The rule that always works", rule, (fitted,)),
    ]


def _on_two_parents() -> LessonPart:
    scores = {"root": 0.9, "A": 0.1, "B": 0.8, "C": 0.9, "D": 0.2, "E": 0.3}
    trace = run(lesson_case("root > A > C; root > B > C; B > D; A > E", scores), "iso-tpr")
    text = f"""
The same rule works for a term with **two parents**. A top part that holds *C* must hold both *A* and *B*, as long as
they are in its block. A parent that has gone into another block no longer counts.

{SEARCHING}
**Try it.** *C* outscores both its parents. Does it end in a pool with both? Turn on *Quiz me*, and work it out with a
pencil.
"""
    return LessonPart("Two parents", text, (trace,))

"""The lessons on the rule, on levels and on HTD."""

from dagviz.course import flaws
from dagviz.course.lessons.parts import ANIMAL_SCORES, ANIMALS, LessonPart, lesson_case, run, scores_of


def rule() -> list[LessonPart]:
    answers = {term: round(score, 0) for term, score in ANIMAL_SCORES.items()}
    calls, scored = (run(lesson_case(ANIMALS, scores), "htd") for scores in (answers, ANIMAL_SCORES))
    flat, _, final = scores_of(scored)
    yes_or_no = r"""
A classifier says what is in a photograph. Each box is a **term**, and an arrow means “is a”. Every bat is a mammal and
a flying animal, so *bat* has two **parents**. If a term is true of the photograph, so is every term above it. That is
the **true path rule**.

A **flat** classifier ignores the arrows, and decides on each term separately. Here it says yes (1) to *bat* and
no (0) to *mammal*. These answers cannot both be right, so their edge is thick and orange: a **violation**.

Yes to *flying animal* and no to *owl* is fine, because a parent may be true while its child is not.

**Try it.** Press Play to see one way to repair this, which is to trust the parent. That method is HTD, from lesson 3.
"""
    with_scores = rf"""
Most classifiers give a score from 0 to 1. The rule then says that no child may outscore its parent:

$$
\text{{score}}(\text{{parent}}) \ge \text{{score}}(\text{{child}})
$$

*Bat* has {flat("bat")}, which is more than either of its parents, and *mammal* has only {flat("mammal")}. Suppose that
you accept every term that scores above a cut-off between those two. You then predict a bat that is not a mammal.

A correction changes the scores until the rule holds on every edge. After that, the accepted terms agree with each
other at **every** cut-off.

**Try it.** Play until *bat* is down to {final("bat")}. Could its parents have gone up instead?
"""
    return [LessonPart("Yes or no", yes_or_no, (calls,)), LessonPart("Scores", with_scores, (scored,))]


def levels() -> list[LessonPart]:
    case = lesson_case("root > A > B > C; root > C; A > D", {"root": 0.9, "A": 0.3, "B": 0.8, "C": 0.7, "D": 0.2})
    short, long = flaws.with_shortest_levels(case), run(case, "htd")
    (flat, _, wrong), (_, _, right), c = scores_of(short), scores_of(long), case.nodes["C"]
    shortest = f"""
The methods work through the graph level by level. On the way down, a term that outscores a parent is lowered to that
parent’s score. But *C* can be reached from the root in one step or in three. Which level should it have?

If we take the **shortest** path, *C* is on level {short.level[c]}, above its own parent *B*. So *C* is checked while
*B* still has {flat("B")}, and it passes. Only afterwards does *B* fall to {wrong("B")}, and *C* is not checked again.

**Try it.** Play to the end. *C* keeps {wrong("C")}, so a violation remains.
"""
    longest = rf"""
So we take the **longest** path instead:

$$
\text{{level}}(i) = 1 + \max_{{p \,\in\, \text{{parents}}(i)}} \text{{level}}(p)
$$

Now every parent lies on a level above its child, so the parent has its final score before the child is checked. One
pass is enough.

**Try it.** *C* is on level {long.level[c]} now. It is checked after *B*, and falls with it to {right("C")}.
"""
    return [LessonPart("Shortest path", shortest, (short,)), LessonPart("Longest path", longest, (long,))]


def htd() -> list[LessonPart]:
    scores = {**ANIMAL_SCORES, "mammal": 0.1, "bat": 0.8, "fruit bat": 0.95}
    trace = run(lesson_case(f"{ANIMALS}; bat > fruit bat", scores), "htd")
    flat, _, final = scores_of(trace)
    text = rf"""
**HTD**, hierarchical top-down, goes from the root down and **caps** each term: if the term outscores a parent, it is
lowered to the score of its lowest parent *p*.

$$
\text{{final}}_i = \min\big(\text{{flat}}_i,\ \min_{{p}} \text{{final}}_p\big)
$$

Scores can only fall. Those that already obey the rule, such as *flying animal* and *owl*, stay as they are.

The drawback is that the parent always wins. One low score for *mammal* ({flat("mammal")}) takes *fruit bat* from
{flat("fruit bat")} to {final("fruit bat")}, although two classifiers were confident and only one was not.

**Try it.** Play, and then click *fruit bat* to see which ancestor lowered it.
"""
    return [LessonPart("One weak ancestor", text, (trace,))]

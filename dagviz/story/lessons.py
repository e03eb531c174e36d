"""The lessons. Each part is a few paragraphs of Markdown and the runs that they speak of.

Every score in the text is taken from those runs, and tests/test_lessons.py checks each claim.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from dagviz.methods.recipe import Recipe
from dagviz.story import flaws
from dagviz.story.sandbox import typed_case
from dagviz.story.trace import Case, Trace
from dagviz.story.wording import number


class Part(NamedTuple):
    title: str
    text: str
    traces: tuple[Trace, ...]
    plots_fading: bool = False


def run(case: Case, recipe: str) -> Trace:
    return Trace.of(case, Recipe.parse(recipe).variant())


def scores_of(trace: Trace) -> tuple[Callable[[str], str], ...]:
    """Three functions from a term to its text: its flat, its bottom-up and its final score."""
    return tuple(
        lambda term, scores=scores: number(scores[trace.case.nodes[term]])  # type: ignore[misc]
        for scores in (trace.flat, trace.up, trace.final)
    )


def _case(edges: str, scores: dict[str, float]) -> Case:
    return typed_case(edges.replace("; ", "\n"), scores, "lesson")


@cache
def rule() -> list[Part]:
    edges = "function > enzyme > kinase; enzyme > protease; function > binding > DNA binding"
    calls = run(
        _case(
            edges, {"function": 1, "enzyme": 0, "kinase": 1, "protease": 0, "binding": 1, "DNA binding": 0}
        ),
        "htd",
    )
    scored = run(
        _case(
            edges,
            {
                "function": 1,
                "enzyme": 0.3,
                "kinase": 0.9,
                "protease": 0.1,
                "binding": 0.7,
                "DNA binding": 0.4,
            },
        ),
        "htd",
    )
    flat, _, final = scores_of(scored)
    return [
        Part(
            "Yes or no",
            r"""
An arrow reads “is a”: every kinase is an enzyme. So whatever is true of a protein stays true all the way up.
That is the **true path rule**.

A *flat* classifier asks about each term on its own, and nothing makes its answers agree. Here it says yes (1)
to *kinase* and no (0) to *enzyme*. Both cannot be right, and the edge is marked as a **violation**.

*Binding* without *DNA binding* is fine: a parent may be true while its child is not.

**Try it.** Press Play to see one way out: trust the parent.
""",
            (calls,),
        ),
        Part(
            "Scores",
            rf"""
Most classifiers give a score from 0 to 1. The rule then says that no child may outscore its parent:

$$
\text{{score}}(\text{{parent}}) \ge \text{{score}}(\text{{child}})
$$

*Kinase* has {flat("kinase")} and *enzyme* only {flat("enzyme")}. Call every term above a cut-off between the two,
and you have a kinase that is no enzyme.

A correction changes the scores until the rule holds on every edge. Then **every** cut-off gives calls that agree.

**Try it.** Play until *kinase* is down to {final("kinase")}. Could *enzyme* have gone up instead?
""",
            (scored,),
        ),
    ]


@cache
def levels() -> list[Part]:
    case = _case("root > A > B > C; root > C; A > D", {"root": 0.9, "A": 0.3, "B": 0.8, "C": 0.7, "D": 0.2})
    short, long = flaws.with_shortest_levels(case), run(case, "htd")
    (flat, _, wrong), (_, _, right), c = scores_of(short), scores_of(long), case.nodes["C"]
    return [
        Part(
            "Shortest path",
            f"""
The methods work level by level, and going down, each term is capped at its parents’ scores. But *C* can be
reached in one step or in three. Which is its level?

Take the **shortest** path, and *C* is on level {short.level[c]}, above its own parent *B*. It is checked while *B*
still has {flat("B")}, and passes. Only afterwards does *B* fall to {wrong("B")}, and nobody looks at *C* again.

**Try it.** Play to the end. *C* keeps {wrong("C")}, and a violation survives the pass.
""",
            (short,),
        ),
        Part(
            "Longest path",
            rf"""
Take the **longest** path instead:

$$
\text{{level}}(i) = 1 + \max_{{p \,\in\, \text{{parents}}(i)}} \text{{level}}(p)
$$

Now every parent lies on a level above its child, so it is final before the child looks at it. One pass is enough.

**Try it.** *C* is on level {long.level[c]} now. It waits for *B*, and falls with it to {right("C")}.
""",
            (long,),
        ),
    ]


@cache
def htd() -> list[Part]:
    edges = "function > enzyme > kinase > tyrosine kinase; function > binding > ATP binding"
    scores = {
        "function": 1,
        "enzyme": 0.1,
        "kinase": 0.8,
        "tyrosine kinase": 0.95,
        "binding": 0.7,
        "ATP binding": 0.6,
    }
    trace = run(_case(edges, scores), "htd")
    flat, _, final = scores_of(trace)
    text = rf"""
**HTD**, hierarchical top-down, goes from the root down and caps each term at its lowest parent:

$$
\text{{final}}_i = \min\big(\text{{flat}}_i,\ \min_{{p}} \text{{final}}_p\big)
$$

Scores only ever fall, and scores that obey the rule are left alone, as under *binding*.

The price: a parent always wins. One weak *enzyme* ({flat("enzyme")}) silences *tyrosine kinase*, from
{flat("tyrosine kinase")} to {final("tyrosine kinase")}, though two classifiers were confident and only one was not.

**Try it.** Play, then click *tyrosine kinase* to see where its cap came from.
"""
    return [Part("One weak ancestor", text, (trace,))]


@cache
def tpr() -> list[Part]:
    edges = "function > enzyme > kinase; enzyme > protease; enzyme > ligase"
    case = _case(edges, {"function": 1, "enzyme": 0.2, "kinase": 0.9, "protease": 0.4, "ligase": 0.1})
    free, fixed = run(case, "tpr"), run(case, "tpr,threshold=0.5")
    (flat, up, _), (_, up_fixed, _) = scores_of(free), scores_of(fixed)
    chain = run(_case("function > enzyme > kinase", {"function": 0.9, "enzyme": 0.2, "kinase": 0.8}), "tpr")
    _, chain_up, chain_final = scores_of(chain)
    return [
        Part(
            "Positive children",
            rf"""
**TPR** first lets the children speak. From the deepest level up, each term is averaged with its **positive**
children $P$:

$$
\text{{up}}_i = \frac{{\text{{flat}}_i + \sum_{{j \in P}} \text{{up}}_j}}{{1 + |P|}}
$$

Without a threshold, a child is positive if it outscores the term. *Kinase* and *protease* lift *enzyme* from
{flat("enzyme")} to {up("enzyme")}.

*Ligase* has no say. Not being a ligase is no evidence against being an enzyme.

**Try it.** Step with → until *enzyme* rises, and read the sum.
""",
            (free,),
        ),
        Part(
            "With a threshold",
            rf"""
With a threshold $t$, a child is positive only if it is a confident yes in its own right:

$$
P = \{{\, j : \text{{up}}_j > t \,\}}
$$

At $t = {fixed.variant.threshold}$, *protease* ({flat("protease")}) no longer counts, and *enzyme* rises to
{up_fixed("enzyme")}, not {up("enzyme")}.

A threshold keeps out lukewarm children, but somebody has to choose it. Threshold-free has nothing to choose,
and its bottom-up pass never lowers a score.

**Try it.** Step to level 1, and compare the two sums.
""",
            (free, fixed),
        ),
        Part(
            "Why go down again",
            rf"""
An average lies between its parts, so it brings a parent *towards* its child, never up to it. After the
bottom-up pass *enzyme* has {chain_up("enzyme")}, and *kinase* still has {chain_up("kinase")}.

So TPR ends with HTD’s pass, on the lifted scores:

$$
\text{{final}}_i = \min\big(\text{{up}}_i,\ \min_{{p}} \text{{final}}_p\big)
$$

The two meet at {chain_final("kinase")}.

**Try it.** Watch the counter: it reaches 0 only on the way down.
""",
            (chain,),
        ),
    ]


FADING = {
    "children": "tpr",
    "children, w = 0.8": "tpr,weight=0.8",
    "children, w = 0.2": "tpr,weight=0.2",
    "descendants": "tpr,evidence=descendants",
    "linear decay": "tpr,evidence=decay",
}


def _chain() -> Case:
    above = ["W", "X", "Y", "Z"]
    return _case(" > ".join(["root", *above, "leaf"]), {"root": 1, **dict.fromkeys(above, 0.1), "leaf": 0.9})


@cache
def fading() -> dict[str, list[float]]:
    """For each variant, the bottom-up scores of a confident leaf and of the terms above it."""
    return {name: run(_chain(), recipe).up[:0:-1].tolist() for name, recipe in FADING.items()}


@cache
def influence() -> list[Part]:
    plain, heavy, light, wide, decayed = (run(_chain(), recipe) for recipe in FADING.values())
    up = {trace: scores_of(trace)[1] for trace in (plain, heavy, light, wide, decayed)}
    return [
        Part(
            "Weights",
            rf"""
One confident leaf lies under a chain of terms that all score {scores_of(plain)[0]("Z")}. In a plain average its lift
halves with each level: *Z* gets {up[plain]("Z")}, *Y* {up[plain]("Y")}, *X* {up[plain]("X")}.
A weight $w$ on the term’s own score sets that rate:

$$
\text{{up}}_i = w \cdot \text{{flat}}_i + (1 - w) \cdot \operatorname{{mean}}_{{j \in P}} \text{{up}}_j
$$

*W*, four levels up, rises to {up[heavy]("W")} at $w = {heavy.variant.weight}$, and to {up[light]("W")} at
$w = {light.variant.weight}$.
""",
            (heavy, light),
            plots_fading=True,
        ),
        Part(
            "Descendants",
            rf"""
Let $P$ hold all positive **descendants**, and the leaf speaks to each ancestor directly: *W* rises to
{up[wide]("W")}, not {up[plain]("W")}.

**Linear decay** lies between, at {up[decayed]("W")}. A descendant $d$ levels down counts $u$ times, where the
farthest lies $D$ levels down:

$$
u = (D - d + 1) \,/\, D
$$
""",
            (wide, decayed),
            plots_fading=True,
        ),
    ]


@cache
def iso() -> list[Part]:
    case = _case("root > A > B > C; A > D", {"root": 1, "A": 0.2, "B": 0.4, "C": 0.8, "D": 0.1})
    capped, fitted = run(case, "tpr"), run(case, "iso-tpr")
    (_, up, cap), (_, _, final) = scores_of(capped), scores_of(fitted)
    error = {trace: number(float(np.sum((trace.final - trace.up) ** 2))) for trace in (capped, fitted)}
    return [
        Part(
            "Pools",
            f"""
**ISO-TPR** has TPR’s bottom-up pass, but does not cap afterwards. Terms in conflict form a **pool**, and all
take the pool’s mean: the parent comes up as the child comes down.

After the bottom-up pass, *A*, *B* and *C* have {up("A")}, {up("B")} and {up("C")}. They end in one pool, at
{final("A")}. *D* is in no conflict, and keeps {final("D")}.

**Try it.** Watch the pool grow as the levels join. Each step is the exact fit of the levels so far; the solver
itself works another way.
""",
            (fitted,),
        ),
        Part(
            "The nearest valid scores",
            rf"""
Pooling is no rule of thumb. Of all the scores that obey the rule, it finds those **nearest** to the bottom-up
ones:

$$
\min_{{\text{{final}}}} \sum_i (\text{{final}}_i - \text{{up}}_i)^2
$$

This is *isotonic regression*. TPR caps the chain at {cap("C")}, which makes that sum {error[capped]}. ISO-TPR
pools it at {final("C")}, which makes it {error[fitted]}.

**Try it.** Press End, then click *C* to see both accounts.
""",
            (capped, fitted),
        ),
    ]


@cache
def paper() -> list[Part]:
    case = _case("root > a > b", {"root": 0.9, "a": 0.2, "b": 0.8})
    printed, meant = flaws.literal_tpr(case), run(case, "tpr")
    literal_iso, meant_iso = run(case, "iso"), run(case, "iso-tpr")
    final = {trace: scores_of(trace)[2]("b") for trace in (printed, meant, literal_iso, meant_iso)}
    return [
        Part(
            "TPR’s top-down lines",
            f"""
The methods come from G. Valentini, *Notes on hierarchical ensemble methods for DAG-structured taxonomies*
(arXiv:1406.4472). Read its pseudocode with care.

As printed, the top-down lines of TPR-DAG (19 and 22) start from the **flat** score. That throws the bottom-up
pass away: *b* ends at {final[printed]}, exactly as under HTD.

The paper’s prose, and HEMDAG from the author’s group, start from the **bottom-up** score. Then *b* ends at
{final[meant]}. dagviz does the same.

**Try it.** Watch *a* rise on both sides, and fall back on the left.
""",
            (printed, meant),
        ),
        Part(
            "ISO-TPR’s objective",
            rf"""
ISO-TPR’s objective is printed against the flat scores too. That is a sound method, here called **ISO**, but it has
no use for a bottom-up pass: *b* ends at {final[literal_iso]}, where ISO-TPR gives {final[meant_iso]}.

Its printed constraint compares a term with itself. What is meant is

$$
\text{{final}}_{{\text{{parent}}}} \ge \text{{final}}_{{\text{{child}}}}
$$

Both theorems have slips in their indices as well. They claim that an ancestor’s result is at least its descendant’s.
""",
            (literal_iso, meant_iso),
        ),
    ]


# Links name these keys.
LESSONS: dict[str, tuple[str, Callable[[], list[Part]]]] = {
    "rule": ("The true path rule", rule),
    "levels": ("Levels", levels),
    "htd": ("HTD", htd),
    "tpr": ("TPR", tpr),
    "influence": ("A leaf’s reach", influence),
    "iso": ("ISO-TPR", iso),
    "paper": ("The paper", paper),
}

"""The lessons on TPR and its variants."""

from dagviz.course.lessons.parts import LessonPart, lesson_case, run, scores_of
from dagviz.methods.wording import rounded
from dagviz.story.trace import Trace


def tpr() -> list[LessonPart]:
    edges = "function > enzyme > kinase; enzyme > protease; enzyme > ligase"
    case = lesson_case(edges, {"function": 1, "enzyme": 0.2, "kinase": 0.9, "protease": 0.4, "ligase": 0.1})
    free, fixed = run(case, "tpr"), run(case, "tpr,threshold=0.5")
    (flat, up, _), (_, up_fixed, _) = scores_of(free), scores_of(fixed)
    chain = run(lesson_case("function > enzyme > kinase", {"function": 0.9, "enzyme": 0.2, "kinase": 0.8}), "tpr")
    _, chain_up, chain_final = scores_of(chain)
    positive = rf"""
**TPR**, which is named after the true path rule, first lets children raise their parents. This **bottom-up** pass
starts at the deepest level. It averages each term with its **positive** children $P$, and we call the result *up*:

$$
\text{{up}}_i = \frac{{\text{{flat}}_i + \sum_{{j \in P}} \text{{up}}_j}}{{1 + |P|}}
$$

A child is positive if its *up* is above its parent’s flat score. Leaves and the root keep their flat scores in this
pass.

The terms here say what a protein does, and the lowest three are kinds of enzyme. *Kinase* and *protease* lift *enzyme*
from {flat("enzyme")} to {up("enzyme")}. *Ligase* does not count, because a protein that is not a ligase may still be an
enzyme.

**Try it.** Step with → until *enzyme* rises, and read the sum on the right. Part 3 explains why *kinase* then falls.
"""
    threshold = rf"""
You can also set a threshold $t$. A child is then positive if it scores above $t$, whatever its parent scores:

$$
P = \{{\, j : \text{{up}}_j > t \,\}}
$$

At $t = {fixed.variant.threshold}$, *protease* ({flat("protease")}) no longer counts, and *enzyme* rises to
{up_fixed("enzyme")}, not {up("enzyme")}.

A threshold keeps doubtful children out, but somebody has to choose its value. Without one there is nothing to choose,
and the bottom-up pass never lowers a score.

**Try it.** Step to “Bottom-up, level 1”. The sum for *enzyme* has three scores on the left, and only two on the right.
"""
    down_again = rf"""
An average is never above the highest score that went into it. So a parent may pass a weaker child, as *enzyme* passed
*protease* in part 1, but it stays below its **highest** child. After the bottom-up pass here, *enzyme* has
{chain_up("enzyme")} and *kinase* still has {chain_up("kinase")}.

TPR therefore ends with HTD’s top-down pass, which now starts from the *up* scores:

$$
\text{{final}}_i = \min\big(\text{{up}}_i,\ \min_{{p}} \text{{final}}_p\big)
$$

That lowers *kinase*, and the two terms meet at {chain_final("kinase")}.

**Try it.** Play, and watch the count of violations at the top right. It reaches 0 only in the top-down pass.
"""
    return [
        LessonPart("Positive children", positive, (free,)),
        LessonPart("With a threshold", threshold, (free, fixed), slider="threshold"),
        LessonPart("Why go down again", down_again, (chain,)),
    ]


FADING = {
    "children": "tpr",
    "children, w = 0.8": "tpr,weight=0.8",
    "children, w = 0.2": "tpr,weight=0.2",
    "descendants": "tpr,evidence=descendants",
    "linear decay": "tpr,evidence=decay",
}
ABOVE = ("great-grandparent", "grandparent", "parent")


def _fading_table(traces: dict[str, Trace], *names: str) -> str:
    """Return the bottom-up scores of the leaf and the terms above it as Markdown, with a row for each name."""
    rows = [["Bottom-up score, by levels above the leaf", *"0123"], ["-"] * 5]
    rows += [[name, *(rounded(score, 2) for score in traces[name].up[:0:-1])] for name in names]
    return "\n".join(map("|".join, rows))


def influence() -> list[LessonPart]:
    chain = lesson_case(" > ".join(["root", *ABOVE, "leaf"]), {"root": 1, **dict.fromkeys(ABOVE, 0.1), "leaf": 0.9})
    traces = {name: run(chain, variant) for name, variant in FADING.items()}
    plain, _, light, wide, decayed = traces.values()
    far, middle, near = ({trace: scores_of(trace)[1](term) for trace in traces.values()} for term in ABOVE)
    weights = rf"""
Here a confident leaf lies under three terms that score only {scores_of(plain)[0]("parent")}. With a plain average, each
of them rises half as much as the one below: *parent* gets {near[plain]}, *grandparent* {middle[plain]}, and the next
{far[plain]}.

You can change that by giving a term’s own score a weight $w$. The smaller it is, the further up the leaf is felt:

$$
\text{{up}}_i = w \cdot \text{{flat}}_i + (1 - w) \cdot \operatorname{{mean}}_{{j \in P}} \text{{up}}_j
$$

**Try it.** Play. On the right, with $w = {light.variant.weight}$, *great-grandparent* rises to {far[light]}.

{_fading_table(traces, "children", "children, w = 0.8", "children, w = 0.2")}
"""
    descendants = rf"""
$P$ can also hold all positive **descendants**, and not only the children. The leaf then counts directly for each of its
ancestors, and *great-grandparent* rises to
{far[wide]}, where a plain average gave {far[plain]}.

**Linear decay** counts a descendant less the further down it lies, and ends up between the two, at {far[decayed]}. If
the farthest descendant lies $D$ levels down, then one that lies $d$ levels down gets the weight

$$
u = (D - d + 1) \,/\, D
$$

This formula is our own. The paper mentions linear decay, but does not define it.

**Try it.** Click *great-grandparent* to see which terms went into its average.

{_fading_table(traces, "children", "descendants", "linear decay")}
"""
    return [
        LessonPart("Weights", weights, (plain, light), slider="weight"),
        LessonPart("Descendants", descendants, (wide, decayed)),
    ]

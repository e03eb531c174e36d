"""The lesson on Max, And and Or."""

from dagviz.course.lessons.parts import LessonPart, lesson_case, run, scores_of

# Fmax on the bundled disease genes. A test measures them again.
DISEASE_GENES = {"flat": 0.363, "tpr": 0.388, "max": 0.401}


def baselines() -> list[LessonPart]:
    scores = {"function": 1, "enzyme": 0.2, "kinase": 0.8, "protease": 0.5}
    case = lesson_case("function > enzyme > kinase; enzyme > protease", scores)
    traces = tuple(run(case, method) for method in ("max", "and", "or", "tpr"))
    highest, both, either, averaged = (scores_of(trace)[2] for trace in traces)
    three = rf"""
These three older methods serve as baselines. They work directly on the flat scores *s* (Obozinski et al. 2008).

**Max** takes the best of a term and its descendants: *enzyme* gets {highest("enzyme")}.

**And** multiplies a term and all its ancestors, since all must be true: *kinase* gets {both("kinase")}.

$$
\text{{final}}_i = s_i \prod_{{a \text{{ above }} i}} s_a
$$

**Or** is the chance that a term or any descendant is true: *enzyme* gets {either("enzyme")}.

$$
\text{{final}}_i = 1 - (1 - s_i) \prod_{{d \text{{ below }} i}} (1 - s_d)
$$

And and Or both treat the scores as independent probabilities, which they are not.

**Try it.** Play. *Max* and *Or* can only raise a score, while *And* can only lower it.
"""
    to_beat = f"""
Max has no parameter, takes one pass, and never lowers a score. At any cut-off, it simply adds the ancestors of
each accepted term.

Anyone can apply Max, and some evaluation tools do so by default. So it is not enough for a method to beat the flat
scores. It has to beat Max.

Here Max keeps *kinase* at {highest("kinase")}, where TPR takes it to {averaged("kinase")}. Which is right depends on
which classifier erred, and only known annotations can tell.

On dagviz’s demonstration disease genes, TPR raises Fmax, CAFA’s measure of accuracy, from {DISEASE_GENES["flat"]} to
{DISEASE_GENES["tpr"]}. Max reaches {DISEASE_GENES["max"]}.

**Try it.** Press *After*, and compare the score of *kinase* under Max, on the left, with that under TPR.
"""
    return [
        LessonPart("Max, And and Or", three, traces[:3]),
        LessonPart("Why Max is the one to beat", to_beat, (traces[0], traces[3])),
    ]

"""The lesson on reading the paper."""

from dagviz.course import flaws
from dagviz.course.lessons.parts import LessonPart, lesson_case, run, scores_of


def paper() -> list[LessonPart]:
    case = lesson_case("root > a > b", {"root": 0.9, "a": 0.2, "b": 0.8})
    printed, meant = flaws.literal_tpr(case), run(case, "tpr")
    literal_iso, meant_iso = run(case, "iso"), run(case, "iso-tpr")
    final = {trace: scores_of(trace)[2]("b") for trace in (printed, meant, literal_iso, meant_iso)}
    top_down = f"""
The methods come from G. Valentini, *Notes on hierarchical ensemble methods for DAG-structured taxonomies*
(arXiv:1406.4472). Its pseudocode differs from its text in two places.

As printed, the top-down lines of TPR-DAG (19 and 22) start from the **flat** score. That throws the bottom-up
pass away: *b* ends at {final[printed]}, exactly as under HTD.

The paper’s text starts from the **bottom-up** score instead, and so does HEMDAG, the R package of the author’s group.
Then *b* ends at {final[meant]}. dagviz does the same.

**Try it.** Play. The bottom-up pass raises *a* in both pictures. The printed version, on the left, then puts *a* back
to its flat score.
"""
    objective = rf"""
As printed, ISO-TPR looks for the valid scores nearest to the **flat** ones. That is a sound method, which dagviz calls
**ISO**, but it makes no use of the bottom-up pass. Under it, *b* ends at {final[literal_iso]}, where ISO-TPR gives
{final[meant_iso]}.

The printed constraint compares a term with itself. It should compare a parent with its child:

$$
\text{{final}}_{{\text{{parent}}}} \ge \text{{final}}_{{\text{{child}}}}
$$

The paper’s two theorems have misprints in their indices too. They are meant to say that no term ends with a higher
score than any of its ancestors.
"""
    return [
        LessonPart("TPR’s top-down lines", top_down, (printed, meant)),
        LessonPart("ISO-TPR’s objective", objective, (literal_iso, meant_iso)),
    ]

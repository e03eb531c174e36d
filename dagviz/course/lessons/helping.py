"""The lesson on when correction helps, on the two bundled predictors of molecular function."""

from dagviz.course.lessons.parts import LessonPart
from dagviz.course.lessons.real import on_the_map
from dagviz.formats.bundled import EXAMPLES

# Fmax on all proteins of the example. A test measures them again.
FMAX = {"sampled": {"flat": 0.664, "max": 0.677, "tpr": 0.706}, "full": {"flat": 0.772, "max": 0.773, "tpr": 0.774}}


def when_it_helps() -> list[LessonPart]:
    sampled, full = FMAX.values()
    helped = f"""
A correction always makes the scores agree. Whether it makes them more *accurate* is another question.

This predictor was trained on only three negative examples for each positive one. That makes it far too confident about
rare, specific terms, while it remains more careful about their ancestors.

Its violations therefore point at real mistakes, and lowering the children removes many of them. On 1,000 proteins, TPR
raises Fmax, CAFA’s measure of accuracy, from {sampled["flat"]} to **{sampled["tpr"]}**. Max, which only raises
parents, reaches {sampled["max"]}.

**Try it.** Press *After*. Violet marks the terms of the protein EGFR that TPR has lowered.
"""
    unhelped = f"""
This is the same protein and the same kind of predictor, but it was trained on all the negative examples. It hardly
contradicts itself, so there is little to repair: TPR moves Fmax from {full["flat"]} to **{full["tpr"]}**.

- Correction helps when the terms’ classifiers make different mistakes, so that they can put each other right.
- Better training gained more here than any correction did.
- We designed this example to show the effect. On your own data, measure it: *Compare* tests each method against Max.

**Try it.** Press *After*, and see how little colour there is this time.
"""
    return [_part("When does correction help?", helped, "sampled"), _part("When it does not", unhelped, "full")]


def _part(title: str, text: str, predictor: str) -> LessonPart:
    example = EXAMPLES["functions"]
    scene = on_the_map(example, example.predictors[predictor], "mf")
    return LessonPart(title, text, tuple(scene.traces), whole=scene, colour="change")

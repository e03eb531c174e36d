"""The lesson on reading the map, on a real protein."""

from dataclasses import replace

from dagviz.analysis.violations import gaps, violated
from dagviz.course.lessons.parts import LessonPart, run, scores_of
from dagviz.drawing.graph.fit import GraphRequest
from dagviz.drawing.scene import Scene
from dagviz.drawing.staging import staged
from dagviz.formats.bundled import EXAMPLES, Example, bundled_path
from dagviz.story.standing import NOTABLE
from dagviz.story.trace import Case


def on_the_map(example: Example, file: str, aspect: str) -> Scene:
    """Return TPR on the example's protein, with the scores of one of its files."""
    # A static site has no readers. It carries these lessons ready-made.
    from dagviz.formats.ontologies import bundled_ontology
    from dagviz.formats.reading import read_flat

    flat = read_flat(bundled_path(file), bundled_ontology(example.ontology))
    case = Case.of(flat.take([flat.row(str(example.target))]), 0, aspect)
    return replace(staged(case, [run(case, "tpr")], "map", GraphRequest("violations", 1)), note=example.note)


def reading_the_map() -> list[LessonPart]:
    scene = on_the_map(EXAMPLES["human"], EXAMPLES["human"].scores, "bp")
    case, trace = scene.case, scene.traces[0]
    gap, (before, _, after) = gaps(trace.flat, case.graph), scores_of(trace)
    parent, child = (int(end[gap.argmax()]) for end in case.graph.edges)
    rise, fall = (int((trace.changed & moved).sum()) for moved in (trace.final > trace.flat, trace.final < trace.flat))
    scene = replace(scene, explained=(parent, child))
    whole = f"""
A real protein has too many terms for boxes. This is TP53, scored on {len(case.graph):,} terms of biological process by
a demonstration predictor.

- Each term is a **cell**, under its best-scoring parent.
- A **row** is a level, with the root on top.
- The **bluer** a cell is, the higher it scores. High scores and violations also make it wider.
- An **orange bar** is a violation. Its height is the gap between the child’s score and the parent’s.

Of {int(violated(trace.flat, case.graph).sum()):,} violations, only {int((gap > NOTABLE).sum()):,} are wider than
{NOTABLE}. The widest is *{case.names[child]}* ({before(case.ids[child])}) over *{case.names[parent]}*
({before(case.ids[parent])}).

**Try it.** Point at a cell to see its name. Double-click it to zoom into its branch.
"""
    passes = f"""
On the map, a frame marks the level that is being worked on. It moves up, and then down. The colour now shows the
**change** from the flat score: blue terms have risen, and violet ones have fallen.

Going up, confident terms lift their ancestors. Going down, whatever still outscores a parent is capped, and its bar
turns green.

In all, TPR raises {rise:,} terms and lowers {fall:,}. *{case.names[child].capitalize()}* ends at
{after(case.ids[child])}.

When a whole branch turns violet, the cause is often **one** low-scoring ancestor at its top. A curator should check
that term first.

**Try it.** Play, and look for a violet branch. Then press B to switch between before and after.
"""
    return [
        LessonPart("A whole protein", whole, (trace,), whole=scene),
        LessonPart("A pass on the map", passes, (trace,), whole=scene, colour="change"),
    ]

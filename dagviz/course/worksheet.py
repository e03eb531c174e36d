"""A graph to correct by hand, as a page to print, and its answer key as another."""

import html
from itertools import takewhile

from dagviz.course.lessons.isotonic import SEARCHING, splitting_rule
from dagviz.course.scenes import whole_scene
from dagviz.drawing import svg
from dagviz.drawing.exports.still import still
from dagviz.drawing.graph.boxes import LEGIBLE
from dagviz.drawing.scene import Scene
from dagviz.drawing.text import font_faces
from dagviz.methods.wording import number, separated
from dagviz.methods.working import Working
from dagviz.story.explain import explanations
from dagviz.story.pseudocode import pseudocode
from dagviz.story.trace import Trace

_STYLE = """
body { max-width: 46em; margin: 2em auto; font: 11pt/1.4 "dagviz Sans", sans-serif; color: #15202b; background: #fff; }
h1 { font-size: 1.5em; }
h2 { font-size: 1.1em; break-after: avoid; }
svg { display: block; max-width: 100%; height: auto; max-height: 60em; margin: 0 auto 0.5em; }
table { width: 100%; border-collapse: collapse; }
tr, pre, .working { break-inside: avoid; }
th, td { padding: 0.35em 0.6em; border: 1px solid #6b7886; text-align: left; }
td:empty { width: 30%; height: 3.4em; }
pre { font: inherit; white-space: pre-wrap; }
.working { height: 26em; border: 1px solid #6b7886; }
"""


def worksheet(trace: Trace, title: str | None = None, answers: bool = False) -> bytes:
    """Return the worksheet as HTML, or with `answers` its key."""
    scene = whole_scene([trace], layout="graph")  # which shows the arrows best
    if scene.picture.zoom < LEGIBLE:
        scene = whole_scene([trace], layout="scale")
    title = html.escape(title or f"{trace.name} on {trace.case.target}")
    title, body = (f"Answer key: {title}", _answers(scene)) if answers else (title, _questions(scene))
    return f"""<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>{title}</title><style>{font_faces()}{_STYLE}</style></head>
<body><main>
<h1>{title}</h1>
{body}
</main></body>
</html>
""".encode(errors="replace")


def _questions(scene: Scene) -> str:
    trace = scene.traces[0]
    lines = takewhile(lambda line: line.tag != "join", pseudocode(trace))  # the rule says the rest in full
    code = "\n".join("    " * line.indent + line.text for line in lines)
    blanks = ["", ""] if trace.variant.bottom_up else [""]
    return f"""<p>Name:</p>
<p>A classifier gave each term its <i>flat</i> score. A line joins a term to each of its parents, and no child may
outscore a parent. Correct the scores with {html.escape(trace.name)}, and write each sum into the table.</p>
{svg.markup(still(scene, 0, with_title=False))}
<pre>{html.escape(code)}</pre>
<p>If a pass does not reach a term’s level, that term keeps its score in that pass.</p>{_splitting_rule(trace)}
{_table(scene, [blanks for _ in scene.picture.nodes])}
<h2>Your working</h2><div class="working"></div>"""


def _splitting_rule(trace: Trace) -> str:
    own = "bottom-up" if trace.variant.bottom_up else "flat"
    return splitting_rule(own, trace.has_added_root) + SEARCHING if trace.splits else ""


def _answers(scene: Scene) -> str:
    sums = [
        [_in_words(work) for heading, work in why.sections if heading not in ("Flat score", "The cap")]
        for why in explanations(scene.traces[0], scene.picture.nodes)
    ]
    splits = [
        " ".join([frame.step.text, *(f"{scene.case.mention(x.node)} {_in_words(x)}." for x in frame.step.work)])
        for frame, moment in zip(scene.frames[0], scene.moments, strict=True)
        if moment.split is not None
    ]
    items = "".join(f"<li>{html.escape(each)}</li>" for each in splits)
    picture = svg.markup(still(scene, len(scene.moments) - 1, with_title=False))
    return picture + _table(scene, sums) + (f"<h2>The splits</h2><ol>{items}</ol>" if splits else "")


def _in_words(work: Working) -> str:
    return f"{work.note}: {work.formula}" if work.formula else work.note


def _table(scene: Scene, answers: list[list[str]]) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    def parents(node: int) -> str:
        return separated([scene.case.mention(parent) for parent in trace.graph.parent_lists[node]]) or "none"

    def flat(node: int) -> str:
        return number(trace.flat[node]) if trace.graph.scored[node] else f"{number(trace.flat[node])} (filled in)"

    trace = scene.traces[0]
    headings = ["term", "parents", "flat", *(["bottom-up (up)"] if trace.variant.bottom_up else []), "final"]
    rows = (
        row("td", [scene.case.mention(node), parents(node), flat(node), *cells])
        for node, cells in zip(scene.picture.nodes, answers, strict=True)
    )
    return f"<table><thead>{row('th', headings)}</thead>{''.join(rows)}</table>"

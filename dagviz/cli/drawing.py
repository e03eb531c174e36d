"""The commands that write pictures and teaching material."""

import shlex
from pathlib import Path
from typing import Any

import click

from dagviz.analysis.calls import CUTOFF
from dagviz.api.drawing import animate
from dagviz.cli import options, predictors
from dagviz.cli.options import METHOD_HELP, files, load_truth
from dagviz.cli.output import check_output, write
from dagviz.cli.terminal import say
from dagviz.drawing.exports.files import ALL, MEDIA_TYPES, check_kind
from dagviz.drawing.graph.focus import FOCUSES
from dagviz.drawing.graph.picture import LAYOUTS
from dagviz.drawing.staging import VIEWS
from dagviz.model.scores import Scores
from dagviz.story.trace import Case, Trace

PAGES = ("html", "htm")
PASSED_ON = ("aspect", "view", "focus", "cutoff", "terms", "size", "layout", "by_term", "splits")  # to `animate`


def _step(text: str) -> int | str:
    return text if text == ALL else int(text)


@click.command()
@files
@click.option("--target", metavar="ID", help="[default: the first]")
@click.option("--method", "methods", multiple=True, metavar="M", help=f"{METHOD_HELP} Give up to four to compare them.")
@predictors.flags
@options.parameters
@click.option("--aspect", metavar="bp|mf|cc", help="[default: the one with the widest violations]")
@click.option("--view", type=click.Choice(VIEWS), default="graph", show_default=True, help="The map holds every term.")
@click.option("--focus", type=click.Choice(list(FOCUSES)), help="Which terms to draw.  [default: violations]")
@click.option("--cutoff", type=float, default=CUTOFF, show_default=True, help="The least score of a call.")
@click.option("--term", "terms", multiple=True, metavar="ID", help="Draw this term with its ancestors. Repeatable.")
@click.option("--size", type=int, metavar="N", help="At most about N terms, up to 300.  [default: all that fit]")
@click.option("--layout", type=click.Choice(LAYOUTS), help="Boxes, or dots on a scale.  [default: what fits]")
@click.option("--by-term", is_flag=True, help="Step term by term.")
@click.option("--splits", is_flag=True, help="Show ISO-TPR or ISO split by split, on a graph of up to 60 terms.")
@click.option("--truth", metavar="FILE", help="Known annotations, to mark with stars.")
@click.option(
    "--step",
    type=_step,
    metavar="N|all",
    help="A still picture's step, from 0. With all, a PDF has a 16:9 slide for each.  [default: the last]",
)
@click.option("--title", metavar="TEXT", help="The slides' title.")
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="OUT",
    help="The animation as .html or .gif, or a step as .svg, .png or .pdf.",
)
@options.reading
def render(
    ontology_file: str, scores_files: tuple[str, ...], methods: tuple[str, ...], output: str, **given: Any
) -> None:
    """Draw one target's correction, as a picture, an animation or slides.

    \b
    dagviz render auto predictions.tsv --target P04637 --method htd --method tpr -o p53.html
    dagviz render edges.tsv scores.tsv --method iso-tpr --splits --step all --title "Week 3" -o slides.pdf
    """
    check_kind(Path(output).suffix.lstrip(".").lower(), given["step"])
    check_output(output, list(MEDIA_TYPES))
    methods = options.without_rule(methods, given)
    chosen = options.given_parameters(given)
    loaded = predictors.load_named(ontology_file, scores_files, given)
    ontology = loaded.flat.ontology
    if per_term := options.per_term_thresholds(ontology, given):
        chosen["threshold"] = per_term
    chosen |= {name: given[name] for name in PASSED_ON}
    truth = load_truth(given["truth"], ontology, given) if given["truth"] else None
    shown: list[str | Scores] = [*(methods or ["tpr"]), *loaded.results.values()]
    animation = animate(ontology, loaded.predictors, given["target"], shown, truth=truth, **chosen)
    animation.save(output, given["step"], given["title"])
    say(f"{output}: {str(animation).strip('<>')}")


@click.command()
@click.option("-o", "--output", required=True, metavar="OUT.html")
def course(output: str) -> None:
    """Write every lesson, with quizzes and exercises, as one HTML file that needs no server and no network."""
    from dagviz.site.page import course_page

    check_output(output, PAGES)
    write([course_page()], output)
    say(f"{output}: open it in a browser. Page Down goes through it.")


@click.command()
@click.option("-o", "--output", required=True, metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def site(output: Path) -> None:
    """Write the lessons, Practice and the sandbox as a static site, in which every score and method can be changed.

    It runs in the visitor's browser, from any static host. The first run needs npm and the network.
    """
    from dagviz.site.folder import write_site

    size = write_site(output, say)
    say(
        f"{output}: {size / 1e6:.0f} MB. Copy it to any static host. To try it here, run this and open "
        f"http://localhost:8000/\n  python -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(output))}"
    )


@click.command()
@files
@click.option("--target", metavar="ID", help="[default: the first]")
@options.method
@options.parameters
@click.option("--title", metavar="TEXT", help="[default: the method and the target]")
@click.option("--answers", is_flag=True, help="Write the answer key instead.")
@click.option("-o", "--output", required=True, metavar="OUT.html")
@options.reading
def worksheet(
    ontology_file: str, scores_files: tuple[str, ...], methods: tuple[str, ...], output: str, **given: Any
) -> None:
    """Write a worksheet for correcting a graph of up to 60 terms by hand, or its answer key."""
    from dagviz.course import worksheet as sheets

    check_output(output, PAGES)
    variant = options.one_variant(methods, given)
    flat = options.load(ontology_file, scores_files, given)
    flat.check_roots(variant.missing)
    row = flat.row(next(iter(flat.targets), "") if given["target"] is None else given["target"])
    trace = Trace.of(Case.of(flat, row), options.with_thresholds(variant, flat, given))
    write([sheets.worksheet(trace, given["title"], given["answers"])], output)
    say(f"{output}: open it in a browser to print it.")

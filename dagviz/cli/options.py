"""Options that several commands share, and reading the files that they name."""

import re
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from dagviz.api.files import read_part
from dagviz.cli.terminal import as_flag, progress, report, say
from dagviz.formats.bundled import ONTOLOGIES
from dagviz.formats.entries.layout import SHAPES
from dagviz.formats.ontologies import read_ontology
from dagviz.formats.ontologies.file import REPEATS, TABLE_FORMS
from dagviz.formats.tables.numbers import RESCALINGS
from dagviz.formats.tables.source import open_source
from dagviz.formats.work_file import options_from
from dagviz.methods import thresholds
from dagviz.methods.compiled import load_ahead
from dagviz.methods.evidence import counted, evidence_note
from dagviz.methods.folds import result_terms
from dagviz.methods.variant import (
    EVIDENCE,
    METHOD_NAMES,
    MISSING,
    Thresholds,
    Variant,
    is_rule,
    parameter,
    percentile_of,
    settings,
)
from dagviz.model.draft import DIRECTIONS
from dagviz.model.errors import DagvizError, plural, quietly, quoted
from dagviz.model.evidence import EXPERIMENTAL
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

F = TypeVar("F", bound=Callable[..., Any])
Read = TypeVar("Read", Ontology, Scores)
Options = Mapping[str, Any]
AUTO = "auto"
LARGE = 5_000_000  # bytes of scores, which will need the compiled loops


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _for_each_file(name: str, words: str, files: Sequence[tuple[str, str]], **more: Any) -> list[Any]:
    return [click.option(f"--{start}{name}", help=words.format(file), **more) for start, file in files]


_FILES = (("ontology-", "the ontology"), ("", "SCORES"), ("truth-", "the annotations"))
METHOD_HELP = f"One of {', '.join(METHOD_NAMES)}. It may carry parameters, as in tpr,weight=0.7."
files = together(
    click.argument("ontology_file", metavar="ONTOLOGY"),
    click.argument("scores_files", metavar="SCORES...", nargs=-1, required=True),
)
method = click.option("--method", "methods", multiple=True, metavar="M", help=f"{METHOD_HELP}  [default: tpr]")
output = click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="Write to this file, whole or not at all. A .csv has commas, and .gz is gzipped.",
)
reading = together(
    click.option("--relations", metavar="A,B", help="Relations that count as edges.  [default: is_a,part_of]"),
    click.option("--direction", type=click.Choice(DIRECTIONS), help="Which end of an edge the ontology writes first."),
    click.option("--ontology-form", type=click.Choice(list(TABLE_FORMS)), help="How an ontology's table is laid out."),
    click.option("--parent-column", metavar="COLUMN", help="Of an edge list, by its heading or its number from 1."),
    click.option("--child-column", metavar="COLUMN", help="Likewise."),
    click.option("--name-column", metavar="COLUMN", help="Likewise: the names of the children, or none."),
    click.option("--repeats", type=click.Choice(list(REPEATS)), help="Whether a name that a tree repeats is one term."),
    click.option("--level-columns", metavar="A,B", help="Of a table of levels, from the top down."),
    click.option(
        "--ontology-header", type=bool, metavar="yes|no", help="Whether the ontology's first row is a header."
    ),
    click.option("--form", type=click.Choice(SHAPES), help="The form of SCORES, if it is not recognised."),
    click.option("--target-column", metavar="COLUMN", help="By its heading, its number from 1, none, or line."),
    click.option("--term-column", metavar="COLUMN", help="Likewise."),
    click.option("--score-column", metavar="COLUMN", help="Likewise."),
    click.option("--rescale", type=click.Choice(list(RESCALINGS)), help="Bring the scores into [0, 1]."),
    click.option(
        "--where",
        metavar="COLUMN=VALUE",
        multiple=True,
        callback=lambda _, __, given: ",".join(given) or None,
        help="Read only these rows of SCORES, as in method=svm or MODEL=2. Repeatable.",
    ),
    click.option(
        "--duplicates", type=click.Choice(["max"]), help="Merge models, runs or files by their greatest score."
    ),
    click.option("--truth-target-column", metavar="COLUMN", help="As --target-column, for known annotations."),
    click.option("--truth-term-column", metavar="COLUMN", help="Likewise."),
    click.option("--truth-score-column", metavar="COLUMN", help="Likewise: a column of 0 and 1, or none."),
    *_for_each_file("unknown", "Read {} even if most terms are unknown.", _FILES[1:], type=click.Choice(["skip"])),
    *_for_each_file("sheet", "The sheets of {} to read, by name or number.", _FILES, metavar="A,B"),
    *_for_each_file("encoding", "The encoding of {}, such as cp1251.", _FILES, metavar="NAME"),
)
missing = click.option(
    "--missing",
    type=click.Choice(MISSING),
    default="fill",
    show_default=True,
    help="An ancestor without a score takes its best scored descendant's, or 0.",
)
codes = click.option(
    "--codes",
    default=EXPERIMENTAL,
    show_default=True,
    metavar="CODES",
    help="Which known annotations count, if they have evidence codes: experimental, all, or a list such as IDA,IMP.",
)
parameters = together(
    click.option(
        "--threshold",
        metavar="T",
        help="Children above T are positive: a number, a file of terms and thresholds, or fmax or percentile:K "
        "to fit one per term on --train. Without it, children above the term's own score are.",
    ),
    click.option("--train", nargs=2, metavar="SCORES TRUTH", help="Training data for fitting thresholds."),
    codes,
    click.option(
        "--weight",
        type=float,
        metavar="W",
        help="The share of a term's own score, against its positives' mean.",
    ),
    click.option("--evidence", type=click.Choice(EVIDENCE), help="Who may lift a term.  [default: children]"),
    click.option("--tau", type=float, metavar="T", help="The share of the children, with --evidence descendants."),
    click.option("--update-root", is_flag=True, default=None, help="Lift a scored root too, as HEMDAG does."),
    missing,
)


def _read(role: str, paths: Sequence[str], ontology: Ontology | None, flags: Options) -> Any:
    """Read files that have one role, with the flags for that role. An error's suggested fixes are spelled as flags."""
    if role == "scores" and sum(path.stat().st_size for path in map(Path, paths) if path.is_file()) > LARGE:
        load_ahead()
    try:
        with progress("Reading", hidden=role != "scores") as done:
            sources = [open_source(sys.stdin.buffer, "stdin") if path == "-" else open_source(path) for path in paths]
            for k, source in enumerate(sources):
                source.progress = partial(lambda before, share: done((before + share) / len(sources)), k)
            return read_part(role, sources, ontology, options_from(flags, role))
    except DagvizError as error:
        raise DagvizError(error.explained(partial(as_flag, role), " ")) from None


def load(ontology_file: str, paths: Sequence[str], options: Options) -> Scores:
    """Return the scores, on the ontology that is named or that fits them."""
    if ontology_file in ONTOLOGIES:
        with quietly():
            ontology = read_ontology(ontology_file, **{k: x for k, x in options_from(options, "ontology").items() if x})
    elif ontology_file != AUTO or Path(AUTO).is_file():
        ontology = _read("ontology", [ontology_file], None, options)
    else:
        scores: Scores = _read("scores", paths, None, options)
        _report_reading(scores.ontology.title, scores.ontology.extent, scores.ontology)
        return _report_reading(scores.source, scores.extent, scores)
    return load_scores(paths, _report_reading(ontology.title, ontology.extent, ontology), options)


def load_scores(paths: Sequence[str], ontology: Ontology, options: Options) -> Scores:
    scores: Scores = _read("scores", paths, ontology, options)
    return _report_reading(scores.source, scores.extent, scores)


def load_truth(path: str, ontology: Ontology, options: Options) -> Scores:
    truth: Scores = _read("truth", [path], ontology, options)
    return _report_reading(truth.source, f"annotations of {plural(len(truth.targets), 'target')}", truth)


def load_thresholds(path: str, ontology: Ontology) -> Thresholds:
    per_term: Thresholds = _read("thresholds", [path], ontology, {})
    report("thresholds", per_term.findings)
    return per_term


def _report_reading(name: str, size: str, read: Read) -> Read:
    how = "; ".join(value if what == "form" else f"{what}: {value}" for what, value in read.reading.items())
    say(f"{name}: {size} ({how})")
    report(read.source, read.findings)
    return read


def given_parameters(options: Options) -> dict[str, Any]:
    """The keyword arguments of `correct`. Per-term thresholds are not read yet: 0.5 stands in for checking."""
    given = {name: options[name] for name in ("weight", "evidence", "tau", "update_root", "missing")}
    text = options["threshold"]
    fits = text is not None and is_rule(text)
    if fits != bool(options["train"]):
        raise DagvizError("--threshold fmax or percentile:K, and --train SCORES TRUTH, go together.")
    if fits:
        percentile_of(text)
    if text is not None:
        number = parameter("threshold", text)
        if isinstance(number, str) and not fits and not Path(text).exists():
            raise DagvizError(f"--threshold {text!r} is not a number such as 0.5, a file, fmax or percentile:K.")
        given["threshold"] = 0.5 if isinstance(number, str) else number
    return {name: value for name, value in given.items() if value is not None}


def without_rule(methods: Sequence[str], options: dict[str, Any]) -> tuple[str, ...]:
    """`--method tpr,threshold=fmax`, as `tune` gives it, means `--threshold fmax`."""
    rule = len(methods) == 1 and re.search(r",\s*threshold\s*=\s*(fmax|percentile:[^,]*)", methods[0])
    if not rule or options["threshold"] is not None:
        return tuple(methods)
    options["threshold"] = rule[1]
    return (methods[0].replace(rule[0], ""),)


def one_variant(methods: Sequence[str], options: dict[str, Any]) -> Variant:
    """Checked before any file is read."""
    if len(methods) > 1:
        raise DagvizError(f"{click.get_current_context().info_name} takes one --method. Run it once for each.")
    (name, own), flags = settings(without_rule(methods or ["tpr"], options)[0]), given_parameters(options)
    if twice := sorted(own.keys() & flags.keys()):
        raise DagvizError(f"{quoted(twice)} is given both in --method and as a flag. Give it once.")
    return Variant(name, **flags, **own)


def with_thresholds(variant: Variant, flat: Scores, options: Options) -> Variant:
    if per_term := per_term_thresholds(flat.ontology, options):
        report("thresholds", per_term.lacking(flat.ontology, result_terms(flat)))
        return replace(variant, threshold=per_term)
    return variant


def per_term_thresholds(ontology: Ontology, options: Options) -> Thresholds | None:
    text = options["threshold"]
    if text is None or not isinstance(parameter("threshold", text), str):
        return None
    if not options["train"]:
        return load_thresholds(text, ontology)
    scores = load_scores(options["train"][:1], ontology, options)
    truth = counted(load_truth(options["train"][1], ontology, options), options["codes"], [scores])
    for note in evidence_note(truth):
        say(f"thresholds: {note}")
    per_term = thresholds.fit(scores, truth, text)
    report("thresholds", per_term.findings)
    return per_term

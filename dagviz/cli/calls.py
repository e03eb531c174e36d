"""The command that lists the calls of one predictor or several."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

import click

from dagviz.analysis.calls import CUTOFF, cutoffs_of
from dagviz.cli import options, predictors
from dagviz.cli.output import check_output, separator_for, write
from dagviz.cli.terminal import progress, say
from dagviz.formats.output.writing import frame_text
from dagviz.formats.releases import newest
from dagviz.methods.labels import labels_for
from dagviz.methods.targets import Targets
from dagviz.model.errors import DagvizError, quoted
from dagviz.story.calls import all_calls, call_frame
from dagviz.story.predictions import Predictor

TARGETS_AT_ONCE = 200


@click.command()
@options.files
@predictors.others
@options.method
@options.parameters
@click.option(
    "--cutoff",
    "cutoffs",
    multiple=True,
    metavar="[NAME=]SCORE",
    help=f"The least score of a call, for all predictors or for one. Repeatable.  [default: {CUTOFF}]",
)
@click.option("--agreed", is_flag=True, help="Only the terms that each predictor calls, or has a call below.")
@click.option("--truth", "truth_file", metavar="FILE", help="Known annotations, for the column `known`.")
@click.option("--target", "wanted", multiple=True, metavar="ID", help="Only this target. Repeatable.")
@options.output
@options.reading
def calls(ontology_file: str, scores_files: tuple[str, ...], agreed: bool, output: str | None, **given: Any) -> None:
    """List what each target is predicted to do: its most specific calls, before or after correction.

    A call is a term that a predictor scored, at or above the cut-off. Each has its change, flags and reason. With
    --predictor, it also has each predictor's scores, and `called_by` names those that call it or a term below it.

    \b
    dagviz calls auto predictions.tsv --target P04637
    dagviz calls auto A=a.tsv --predictor B=b.tsv --cutoff 0.3 --cutoff B=0.5 --agreed
    """
    check_output(output)
    if agreed and not given["predictors"]:
        raise DagvizError("--agreed needs a second predictor. Give it with --predictor.")
    variant, own = options.one_variant(given["methods"], given), _by_name(given["cutoffs"])
    loaded = predictors.load_named(ontology_file, scores_files, given).predictors
    usual, targets = own.pop("", CUTOFF), Targets.of(list(loaded.values()))
    cutoffs, joined = cutoffs_of(list(loaded), own, usual), targets.joined
    for scores in loaded.values():
        scores.check_roots(variant.missing)
    truth = given["truth_file"] and options.load_truth(given["truth_file"], joined.ontology, given)
    labels = labels_for(joined, truth) if truth else None
    asked = ((name, targets.row(name)) for name in given["wanted"])
    rows = list(dict.fromkeys(joined.row(name) if row is None else row for name, row in asked)) or None
    names = list(loaded) if len(loaded) > 1 else [""]
    variants = (options.with_thresholds(variant, scores, given) for scores in loaded.values())
    each = list(map(Predictor, names, targets.aligned(rows), variants, cutoffs))
    by_target = all_calls(each, labels.take(rows) if labels and rows else labels, newest(joined.ontology), agreed)
    changes, count = Counter[str](), len(each[0].scores.targets)

    def pieces() -> Iterator[bytes]:
        with progress("Listing", hidden=not output and sys.stdout.isatty()) as show:
            for done in range(0, count, TARGETS_AT_ONCE):
                frame = call_frame(chain.from_iterable(islice(by_target, TARGETS_AT_ONCE)), names)
                yield frame_text(frame, separator_for(output), header=not done)
                changes.update(frame["change"])
                show(min(1, (done + TARGETS_AT_ONCE) / count))

    write(pieces(), output)
    least = " and ".join(f"{cutoff:g}" for cutoff in (cutoffs if own else cutoffs[:1]))
    counts = ", ".join(f"{changes[change]:,} {change}" for change in ("kept", "gained", "lost"))
    nothing = "The predictors agree on no call." if agreed else f"No score reaches the cut-off, {least}."
    say(f"Most specific calls from {least} up: {counts}." if changes else nothing)


def _by_name(texts: Sequence[str]) -> dict[str, float]:
    """The cut-off for all predictors has an empty name."""
    cutoffs = {}
    for text in texts:
        name, _, score = text.rpartition("=")
        try:
            cutoffs[name] = float(score)
        except ValueError:
            raise DagvizError(f"--cutoff takes a number from 0 to 1, or NAME=0.3, not {quoted([text])}.") from None
    return cutoffs

"""The commands that correct scores, and list their violations and calls."""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

import click
import numpy as np

from dagviz.analysis.calls import check_cutoff
from dagviz.analysis.violations import verdict, violation_batches
from dagviz.cli import options
from dagviz.cli.options import cutoff, files, load, load_truth, method, output
from dagviz.cli.output import check_output, separator_for, write
from dagviz.cli.terminal import progress, say
from dagviz.formats.output.writing import FORMATS, corrected_text, frame_text
from dagviz.formats.releases import newest
from dagviz.methods.column import UNCORRECTED
from dagviz.methods.folds import CHUNK_SIZE, VariantByTarget, result_terms
from dagviz.methods.labels import labels_for
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.scores import Scores
from dagviz.story.calls import all_calls, call_frame

TARGETS_AT_ONCE = 200


@click.command()
@files
@method
@options.parameters
@click.option(
    "--format",
    "form_out",
    type=click.Choice(FORMATS),
    default="table",
    show_default=True,
    help="table: target, term, name, flat, corrected. cafa: target, term, score, best first. "
    "submission: the same within CAFA's limits on digits and terms. wide: targets × terms.",
)
@output
@options.reading
def correct(
    ontology_file: str,
    scores_files: tuple[str, ...],
    methods: tuple[str, ...],
    form_out: str,
    output: str | None,
    **given: Any,
) -> None:
    """Correct scores, and print them as TSV.

    The result holds each target's scored terms and their ancestors. `flat` is empty where a term had no score.
    With --method flat, the scores are only written in another --format.

    \b
    dagviz correct auto predictions.tsv --method iso-tpr -o corrected.tsv
    """
    check_output(output)
    variant = None if [each.lower() for each in methods] == [UNCORRECTED] else options.one_variant(methods, given)
    if not variant and (unused := options.given_parameters(given).keys() - {"missing"}):
        raise DagvizError(f"--method flat corrects nothing, so it has no use for {quoted(sorted(unused))}.")
    flat = load(ontology_file, scores_files, given)
    if variant:
        flat.check_roots(variant.missing)
    variant = variant and options.with_thresholds(variant, flat, given)

    def pieces() -> Iterator[tuple[Scores, Scores]]:
        done = 0
        with progress("Correcting", hidden=not output and sys.stdout.isatty()) as show:
            for chunk, fixed in (
                VariantByTarget((variant,)).pieces(flat) if variant else ((x, x) for x in flat.chunks(CHUNK_SIZE))
            ):
                yield chunk, fixed
                done += len(chunk.values)
                show(done / len(flat.values))

    write(corrected_text(flat.ontology, pieces(), form_out, result_terms(flat), separator_for(output)), output)


@click.command()
@files
@method
@options.parameters
@cutoff
@click.option("--truth", "truth_file", metavar="FILE", help="Known annotations, for the column `known`.")
@click.option("--target", "targets", multiple=True, metavar="ID", help="Only this target. Repeatable.")
@output
@options.reading
def calls(
    ontology_file: str,
    scores_files: tuple[str, ...],
    methods: tuple[str, ...],
    truth_file: str | None,
    targets: tuple[str, ...],
    output: str | None,
    **given: Any,
) -> None:
    """List what each target is predicted to do: its most specific calls, before or after correction.

    A call is a term that the predictor scored, at or above the cut-off. Each has its change, flags and reason.

    \b
    dagviz calls auto predictions.tsv --target P04637
    """
    check_output(output)
    variant, least = options.one_variant(methods, given), check_cutoff(given["cutoff"])
    flat = load(ontology_file, scores_files, given)
    flat.check_roots(variant.missing)
    labels = labels_for(flat, load_truth(truth_file, flat.ontology, given)) if truth_file else None
    if rows := [flat.row(target) for target in dict.fromkeys(targets)]:
        flat, labels = flat.take(rows), labels and labels.take(rows)
    found = all_calls(flat, options.with_thresholds(variant, flat, given), least, labels, newest(flat.ontology))
    changes, row_of = Counter[str](), {target: row for row, target in enumerate(flat.targets)}

    def pieces() -> Iterator[bytes]:
        yield frame_text(call_frame([]), separator_for(output))
        with progress("Listing", hidden=not output and sys.stdout.isatty()) as show:
            while some := list(chain.from_iterable(islice(found, TARGETS_AT_ONCE))):
                yield frame_text(call_frame(some), separator_for(output), header=False)
                changes.update(call.change for call in some)
                show(row_of[some[-1].target] / len(row_of))

    write(pieces(), output)
    counts = ", ".join(f"{changes[change]:,} {change}" for change in ("kept", "gained", "lost"))
    say(f"Most specific calls from {least:g} up: {counts}." if changes else f"No score reaches the cut-off, {least:g}.")


@click.command()
@files
@options.missing
@output
@options.reading
def check(ontology_file: str, scores_files: tuple[str, ...], missing: str, output: str | None, **given: Any) -> None:
    """List the edges that break the true path rule. Exit with 1 if there are any."""
    check_output(output)
    flat = load(ontology_file, scores_files, given)
    counts = np.zeros(len(flat.targets), np.int64)

    def pieces() -> Iterator[bytes]:
        for k, batch in enumerate(violation_batches(flat, missing)):
            np.add.at(counts, batch.target, 1)
            yield frame_text(batch.to_frame(flat), separator_for(output), header=k == 0)

    write(pieces(), output)
    say(verdict(counts))
    sys.exit(int(counts.any()))

"""The commands that correct scores, and list their violations."""

import sys
from collections.abc import Iterator
from typing import Any

import click
import numpy as np

from dagviz.analysis.violations import verdict, violation_batches
from dagviz.cli import options
from dagviz.cli.options import files, load, method, output
from dagviz.cli.output import check_output, separator_for, write
from dagviz.cli.terminal import progress, say
from dagviz.formats.output.writing import FORMATS, corrected_text, frame_text
from dagviz.methods.column import UNCORRECTED
from dagviz.methods.folds import CHUNK_SIZE, VariantByTarget, result_terms
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.scores import Scores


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

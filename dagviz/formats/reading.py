"""Reading scores and known annotations: find the form, read it, and audit what was read."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias, cast

import numpy as np
import pyarrow as pa

from dagviz.formats import annotations, general, scores
from dagviz.formats.entries.audit import audit
from dagviz.formats.entries.clues import Clues
from dagviz.formats.entries.collection import Entries, collect
from dagviz.formats.entries.details import details_of
from dagviz.formats.entries.file import Choices, EntryFile
from dagviz.formats.entries.joining import joined_scores, lone_targets
from dagviz.formats.entries.layout import NONE, SHAPES, TableLayout
from dagviz.formats.entries.unread import refuse_other_formats
from dagviz.formats.registry import Form
from dagviz.formats.tables.documents import is_json
from dagviz.formats.tables.numbers import RESCALINGS, rescaled
from dagviz.formats.tables.source import PathOrFile, open_source
from dagviz.model.dataframes import check_ontology
from dagviz.model.errors import CASES_KEPT, DagvizError, Finding, SuggestedFix, found, guesses, quoted, warn
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

Files: TypeAlias = PathOrFile | Sequence[PathOrFile]
FORMS: Sequence[Form[EntryFile, Entries]] = (*scores.FORMS, *annotations.FORMS, general)
SHAPE_NAMES = {
    "long": "long table",
    "wide": "wide table, targets × terms",
    "transposed": "wide table, terms × targets",
    "blocks": "a block of terms per target",
}


def read_scores(
    path: Files,
    ontology: Ontology,
    *,
    form: str | None = None,
    target_column: str | int | None = None,
    term_column: str | int | None = None,
    score_column: str | int | None = None,
    rescale: str | None = None,
) -> Scores:
    """Read a classifier's scores. The file's form is recognised from its content.

    Parameters
    ----------
    path : path, open file or list of them
        Several files must be those of one predictor.
    ontology : Ontology
        The DAG, as from `read_ontology`.
    form : {"long", "wide", "transposed"}, optional
        It overrides what is recognised.
    target_column, term_column, score_column : str or int, optional
        A heading, a number from 1, or "none". They override what is recognised.
    rescale : {"max", "minmax", "sigmoid", "distance"}, optional
        How to bring the scores into [0, 1].

    Returns
    -------
    Scores
        What was skipped, mapped or guessed is in its `.findings`. A guess is also a `DagvizWarning`.

    Raises
    ------
    DagvizError
        If the file cannot be read. The message names the cause, and any options with which it could be.

    Examples
    --------
    >>> from io import StringIO
    >>> from dagviz import read_ontology
    >>> ontology = read_ontology(StringIO("parent,child\\nenzyme,kinase\\n"))
    >>> read_scores(StringIO("target,term,score\\np,kinase,0.9\\n"), ontology)
    <Scores: 1 target, 1 score>
    """
    choices = Choices(form, target_column, term_column, score_column)
    files = [replace(file, rescale=rescale) for file in _files(path, ontology, choices)]
    flat = joined_scores([_read(file, any_range=rescale is not None) for file in files])
    if rescale is not None:
        values, finding = rescaled(flat.values, rescale, flat.source)
        flat = replace(flat, values=values + 0.0, findings=(*flat.findings, finding))
    return replace(flat, findings=(*flat.findings, *flat.zero_roots()))


def read_numbers(path: PathOrFile, ontology: Ontology) -> Scores:
    """As scores, but of any size."""
    return _read(_files(path, ontology, Choices())[0], any_range=True)


def read_listed(path: Files, ontology: Ontology, choices: Choices) -> Scores:
    """Annotations as the files list them, not yet propagated."""
    statements: list[pa.Table] = []
    listed = joined_scores(
        [_read(file, statements=statements) for file in _files(path, ontology, choices, labels=True)]
    )
    return replace(listed, details=details_of(listed, statements))


def _files(path: Files, ontology: Ontology, choices: Choices, labels: bool = False) -> list[EntryFile]:
    check_ontology(ontology)
    if choices.form not in (None, *SHAPES):
        raise DagvizError(f"form must be one of {quoted(SHAPES)}, not {choices.form!r}.")
    several = isinstance(path, Sequence) and not isinstance(path, str | bytes)
    sources = [open_source(each) for each in cast(Sequence[PathOrFile], path if several else [path])]
    if not sources:
        raise DagvizError("The list of files is empty.")
    clues, names = Clues(ontology), lone_targets([source.stem for source in sources])
    return [EntryFile(source, clues, choices, labels, name) for source, name in zip(sources, names, strict=True)]


def _read(file: EntryFile, any_range: bool = False, statements: list[pa.Table] | None = None) -> Scores:
    """What the rows say beside their targets and terms is added to `statements`."""
    refuse_other_formats(file)
    source, layout = file.source, None
    matrix = file.choices.form in ("wide", "transposed") and not is_json(file.head)
    try:
        form = next(each for each in (FORMS[-1:] if matrix else FORMS) if each.accepts(file))
        entries = form.read(file)
        layout = entries.layout
        findings = [*entries.findings, *audit(file, entries, named=bool(form.NAME))]
        read = collect(entries, file.clues.ontology)
        if not any_range:
            _check_range(file, entries, read)
    except DagvizError as error:
        error.preview = error.preview or file.preview(layout)
        raise
    warn(guesses(findings))
    if statements is not None:
        statements += entries.statements
    if file.labels and layout and layout.shape == "long" and (zeros := np.flatnonzero(read.values == 0)).size:
        rows, ids = read.rows, read.ontology.ids
        cases = [f"{read.targets[rows[k]]} {ids[read.terms[k]]}" for k in zeros[:CASES_KEPT]]
        findings += found("negated", "info", "Annotations that are marked 0, no or false, skipped", cases, len(zeros))
    if entries.bare and not file.labels:
        findings.append(Finding("no-scores", "warning", "The file lists terms without scores; each scores 1."))
    reading = {"form": form.NAME or _shape(layout)} | (_roles(layout) | file.table.reading if layout else {})
    findings = [*source.findings, *findings, *read.findings]
    return replace(read, findings=tuple(findings), reading=reading, preview=file.preview(layout))


def _check_range(file: EntryFile, entries: Entries, read: Scores) -> None:
    low, high = read.values.min(), read.values.max()
    fixes = [SuggestedFix("Take every row as an annotation", {"score_column": NONE})]
    if low < 0 or high > 1:
        cause = f"a score lies outside [0, 1]; the scores run from {low:.9g} to {high:.9g}."
        if not file.labels:
            cause += " Rescale them, or name another score column."
            usable = [name for name in RESCALINGS if low >= 0 or name in ("minmax", "sigmoid")]
            fixes = [SuggestedFix(RESCALINGS[name], {"rescale": name}) for name in usable]
            if entries.layout and entries.layout.terms and entries.layout.scores:
                fixes.append(SuggestedFix("No column is a score", {"score_column": NONE}))
        line = entries.first_outside
        raise file.source.error(line, cause, fixes) if line else DagvizError(f"{read.source}: {cause}", fixes=fixes)
    if file.labels and ((read.values > 0) & (read.values < 1)).any():
        long = entries.layout and entries.layout.shape == "long"
        cause = f"There are scores between 0 and 1 in {read.source}, so it looks like predictions."
        raise DagvizError(cause, fixes=fixes if long else ())


def _shape(layout: TableLayout | None) -> str:
    assert layout
    return "lists of terms" if layout.lists and layout.shape == "long" else SHAPE_NAMES[layout.shape]


def _roles(layout: TableLayout) -> dict[str, str]:
    scores = [] if layout.shape in ("wide", "transposed") else layout.scores
    columns = {"target": [] if layout.target is None else [layout.target], "term": layout.terms, "score": scores}
    roles = {f"{role} column": ", ".join(map(layout.label, some)) for role, some in columns.items() if some}
    return roles | ({"target": "one, named after the file"} if layout.target is None and layout.shape == "long" else {})

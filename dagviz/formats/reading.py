"""Reading scores and known annotations: find the form, read it, and audit what was read."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeAlias, cast

import numpy as np

from dagviz.formats import annotations, general, scores
from dagviz.formats.entries.audit import audit
from dagviz.formats.entries.clues import Clues
from dagviz.formats.entries.collection import Entries, by_evidence, collect, match_terms, value_range
from dagviz.formats.entries.details import details_of
from dagviz.formats.entries.file import Choices, EntryFile
from dagviz.formats.entries.joining import joined_scores, lone_targets
from dagviz.formats.entries.layout import NONE, SHAPES, TableLayout
from dagviz.formats.entries.unread import refuse_other_formats
from dagviz.formats.registry import Form
from dagviz.formats.tables.documents import is_json
from dagviz.formats.tables.numbers import RESCALINGS, rescaling, rescalings_for
from dagviz.formats.tables.source import PathOrFile, Source, open_source
from dagviz.model.dataframes import check_ontology
from dagviz.model.errors import CASES_KEPT, DagvizError, Finding, SuggestedFix, found, quoted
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


def read_flat(path: Files, ontology: Ontology, rescale: str | None = None, **choices: Any) -> Scores:
    """Read one predictor's files. The options are those of `dagviz.read_scores`."""
    files = [replace(file, rescale=rescale) for file in _files(path, ontology, Choices(**choices))]
    every, findings = [_entries(file, any_range=rescale is not None) for file in files], []
    if rescale is not None:  # before repeats are merged, since of two distances the smaller is the better
        low, high = value_range(every)
        function, formula = rescaling(rescale, low, high, " + ".join(file.source.name for file in files))
        for entries in every:
            entries.pieces = [(rows, terms, function(values)) for rows, terms, values in entries.pieces]
        message = f"Scores from {low:g} to {high:g} were rescaled as {formula}."
        findings.append(Finding("rescaled", "info", message, sum(entries.count for entries in every)))
    flat = joined_scores(list(map(_scores, files, every)))
    return replace(flat, findings=(*flat.findings, *findings))


def read_numbers(path: PathOrFile, ontology: Ontology) -> Scores:
    """As scores, but of any size."""
    file = _files(path, ontology, Choices())[0]
    return _scores(file, _entries(file, any_range=True))


def read_listed(path: Files, ontology: Ontology, choices: Choices) -> Scores:
    """Annotations as the files list them, not yet propagated."""
    files = _files(path, ontology, choices, labels=True)
    every = list(map(_entries, files))
    groups = [group for entries in every for group in by_evidence(entries, ontology)]
    details = details_of(groups, [piece for entries in every for piece in entries.statements])
    return replace(joined_scores(list(map(_scores, files, every))), details=details)


def sources_of(path: Files) -> list[Source]:
    several = isinstance(path, Sequence) and not isinstance(path, str | bytes)
    sources = [open_source(each) for each in cast(Sequence[PathOrFile], path if several else [path])]
    if not sources:
        raise DagvizError("The list of files is empty.")
    return sources


def _files(path: Files, ontology: Ontology, choices: Choices, labels: bool = False) -> list[EntryFile]:
    check_ontology(ontology)
    if choices.form not in (None, *SHAPES):
        raise DagvizError(f"form must be one of {quoted(SHAPES)}, not {choices.form!r}.")
    sources = sources_of(path)
    clues, names = Clues(ontology), lone_targets([source.stem for source in sources])
    return [EntryFile(source, clues, choices, labels, name) for source, name in zip(sources, names, strict=True)]


def _entries(file: EntryFile, any_range: bool = False) -> Entries:
    """Return the file's entries, checked and with their terms matched."""
    refuse_other_formats(file)
    layout, matrix = None, file.choices.form in ("wide", "transposed") and not is_json(file.head)
    try:
        form = next(each for each in (FORMS[-1:] if matrix else FORMS) if each.accepts(file))
        entries = form.read(file)
        layout, entries.form = entries.layout, form.NAME
        entries.findings = [*entries.findings, *audit(file, entries, named=bool(form.NAME))]
        match_terms(entries, file.clues.ontology)
        if not any_range:
            _check_range(file, entries)
    except DagvizError as error:
        error.preview = error.preview or file.preview(layout)
        raise
    return entries


def _scores(file: EntryFile, entries: Entries) -> Scores:
    read, layout = collect(entries, file.clues.ontology), entries.layout
    findings = [*file.source.findings, *read.findings]
    if file.labels and layout and layout.shape == "long" and (zeros := np.flatnonzero(read.values == 0)).size:
        rows, ids = read.rows, read.ontology.ids
        cases = [f"{read.targets[rows[k]]} {ids[read.terms[k]]}" for k in zeros[:CASES_KEPT]]
        findings += found("negated", "info", "Annotations that are marked 0, no or false, skipped", cases, len(zeros))
    if entries.bare and not file.labels:
        findings.append(Finding("no-scores", "warning", "The file lists terms without scores; each scores 1."))
    reading = {"form": entries.form or _shape(layout)} | (_roles(layout) | file.table.reading if layout else {})
    return replace(read, findings=tuple(findings), reading=reading, preview=file.preview(layout))


def _check_range(file: EntryFile, entries: Entries) -> None:
    (low, high), name = value_range([entries]), file.source.name
    fixes = [SuggestedFix("Take every row as an annotation", {"score_column": NONE})]
    if low < 0 or high > 1:
        cause = f"a score lies outside [0, 1]; the scores run from {low:.9g} to {high:.9g}."
        if not file.labels:
            cause += " Rescale them, or name another score column."
            fixes = [SuggestedFix(RESCALINGS[how], {"rescale": how}) for how in rescalings_for(low, high)]
            if entries.layout and entries.layout.terms and entries.layout.scores:
                fixes.append(SuggestedFix("No column is a score", {"score_column": NONE}))
        line = entries.first_outside
        raise file.source.error(line, cause, fixes) if line else DagvizError(f"{name}: {cause}", fixes=fixes)
    if file.labels and any(((values > 0) & (values < 1)).any() for *_, values in entries.pieces):
        long = entries.layout and entries.layout.shape == "long"
        cause = f"There are scores between 0 and 1 in {name}, so it looks like predictions."
        raise DagvizError(cause, fixes=fixes if long else ())


def _shape(layout: TableLayout | None) -> str:
    assert layout
    return "lists of terms" if layout.lists and layout.shape == "long" else SHAPE_NAMES[layout.shape]


def _roles(layout: TableLayout) -> dict[str, str]:
    scores = [] if layout.shape in ("wide", "transposed") else layout.scores
    columns = {"target": [] if layout.target is None else [layout.target], "term": layout.terms, "score": scores}
    roles = {f"{role} column": ", ".join(map(layout.label, some)) for role, some in columns.items() if some}
    return roles | ({"target": "one, named after the file"} if layout.target is None and layout.shape == "long" else {})

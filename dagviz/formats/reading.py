"""Reading scores and known annotations: find the form, read it, and check what was read."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeAlias, cast

import numpy as np

from dagviz.formats import annotations, general, scores
from dagviz.formats.entries.audit import audit, check_known, check_range
from dagviz.formats.entries.clues import ASPECT_WORDS, Clues
from dagviz.formats.entries.collection import Entries, Matched, match_terms
from dagviz.formats.entries.columns import read_long
from dagviz.formats.entries.conflicts import check_agreement, check_placeholders, check_rows
from dagviz.formats.entries.details import details_of
from dagviz.formats.entries.file import Choices, EntryFile
from dagviz.formats.entries.joining import joined_scores, lone_targets
from dagviz.formats.entries.layout import LINE, NONE, TableLayout, is_gap
from dagviz.formats.entries.matrix import read_matrix
from dagviz.formats.ontologies.obo import TERM_STANZA
from dagviz.formats.tables.documents import is_markup
from dagviz.formats.tables.numbers import rescaling
from dagviz.formats.tables.source import PathOrFile, Source, open_source
from dagviz.formats.tables.workbooks import sheets_of
from dagviz.model.dataframes import check_ontology
from dagviz.model.errors import CASES_KEPT, DagvizError, Finding
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

Files: TypeAlias = PathOrFile | Sequence[PathOrFile]
# Each form is a module with a NAME, and a function `read` that returns None for a file of another form. Otherwise it
# returns the file's entries, or the layout from which they can be read.
FORMS = (*scores.FORMS, *annotations.FORMS, general)
SHAPE_NAMES = {
    "long": "long table",
    "wide": "wide table, targets × terms",
    "transposed": "wide table, terms × targets",
    "blocks": "a block of terms per target",
}
_UNREAD = {
    r"\A##gff-version|^([^\t\n]+\t){3}[0-9]+\t[0-9]+\t[^\t]*\t[-+.?]\t[.012]\t\w+=": "GFF3",
    r"^\S+:.* > GO:.* ; GO:[0-9]{7}$": "a mapping to GO, such as interpro2go",
}


def read_flat(path: Files, ontology: Ontology, any_range: bool = False, **options: Any) -> Scores:
    """Read one predictor's files. The options are those of `dagviz.read_scores`."""
    choices = Choices(**options)
    files, findings = _files(path, ontology, choices)
    every = _read_all(files, any_range or choices.rescale is not None)
    if choices.rescale is not None:  # before repeats are merged, since of two distances the smaller is the better
        low, high = min(each.values.min() for each in every), max(each.values.max() for each in every)
        function, formula = rescaling(choices.rescale, low, high, " + ".join(file.source.name for file in files))
        every = [each._replace(values=function(each.values)) for each in every]
        message = f"Scores from {low:g} to {high:g} were rescaled as {formula}."
        findings.append(Finding("rescaled", "info", message, sum(len(each.values) for each in every)))
    parts = list(map(_scores, files, every))
    flat = joined_scores(parts)
    if len(parts) > 1 and not choices.duplicates:
        check_placeholders(files, parts)
        check_agreement(files, parts, flat)
    return replace(flat, findings=(*flat.findings, *findings))


def read_per_term(path: Files, ontology: Ontology, kind: str, any_range: bool = False, **options: Any) -> Scores:
    """Read thresholds or weights. They have the form of one target's scores."""
    table = read_flat(path, ontology, any_range, **{"unknown": "skip", **options})
    if len(table.targets) != 1 or any(finding.code == "no-scores" for finding in table.findings):
        raise DagvizError(f"{table.source} is not a table of {kind}, which has a term and a number on each row.")
    return table


def read_listed(path: Files, ontology: Ontology, **options: Any) -> Scores:
    """Read annotations as the files list them, not yet propagated."""
    files, findings = _files(path, ontology, Choices(**options, duplicates="max"), labels=True)
    every = _read_all(files)
    groups = [group for each in every for group in each.by_evidence()]
    details = details_of(groups, [piece for each in every for piece in each.entries.statements])
    listed = joined_scores(list(map(_scores, files, every)))
    return replace(listed, details=details, findings=(*listed.findings, *findings))


def sources_of(path: Files, encoding: str | None = None) -> list[Source]:
    several = isinstance(path, Sequence) and not isinstance(path, str | bytes)
    sources = [open_source(each) for each in cast(Sequence[PathOrFile], path if several else [path])]
    if not sources:
        raise DagvizError("The list of files is empty.")
    return [replace(source, chosen_encoding=encoding) for source in sources]


def _files(
    path: Files, ontology: Ontology, choices: Choices, labels: bool = False
) -> tuple[list[EntryFile], list[Finding]]:
    """Return each file, or each sheet of a workbook, with findings on the sheets that are left out."""
    check_ontology(ontology)
    sources, stems, findings = list[Source](), list[str](), list[Finding]()
    for source in sources_of(path, choices.encoding):
        sheets, skipped = sheets_of(source, choices.sheet, Clues(ontology).has_term)
        sources, findings = sources + sheets, findings + skipped
        stems += [
            f"{x.stem} {x.sheet}" if sheets[1:] and not ASPECT_WORDS.fullmatch(x.sheet) else x.stem for x in sheets
        ]
    named = zip(sources, lone_targets(stems), strict=True)
    return [EntryFile(source, ontology, choices, labels, name) for source, name in named], findings


def _read_all(files: Sequence[EntryFile], any_range: bool = False) -> list[Matched]:
    """Return each file's entries, checked and with their terms matched."""
    every = []
    for file in files:
        with file.previewing_errors():
            _refuse_other_formats(file)
            audit(file, entries := _entries(file))
            every.append(match_terms(entries))
            check_known(file, entries)
    for matched in () if any_range else every:
        with matched.entries.file.previewing_errors():
            check_range(matched, every)
    return every


def _entries(file: EntryFile) -> Entries:
    is_matrix = file.choices.form in ("wide", "transposed") and file.document is None
    form, read = next((form, read) for form in ([general] if is_matrix else FORMS) if (read := form.read(file)))
    if isinstance(read, TableLayout):
        file.layout = read if form is general else _as_chosen(file, read)
        read = (read_matrix if read.shape in ("wide", "transposed") else read_long)(file, file.layout)
    entries: Entries = read
    entries.form = form.NAME
    if not file.layout and file.choices.target_column == NONE and len(entries.targets) == 1:
        entries.targets = {file.lone_target: 0}
    return entries


def _refuse_other_formats(file: EntryFile) -> None:
    name, head = file.source.name, file.source.head
    if TERM_STANZA.search(head) or is_markup(head):
        kind = "XML or a web page" if is_markup(head) else "an OBO ontology"
        raise DagvizError(f"{name} is {kind}, not a table of targets and terms.")
    for signature, kind in () if file.choices.names_layout else _UNREAD.items():
        if re.search(signature, head[:20_000], re.MULTILINE):
            raise DagvizError(f"{name} is {kind}, which dagviz does not read. Save it as rows of target and term.")


def _as_chosen(file: EntryFile, layout: TableLayout) -> TableLayout:
    """Return a named form's layout, with the columns that the user has chosen in the place of its own."""
    choices, name = file.choices, file.source.name
    if choices.target_column is not None:
        layout = replace(layout, target=layout.find_one(choices.target_column, name), spares=[], database=None)
    if choices.term_column is not None:
        layout.terms = layout.find(choices.term_column, name) or layout.terms
    if choices.score_column is not None:
        layout.scores = layout.find(choices.score_column, name)[:1] * len(layout.terms)
    return layout if layout.rest in (None, layout.target) else replace(layout, rest=None, target_lists="")


def _scores(file: EntryFile, matched: Matched) -> Scores:
    read, entries, layout = matched.scores(), matched.entries, file.layout
    if layout and len(read.values) < len(matched.values) and not (entries.bare or file.choices.duplicates):
        check_rows(file, layout, matched)
    empty = [read.targets[row] for row in np.flatnonzero(np.diff(read.start) == 0)]
    file.note("empty-target", "warning", "Targets left without any term", empty)
    file.findings += () if entries.bare else read.findings  # a term that is listed twice, with no score, loses nothing
    if file.labels and layout and layout.shape == "long" and (zeros := np.flatnonzero(read.values == 0)).size:
        rows, ids = read.rows, read.ontology.ids
        cases = [f"{read.targets[rows[k]]} {ids[read.terms[k]]}" for k in zeros[:CASES_KEPT]]
        file.note("negated", "info", "Annotations that are marked 0, no or false, skipped", cases, len(zeros))
    if entries.bare and not file.labels:
        file.findings.append(Finding("no-scores", "warning", "The file lists terms without scores; each scores 1."))
    reading = _reading(file, layout, entries.form) | file.table.reading if layout else {"form": entries.form}
    synonyms = {synonym: target for synonym, target in entries.synonyms.items() if target and not is_gap(synonym)}
    read = replace(read, source=file.source.name, synonyms=synonyms)
    return replace(read, findings=tuple(file.findings), reading=reading, preview=file.preview())


def _reading(file: EntryFile, layout: TableLayout, form: str) -> dict[str, str]:
    is_long = layout.shape == "long"
    scores = [] if layout.shape in ("wide", "transposed") else layout.scores
    columns = {"target": [] if layout.target is None else [layout.target], "term": layout.terms, "score": scores}
    reading = {"form": form or ("lists of terms" if layout.lists and is_long else SHAPE_NAMES[layout.shape])}
    reading |= {f"{role} column": ", ".join(map(layout.label, some)) for role, some in columns.items() if some}
    if layout.target is None and is_long:
        reading["target"] = "each row" if file.choices.target_column == LINE else "one, named after the file"
    return reading | ({"only rows with": file.choices.where} if file.choices.where else {})

"""The warning for a column that the table does not settle."""

from collections.abc import Sequence

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import NONE, TableLayout
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import Finding, SuggestedFix, guessed, quoted

Rivals = list[list[int]]  # each is the columns that could play a role instead: one, several together, or none
_ABSENT = {"target": "The file is of one target", "score": "No column is a score"}


def column_fix(layout: TableLayout, role: str, columns: Sequence[int]) -> SuggestedFix:
    labels = [layout.label(k) for k in columns]
    noun = "columns" if len(labels) > 1 else "column"
    words = f"{role.capitalize()}s from {noun} {quoted(labels)}" if labels else _ABSENT[role]
    return SuggestedFix(words, {f"{role}_column": ",".join(labels) or NONE})


def guessed_column(file: EntryFile, layout: TableLayout, row: Row, role: str, rivals: Rivals) -> Finding:
    columns = {"target": [] if layout.target is None else [layout.target], "term": layout.terms, "score": layout.scores}
    taken = [layout.label(k) for k in columns[role]]
    target, term = file.lone_target if layout.target is None else row.cell(layout.target), row.cell(layout.terms[0])
    score = f" with the score {quoted([row.cell(layout.scores[0])])}" if layout.scores else ""
    reading = (
        f"The file does not say which column is the {role}. {f'Column {quoted(taken)}' if taken else 'None'} was "
        f"taken, so line {row.line} gives the target {quoted([target])} the term {quoted([term])}{score}."
    )
    others = (column_fix(layout, role, each) for each in rivals[:6])
    return guessed(reading, column_fix(layout, role, columns[role]).options, *others)

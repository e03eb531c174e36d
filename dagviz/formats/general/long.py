"""A table with terms down a column: with targets and scores beside them, or with a column of scores per target."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from dagviz.formats.entries.clues import ASPECT_WORDS
from dagviz.formats.entries.file import LOOKED_AT, EntryFile
from dagviz.formats.entries.layout import NONE, NOT_SCORE, SCORE, TableLayout, column, is_fraction, is_number, share
from dagviz.formats.entries.negation import DENIAL
from dagviz.formats.general.guesses import Rivals, guessed_column
from dagviz.formats.general.header import find_header
from dagviz.formats.general.scores import find_scores
from dagviz.formats.general.targets import UnclearTarget, find_target
from dagviz.formats.general.terms import find_term_columns, main_term_column
from dagviz.formats.tables.numbers import RESCALINGS, is_blank
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import DagvizError, SuggestedFix, guessed, quoted

_CLEAN = re.compile(r"EC:[-n0-9.]+/[0-9.]+")


def long_layout(file: EntryFile) -> TableLayout:
    term, first = main_term_column(file)
    every = [row for row in file.table.sample if row.line >= first.line and (row.cell(term) or len(row.filled) > 1)]
    data = [row for row in every if row.cell(term)][:LOOKED_AT]
    layout = TableLayout("long", first.line, width=max(_width(every), term + 1), terms=[term])
    try:
        rivals = _find_roles(file, layout, data)
    except DagvizError as error:
        error.preview = file.preview(layout)
        raise
    layout.findings += [guessed_column(file, layout, data[0], role, some) for role, some in rivals.items() if some]
    if not (file.choices.form or file.rescale) and _CLEAN.fullmatch(cell := data[0].cell(term)):
        reading = f"The number in {quoted([cell])} was taken as a score. It may be a distance, as CLEAN writes them."
        other = SuggestedFix(RESCALINGS["distance"], {"rescale": "distance"})
        layout.findings.append(guessed(reading, {"form": "long"}, other))
    return layout


def _width(rows: Sequence[Row]) -> int:
    """Return the number of columns. If nearly all rows have the same width, a wider row counts as damaged."""
    ((usual, count),) = Counter(len(row.cells) for row in rows).most_common(1)
    return usual if count >= max(3, min(len(rows) - 1, 0.98 * len(rows))) else max(len(row.cells) for row in rows)


def _find_roles(file: EntryFile, layout: TableLayout, data: Sequence[Row]) -> dict[str, Rivals]:
    name, choices = file.source.name, file.choices
    numeric = [k for k in range(layout.width) if k not in layout.terms and share(is_number, column(data, k)) >= 0.5]
    find_header(file, layout, data, numeric)
    rivals = {"term": find_term_columns(file, layout, data)}
    others = [k for k in range(layout.width) if k not in layout.used]
    numeric = [k for k in numeric if k in others and not DENIAL.fullmatch(layout.title(k))]

    chosen = None if choices.score_column is None else layout.find(choices.score_column, name)
    candidates = [k for k in others if k not in (chosen or ())]
    if choices.target_column is not None:
        found = replace(layout, findings=[])
        with suppress(UnclearTarget):
            find_target(file, found, data, candidates, numeric)
        layout.target = next(iter(layout.find(choices.target_column, name)), None)
        if layout.target == found.target:  # confirming the target changes nothing else
            layout.synonyms, layout.target_lists, layout.rest = found.synonyms, found.target_lists, found.rest
    elif choices.form != "transposed":
        rivals["target"] = find_target(file, layout, data, candidates, numeric)
    others, numeric = ([k for k in some if k not in layout.used] for some in (others, numeric))

    if chosen is not None:
        layout.scores = chosen if len(chosen) == len(layout.terms) else chosen[:1] * len(layout.terms)
    elif not layout.rest and _is_transposed(file, layout, numeric):
        _transpose(file, layout, data, others, numeric)
        rivals["target"] = []
    else:
        rivals["score"] = find_scores(file, layout, data, others, numeric)
    if {layout.target, *layout.terms} & {*layout.scores} or layout.target in layout.terms:
        raise DagvizError(f"One column of {name} cannot play two of the roles target, term and score.")
    if layout.shape == "long" and layout.target is None and choices.target_column is None:
        _find_blocks(file, layout, data)
    return rivals if layout.shape != "blocks" else rivals | {"target": []}


def _transpose(
    file: EntryFile, layout: TableLayout, data: Sequence[Row], others: Sequence[int], numeric: Sequence[int]
) -> None:
    if not layout.header:
        raise DagvizError(f"{file.source.name} has no header of targets, which a transposed table needs.")
    empty = [k for k in others if all(map(is_blank, column(data, k)))]
    apart = [k for k in layout.titled(NOT_SCORE, numeric) if share(is_fraction, column(data, k)) < 1]
    layout.shape, layout.terms = "transposed", layout.terms[:1]
    layout.scores = [k for k in sorted({*numeric, *empty}) if layout.title(k) and k not in apart]


def _is_transposed(file: EntryFile, layout: TableLayout, numeric: Sequence[int]) -> bool:
    if file.choices.form or len(layout.terms) > 1:
        return file.choices.form == "transposed"
    plain = [k for k in numeric if layout.title(k) and not NOT_SCORE.fullmatch(layout.title(k))]
    named_target = len(plain) == 1 and layout.terms == [0] and not layout.title(0)
    return layout.target is None and (len(plain) > 1 or named_target) and not layout.best_titled(SCORE, numeric)


def _find_blocks(file: EntryFile, layout: TableLayout, data: Sequence[Row]) -> None:
    """Each target's name may stand on a line of its own, above its terms."""
    sample = file.table.sample
    alone = [row for row in sample if len(row.filled) == 1 and not file.clues.has_term(row.filled[0])]
    names = [row for row in alone if not ASPECT_WORDS.fullmatch(row.filled[0].rstrip(":"))]
    above = [row for row in names if row.line < layout.first_line]
    within = [row for row in alone if layout.first_line < row.line < sample[-1].line]
    if above and layout.scores and not layout.header and (within or len(names) < len(alone)):
        layout.shape, layout.first_line = "blocks", above[-1].line
        return
    terms = column(data, layout.terms[0])
    parted = [
        row for row in file.table.top if data[0].line < row.line < data[-1].line and (row.comment or row in names)
    ]
    if parted and (len(set(terms)) < len(terms) or parted[0] in names):
        cause = "this line parts the terms, as if they were of several targets. Put a target on each row."
        fixes = [SuggestedFix("The file is of one target", {"target_column": NONE})]
        raise file.source.error(parted[0].line, cause, fixes)

"""The check after every reader. A reading that does not account for the file is refused.

Each term id, numeric column and mark of negation is used, or else named in a finding.
"""

import re
from collections import Counter
from itertools import islice

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.file import LOOKED_AT, EntryFile
from dagviz.formats.entries.layout import (
    LAST,
    NONE,
    NOT_SCORE,
    SCORE,
    TARGET,
    TableLayout,
    column,
    is_fraction,
    is_number,
    share,
)
from dagviz.formats.entries.negation import DENIAL, is_mark
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.numbers import number
from dagviz.formats.tables.table import texts_of
from dagviz.formats.tables.workbooks import dates_among
from dagviz.model.errors import CASES_KEPT, DagvizError, Finding, Severity, SuggestedFix, found, quoted, shorten
from dagviz.model.ids import id_prefix

_DECIMAL = re.compile(r"(?<![\w.])[0-9]*\.[0-9]+(?![\w.])|(?<![\w,.])0,[0-9]+(?![\w,-])|(?<![\w.])[0-9]+ ?%")
_NO_SCORES = SuggestedFix("No column is a score", {"score_column": NONE})


def audit(file: EntryFile, entries: Entries, named: bool) -> list[Finding]:
    """What a `named` form's specification or the user's own choice leaves out is no warning."""
    layout = entries.layout
    is_headed = (
        layout and layout.shape == "long" and layout.target is not None and layout.best_titled(TARGET, [layout.target])
    )
    if file.choices.target_column is None and not is_headed:
        _check_targets(file, entries)
    if entries.layout and entries.bare and not named and file.choices.score_column is None:
        _check_for_rows(file, entries.layout)
        _check_for_scores(file, entries.layout)
    severity: Severity = "info" if named or file.choices.score_column or file.choices.term_column else "warning"
    findings = _columns(file, entries.layout, severity) if entries.layout else []
    message = "Term ids that stand elsewhere in the file, and were not read as entries"
    return [
        *findings,
        *found("unread-ids", severity, message, _unread(file, entries)),
        *dates_among(list(entries.targets)),
    ]


def _check_targets(file: EntryFile, entries: Entries) -> None:
    names = [name for name in islice(entries.targets, LOOKED_AT) if name != file.lone_target]
    misfits = {
        "are punctuation": [name for name in names if not any(map(str.isalnum, name)) and not file.has_as_text(name)],
        "look like scores": [name for name in names if is_fraction(name) and not name.isalnum()],
        "are terms": [
            name for name in names if file.clues.index.prefix and id_prefix(name) and file.clues.is_term(name)
        ],
    }
    for what, some in misfits.items():
        if 2 * len(some) > len(names) or (some and what == "are terms"):
            cause = f"its targets would be {quoted(some, 3)}, which {what}. Save it as rows of target, term and score."
            line = entries.layout and entries.layout.first_line
            raise file.source.error(line, cause) if line else DagvizError(f"{file.source.name}: {cause}")


def _check_for_rows(file: EntryFile, layout: TableLayout) -> None:
    """The header of a matrix, alone, could pass for one target and its terms."""
    row, *more = file.table.sample
    title = heading(row.cells[0])
    headed = not title or (title != "query" and any(each.fullmatch(title) for each in TARGET))
    if headed and not more and len(row.cells) > 2:
        fixes = [SuggestedFix("It is one target and its terms", _NO_SCORES.options)]
        raise file.source.error(row.line, "this is a header of terms, and no rows follow it.", fixes)


def _check_for_scores(file: EntryFile, layout: TableLayout) -> None:
    """Terms must not all score 1 while their scores stand beside them."""
    rows = [] if file.labels else [row for row in file.table.sample if row.line >= layout.first_line][:LOOKED_AT]
    for k in range(min(layout.width, 100)):
        cells = column(rows, k)
        numeric = share(is_number, cells) >= 0.5
        # A heading explains its numbers, and so does the size of an e-value or a bit score.
        if numeric and k not in layout.terms and (layout.title(k) or share(is_fraction, cells) < 1):
            continue
        # Under a heading, a number above 1 within a text is part of it, as in a DOI or "InterProScan 5.61".
        is_text = not numeric and layout.title(k) and k not in (layout.target, *layout.terms)
        left = [(row.line, _decimal(file, row.cell(k))) for row in rows if k != layout.target or " " in row.cell(k)]
        left = [each for each in left if each[1] and not NOT_SCORE.fullmatch(layout.title(k))]
        left = [each for each in left if not is_text or "%" in each[1] or (number(each[1]) or 0) <= 1]
        if 2 * len(left) >= len(rows) > 0:
            cause = (
                f"no column of scores was found, but this row holds the number {quoted([left[0][1]])}. "
                "If such numbers are the scores, save the file as rows of target, term and score."
            )
            fix = SuggestedFix(f"Scores from column '{layout.label(k)}'", {"score_column": layout.label(k)})
            raise file.source.error(left[0][0], cause, [fix, _NO_SCORES] if numeric else [_NO_SCORES])


def _decimal(file: EntryFile, cell: str) -> str:
    return next((each for each in _DECIMAL.findall(cell[:1000]) if not file.clues.is_term(each)), "")


def _columns(file: EntryFile, layout: TableLayout, severity: Severity) -> list[Finding]:
    rows = [row for row in file.table.sample if row.line >= layout.first_line][:LOOKED_AT]
    if LAST in layout.scores:
        rows = [row._replace(cells=row.cells[:-1]) for row in rows]
    unused = {layout.label(k): column(rows, k) for k in sorted(set(range(layout.width)) - layout.used)[:200]}
    flags = set(map(layout.label, layout.titled(DENIAL)))
    numeric = [label for label, cells in unused.items() if share(is_number, cells) >= 0.5 and label not in flags]
    terms = [label for label, cells in unused.items() if label not in numeric and any(map(file.clues.has_term, cells))]
    findings = found("term-columns", severity, "Other columns of terms, not read", terms)
    if layout.shape in ("wide", "transposed"):
        texts = [label for label, cells in unused.items() if any(cells) and label not in terms]
        return findings + found("columns", "info", "Other columns, not used", texts)
    if numeric and not any("score_column" in fix.options for each in layout.findings for fix in each.fixes):
        taken = f"The score is column '{layout.label(layout.scores[0])}'" if layout.scores else "No column is a score"
        message = f"{taken}. Other columns of numbers were not used"
        is_headed = layout.scores and layout.best_titled(SCORE, range(layout.width)) == layout.scores
        cases = tuple(map(shorten, numeric[:CASES_KEPT]))
        findings.append(Finding("score-column", "info" if is_headed else severity, message, len(numeric), cases))
    if layout.negations is not None:
        marked = [label for label, cells in unused.items() if any(map(is_mark, cells))]
        unasked = [label for label in marked if label not in map(layout.label, layout.negations)]
        findings += found(
            "unread-negation", "warning", "Columns with NOT in them, which this form does not read", unasked
        )
    return findings


def _unread(file: EntryFile, entries: Entries) -> list[str]:
    """Ids that the text has more often than the reader met them. Those without a prefix cannot be told in a text."""
    index = file.clues.index
    if not index.prefix:
        return []
    if entries.layout:
        # A matrix meets the ids of its header again in each block.
        once, mark = entries.layout.shape == "wide", file.table.watched
        if file.table.seen <= sum(text.count(mark) * (1 if once else count) for text, count in entries.met.items()):
            return []
    pattern, unread = re.compile(rf"{index.prefix}[:_.][0-9]+"), Counter[str]()
    for text in texts_of(file.source):
        unread.update(pattern.findall(text))
    for text, count in entries.met.items():
        for each in [text] if text in unread else pattern.findall(text):
            unread[each] -= count
    # Where a specification fixes the columns, an id that was read may well stand in a comment too.
    read = entries.met if entries.layout and entries.layout.by_specification else ()
    return [text for text, count in unread.items() if count > 0 and text in index.position and text not in read]

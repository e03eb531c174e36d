"""The checks after every reader. A reading that does not account for the file is refused."""

import re
from collections.abc import Sequence
from itertools import islice

from dagviz.formats.entries.collection import Entries, Matched
from dagviz.formats.entries.conflicts import ANOTHER_PREDICTOR
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import LAST, LOOKED_AT, NO_SCORES, NOT_SCORE, SCORE, TARGET, TableLayout
from dagviz.formats.entries.negation import DENIAL, is_mark
from dagviz.formats.ontologies import enzymes
from dagviz.formats.tables.numbers import RESCALINGS, is_fraction, number, rescalings_for
from dagviz.formats.tables.workbooks import dates_among
from dagviz.model.errors import DagvizError, Question, SuggestedFix, quoted
from dagviz.model.ids import id_prefix

_DECIMAL = re.compile(r"(?<![\w.])[0-9]*\.[0-9]+(?![\w.])|(?<![\w,.])0,[0-9]+(?![\w,-])|(?<![\w.])[0-9]+ ?%")


def audit(file: EntryFile, entries: Entries) -> None:
    """Refuse a reading that leaves something unexplained, and name the columns that it leaves out."""
    layout = file.layout
    is_headed = layout and layout.shape == "long" and layout.best_titled(TARGET, [layout.target or 0])
    if file.choices.target_column is None and not is_headed:
        _check_targets(file, entries)
    if layout and entries.bare and not (entries.form or file.labels) and file.choices.score_column is None:
        _check_for_scores(file, layout)
    if layout:
        file.findings += file.table.findings
        _note_unused_columns(file, layout)
    file.findings += dates_among(list(entries.targets))


def _check_targets(file: EntryFile, entries: Entries) -> None:
    names, layout = [name for name in islice(entries.targets, LOOKED_AT) if name != file.lone_target], file.layout
    misfits = {
        "are punctuation": [name for name in names if not any(map(str.isalnum, name)) and not file.has_as_text(name)],
        "look like scores": [name for name in names if is_fraction(name) and not name.isalnum()],
        "hold markup or quotes": [name for name in names if re.match(r"[{\[(\"]|<\w+[ >]", name)],
        "are terms": [name for name in names if name in file.ontology and id_prefix(name)],
    }
    for what, some in misfits.items():
        if 2 * len(some) > len(names) or (some and what == "are terms"):
            cause = f"The targets of {file.source.name} would be {quoted(some, 3)}, which {what}."
            fixes = [layout.fix("target", layout.target)] if layout and layout.target is not None else []
            raise Question(f"{cause} Save it as rows of target, term and score.", *fixes)


def _check_for_scores(file: EntryFile, layout: TableLayout) -> None:
    """Terms must not all score 1 while their scores stand beside them."""
    for k in sorted(set(range(min(layout.width, 100))) - set(layout.titled(NOT_SCORE))):
        numeric, has_role = layout.is_numeric(k), k in layout.roles
        if numeric and (has_role or layout.title(k) or layout.share(is_fraction, k) < 1):
            continue  # a heading explains its numbers, and so does the size of an e-value or a bit score
        rows = [row for row in layout.data if k != layout.target or " " in row.cell(k)]
        every = ((row.line, x) for row in rows for x in _DECIMAL.findall(row.cell(k)[:1000])[::-1])
        left = {line: text for line, text in every if not file.clues.is_term(text)}
        if layout.title(k) and not has_role:  # a number above 1 is part of a text, as in a DOI or "InterProScan 5.61"
            left = {line: text for line, text in left.items() if "%" in text or (number(text) or 0) <= 1}
        if 2 * len(left) >= len(layout.data):
            cause = f"no column of scores was found, but this row holds the number {quoted([left[min(left)]])}."
            advice = "If such numbers are the scores, save the file as rows of target, term and score."
            fixes = [layout.fix("score", k), NO_SCORES] if numeric else [NO_SCORES]
            raise file.source.error(min(left), f"{cause} {advice}", fixes)


def _note_unused_columns(file: EntryFile, layout: TableLayout) -> None:
    """What a named form, a heading or the user's own choice leaves out is no warning."""
    unused = [k for k in layout.free if LAST not in layout.scores and not layout.titled(DENIAL, [k])]
    if layout.by_specification:
        marked = [layout.label(k) for k in unused if k not in (layout.negations or ()) and layout.share(is_mark, k)]
        file.note("unread-negation", "warning", "Columns with NOT in them, which this form does not read", marked)
        return
    numeric = [k for k in unused if layout.is_numeric(k) and (layout.title(k) or not layout.header)]
    terms = [layout.label(k) for k in unused if k not in numeric and layout.share(file.clues.has_term, k)]
    is_chosen = file.choices.score_column or file.choices.term_column
    is_headed = is_chosen or layout.best_titled(SCORE, layout.scores) or layout.titled(NOT_SCORE, numeric) == numeric
    numbers = list(map(layout.label, numeric))
    file.note("score-column", "info" if is_headed else "warning", "Other columns of numbers, not used", numbers)
    file.note(
        "term-columns",
        "info" if is_chosen or file.clues.by_name else "warning",
        "Other columns of terms, not read",
        terms,
    )


def check_known(file: EntryFile, entries: Entries) -> None:
    """Ask before most of a file's terms are skipped. A hierarchy that was made from the scores knows no others."""
    is_settled = file.choices.unknown or file.ontology.source == enzymes.NAME
    for each in file.findings:
        if each.code == "unknown" and 2 * each.count > len(entries.terms) and not is_settled:
            raise Question(
                f"Of the {len(entries.terms):,} terms in {file.source.name}, {each.count:,} are not in "
                f"{file.ontology.title}, such as {quoted(each.cases, 3)}. It may have been made for another ontology.",
                SuggestedFix("Skip the unknown terms", {"unknown": "skip"}),
            )


def check_range(matched: Matched, every: Sequence[Matched]) -> None:
    """Refuse scores outside [0, 1], and annotations that are not 0 or 1. `every` has all the files being read."""
    file, values = matched.entries.file, matched.values
    name, fixes = file.source.name, [NO_SCORES] if file.layout and file.layout.terms and file.layout.scores else []
    if not _is_in_range(matched):
        low, high, line = values.min(), values.max(), matched.lines[((values < 0) | (values > 1)).argmax()]
        cause = f"a score lies outside [0, 1]; the scores run from {low:.9g} to {high:.9g}."
        if not file.labels:
            cause += " Rescale them, or name another score column."
            fixes[:0] = [SuggestedFix(RESCALINGS[how], {"rescale": how}) for how in rescalings_for(low, high)]
            if inside := [each.entries.file.source.name for each in every if _is_in_range(each)]:
                cause += f" But those of {quoted(inside, 3)} run from 0 to 1, and would be rescaled too."
                cause, fixes = f"{cause} {ANOTHER_PREDICTOR}", []
        raise DagvizError(f"{file.source.place(line) if line else name}: {cause}", fixes=fixes)
    if file.labels and ((values > 0) & (values < 1)).any():
        raise DagvizError(f"There are scores between 0 and 1 in {name}, so it looks like predictions.", fixes=fixes)


def _is_in_range(matched: Matched) -> bool:
    return bool(matched.values.min() >= 0 and matched.values.max() <= 1)

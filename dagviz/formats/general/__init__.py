"""The reader of tables that no named form claims. It finds the terms, then the targets, then the scores.

Each is taken from the user's choice, or else from the headings, or else from the defaults. Where two columns could
play a role, the user is asked.
"""

from dagviz.formats.entries.clues import ASPECT_WORDS
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import LINE, ONE_TARGET, TERM, TableLayout
from dagviz.formats.general.header import find_header
from dagviz.formats.general.scores import find_scores
from dagviz.formats.general.targets import find_target
from dagviz.formats.general.terms import find_term_columns, layout_by_terms
from dagviz.formats.general.wide import is_transposed, transpose, wide_layout
from dagviz.model.errors import DagvizError, Question, SuggestedFix

NAME = ""  # it goes by the shape that it finds


def read(file: EntryFile) -> TableLayout:
    choices, name = file.choices, file.source.name
    if choices.form in (None, "wide") and choices.term_column is None and (layout := wide_layout(file)):
        return layout
    if choices.form == "wide":
        raise DagvizError(f"{name} has no header of terms, which a wide table needs.")
    layout = file.layout = layout_by_terms(file)
    find_header(file, layout)
    find_term_columns(file, layout)
    if choices.score_column is not None:
        chosen = layout.find(choices.score_column, name)
        layout.scores = chosen if len(chosen) == len(layout.terms) else chosen[:1] * len(layout.terms)
    if choices.form != "transposed":
        find_target(file, layout)
    if choices.score_column is None:
        (transpose if is_transposed(file, layout) else find_scores)(file, layout)
    if {layout.target, *layout.terms} & {*layout.scores} or layout.target in layout.terms:
        raise DagvizError(f"One column of {name} cannot play two of the roles target, term and score.")
    if layout.shape == "long" and layout.target is None and choices.target_column is None:
        _find_blocks(file, layout)
        if layout.shape == "long" and layout.data[1:]:
            _check_one_target(file, layout)
    return layout


def _find_blocks(file: EntryFile, layout: TableLayout) -> None:
    """With no column of targets, each may stand on a line of its own above its terms."""
    sample, first, last = file.table.sample, layout.data[0].line, layout.data[-1].line
    alone = [row for row in sample if len(row.filled) == 1 and not file.clues.has_term(row.filled[0])]
    names = [row.line for row in alone if not ASPECT_WORDS.fullmatch(row.filled[0].rstrip(":"))]
    goes_on = len(names) < len(alone) or any(first < row.line < sample[-1].line for row in alone)
    if names and names[0] < layout.first_line and goes_on and layout.scores and not layout.titled(TERM):
        layout.shape, layout.first_line = "blocks", max(line for line in names if line < layout.first_line)
        return
    parted = [row.line for row in file.table.top if first < row.line < last and (row.comment or row.line in names)]
    if parted and (layout.repeats(layout.terms[0]) or parted[0] in names):
        cause = "this line parts the terms, as if they were of several targets. Put a target on each row."
        raise file.source.error(parted[0], cause, [ONE_TARGET])


def _check_one_target(file: EntryFile, layout: TableLayout) -> None:
    """JSON records, rows of several terms and annotations that repeat one are more likely of a target each."""
    term = layout.terms[0]
    is_list = layout.terms[1:] or layout.rest is not None or any(file.clues.terms_in(x)[1:] for x in layout.cells(term))
    if is_list or file.table.records or (file.labels and layout.repeats(term)):
        cause = f"{file.source.name} has no column of targets, but its rows seem to be of several."
        by_line = SuggestedFix("Each row is a target, named by its line", {"target_column": LINE})
        raise Question(cause, by_line, ONE_TARGET, default=ONE_TARGET.options)

"""Whether the first row of a hierarchy's table is a header, where its headings are not known ones."""

from collections.abc import Sequence

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.rows import Row, are_row_numbers
from dagviz.model.errors import Question, SuggestedFix, quoted
from dagviz.model.ids import id_shape


def is_header(file: OntologyFile, rows: list[Row], ends: Sequence[int], default: bool, *fixes: SuggestedFix) -> bool:
    """It is data if one of its cells comes again, or is built as the ids below it are. Words above ids are a header.

    Otherwise the user is asked. `ends` are the columns of terms, and `fixes` say more than that it is a header.
    """
    if file.header is not None or len(rows) < 2:
        return bool(file.header)
    if not rows[0].cells[0] and ends[0]:  # a data frame's index has no heading
        return True
    first = {rows[0].cell(k) for k in ends} - {""}
    others = {row.cell(k) for row in file.table.rows(rows[1].line) for k in ends} - {""}
    shapes, own = set(map(id_shape, others)), set(map(id_shape, first))
    if first & others or all("0" in shape and shape in shapes for shape in own):
        return False
    is_title = rows[1].line > rows[0].line + 1 and rows[-1].line - rows[1].line < 1.5 * (len(rows) - 2)
    if is_title or (rows[2:] and "0" not in "".join(own) and all("0" in shape for shape in shapes)):
        return True
    cause = f"{quoted(rows[0].filled)} shares no term with any other row, so it may be a header."
    yes, no = SuggestedFix("It is a header", {"header": True}), SuggestedFix("It is a row of terms", {"header": False})
    raise Question(f"{file.source.place(rows[0].line)}: {cause}", *(fixes or [yes]), no, default={"header": default})


def counts_rows(rows: Sequence[Row]) -> bool:
    """Whether the first column only numbers the rows, as a data frame's index does."""
    body = [row for row in rows if row.cells[0]]
    own = [row.cells[0] for row in body]
    if len(set(own)) < max(2, len(own)) or min(len(row.filled) for row in body) < 3 or not "".join(own).isdigit():
        return False
    is_unused = set(own).isdisjoint(cell for row in body for cell in row.cells[1:])
    return not rows[0].cells[0] or (are_row_numbers(own) and is_unused)

"""A parent and all its children on each row, as in HiAGM's taxonomies."""

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.first_row import is_header
from dagviz.model.draft import Draft

NAME = "a parent and its children per row"


def read(file: OntologyFile, draft: Draft) -> None:
    rows = [row for row in file.table.sample if len(row.filled) > 1] or file.table.sample
    header = rows[0] if is_header(file, rows, range(max(len(row.cells) for row in rows)), False) else None
    for row in file.table.rows(rows[0].line + bool(header), header):
        if not row.cells[0]:
            raise file.source.error(row.line, "its first cell is empty, so its terms have no parent.")
        draft.add(row.cells[0])
        for child in row.filled[1:]:
            draft.add(child, parent=row.cells[0])
    draft.orient(file.direction, None)

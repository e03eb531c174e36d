"""A parent and all its children on each row, as in HiAGM's taxonomies."""

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.first_row import is_header
from dagviz.model.draft import Draft, Edge, Term
from dagviz.model.limits import check_limit

NAME = "a parent and its children per row"


def read(file: OntologyFile) -> Draft:
    table, draft = file.table, Draft(file.source.name, reading=file.table.reading)
    rows = [row for row in table.sample if len(row.filled) > 1] or table.sample
    header = rows[0] if is_header(file, rows, range(max(len(row.cells) for row in rows)), False) else None
    for row in table.rows(rows[0].line + bool(header), header):
        if not row.cells[0]:
            raise file.source.error(row.line, "its first cell is empty, so its terms have no parent.")
        draft.terms |= dict.fromkeys(row.filled, Term())
        draft.edges += [Edge(row.cells[0], child) for child in row.filled[1:]]
        check_limit("terms", len(draft.terms), draft.source)
    draft.findings += table.findings
    draft.orient(file.direction, None)
    return draft

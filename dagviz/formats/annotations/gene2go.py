"""NCBI's gene2go: taxon, gene, term, evidence, qualifier, name, papers and aspect."""

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.tables.rows import Row

NAME = "NCBI gene2go"
DETAILS = {"database": "NCBIGene", "taxon": 0, "id": 1, "evidence": 3, "reference": 6}


def _rows(file: EntryFile) -> list[Row]:
    rows = (row for row in file.rows if len(row.cells) == 8 and row.cells[7] in ("Function", "Process", "Component"))
    return [
        row for row in rows if row.cells[0].isdigit() and row.cells[1].isdigit() and file.clues.is_term(row.cells[2])
    ]


def accepts(file: EntryFile) -> bool:
    return 2 * len(_rows(file)) >= len(file.rows) > 0


def read(file: EntryFile) -> Entries:
    return read_named(file, file.by_position(_rows(file), target=1, terms=[2], negations=[4], details=DETAILS))

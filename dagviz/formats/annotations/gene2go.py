"""NCBI's gene2go: taxon, gene, term, evidence, qualifier, name, papers and aspect."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "NCBI gene2go"
DETAILS = {"database": "NCBIGene", "taxon": 0, "id": 1, "evidence": 3, "reference": 6}


def read(file: EntryFile) -> TableLayout | None:
    def fits(cells: list[str]) -> bool:
        has_aspect = len(cells) == 8 and cells[7] in ("Function", "Process", "Component")
        return has_aspect and (cells[0] + cells[1]).isdigit() and file.clues.is_term(cells[2])

    return file.by_position(fits, target=1, terms=[2], negations=[4], details=DETAILS)

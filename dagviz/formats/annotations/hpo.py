"""The HPO's genes_to_phenotype, phenotype_to_genes and phenotype.hpoa. A frequency of none denies its row."""

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout
from dagviz.formats.tables.rows import Row

NAME = "HPO annotations"
_DATABASES = ("OMIM", "ORPHA", "ORPHANET", "DECIPHER")
_HEADINGS = [
    ("ncbi gene id", "gene symbol", "hpo id", "hpo name"),
    ("entrez gene symbol", "hpo term id"),
    ("entrez gene symbol", "hpo id"),
    ("database id", "qualifier", "hpo id"),
]


def _headed(file: EntryFile) -> TableLayout | None:
    return next(filter(None, (file.headed(*each) for each in _HEADINGS)), None)


def _is_of_disease(row: Row) -> bool:
    """In phenotype_annotation.tab, which came before phenotype.hpoa, a disease's id is in two columns."""
    return row.cells[0] in _DATABASES and row.cell(1).isdigit() and row.cell(4).startswith("HP:")


def accepts(file: EntryFile) -> bool:
    return bool(_headed(file)) or any(map(_is_of_disease, file.rows[:5]))


def read(file: EntryFile) -> Entries:
    if not (layout := _headed(file)):
        rows = list(filter(_is_of_disease, file.rows))
        return read_named(file, file.by_position(rows, database=0, target=1, synonyms=[2], terms=[4], negations=[3, 8]))
    layout.target = layout.titled("(entrez )?gene symbol|database id")[0]
    layout.synonyms = layout.titled("(ncbi|entrez) gene id|disease name")
    layout.spares = layout.titled("(ncbi|entrez) gene id")
    layout.terms = file.holding_terms(layout, layout.titled("hpo (term )?(id|name)"))[:1]  # one release swaps the two
    layout.negations, layout.by_specification = layout.titled("qualifier|frequency.*"), True
    return read_named(file, layout)

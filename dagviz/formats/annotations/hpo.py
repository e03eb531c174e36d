"""The HPO's genes_to_phenotype, phenotype_to_genes and phenotype.hpoa. A frequency of none denies its row."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "HPO annotations"
_HEADINGS = [
    ("ncbi gene id", "gene symbol", "hpo id", "hpo name"),
    ("entrez gene symbol", "hpo term id"),
    ("entrez gene symbol", "hpo id"),
    ("database id", "qualifier", "hpo id"),
]


def _is_of_disease(cells: list[str]) -> bool:
    """In phenotype_annotation.tab, which came before phenotype.hpoa, a disease's id is in two columns."""
    is_database = cells[0] in ("OMIM", "ORPHA", "ORPHANET", "DECIPHER")
    return is_database and len(cells) > 4 and cells[1].isdigit() and cells[4].startswith("HP:")


def read(file: EntryFile) -> TableLayout | None:
    if not (layout := next(filter(None, (file.headed(*each) for each in _HEADINGS)), None)):
        return file.by_position(_is_of_disease, database=0, target=1, synonyms=[2], terms=[4], negations=[3, 8])
    layout.target = layout.titled("(entrez )?gene symbol|database id")[0]
    layout.synonyms = layout.titled("(ncbi|entrez) gene id|disease name")
    layout.spares = layout.titled("(ncbi|entrez) gene id")
    layout.terms = file.holding_terms(layout, "hpo (term )?(id|name)")[:1]  # one release swaps the two
    layout.negations = layout.titled("qualifier|frequency.*")
    return layout

"""UniProt's TSV: an entry on each row, with a column of `name [GO:id]; …` for each aspect, or one for all."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "UniProt TSV"
_TERMS = "gene ontology.*|ec number"


def read(file: EntryFile) -> TableLayout | None:
    if (
        not (layout := file.headed("entry"))
        or not layout.titled(_TERMS)
        or layout.titled("scores?|probability|confidence")
    ):
        return None
    layout.target, layout.synonyms = layout.titled("entry")[0], layout.titled("from|entry name|gene names primary")
    layout.terms, layout.lists = file.holding_terms(layout, _TERMS), True
    layout.details = {"database": "UniProtKB", "id": layout.target}
    return layout

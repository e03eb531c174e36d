"""UniProt's TSV: an entry on each row, with a column of `name [GO:id]; …` for each aspect, or one for all."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "UniProt TSV"
_TERMS = "gene ontology.*|ec number"


def read(file: EntryFile) -> TableLayout | None:
    if not (layout := file.headed("entry")) or not (columns := layout.titled(_TERMS)):
        return None
    # Predictors add their own scores or terms to such a table.
    has_more = any(layout.share(file.clues.is_term, k) > 0.5 for k in layout.free if k not in columns)
    if has_more or layout.titled("scores?|probability|confidence"):
        return None
    layout.target, layout.synonyms = layout.titled("entry")[0], layout.titled("from|entry name|gene names primary")
    layout.terms, layout.lists = file.holding_terms(layout, _TERMS), True
    layout.details = {"database": "UniProtKB", "id": layout.target}
    return layout

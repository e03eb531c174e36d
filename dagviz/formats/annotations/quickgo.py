"""QuickGO's TSV. The target is the gene product's id: two species can share a symbol."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "QuickGO TSV"


def read(file: EntryFile) -> TableLayout | None:
    if layout := file.headed("gene product id", "go term"):
        layout.target, layout.synonyms = layout.titled("gene product id")[0], layout.titled("symbol")
        layout.terms, layout.negations = layout.titled("go term")[:1], layout.titled("qualifier")
    return layout

"""Trinotate's report: a row per transcript, with a column of terms for each search. A gene is a target."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "Trinotate"


def read(file: EntryFile) -> TableLayout | None:
    searches = (file.headed("gene id", f"gene ontology {each}") for each in ("pfam", "blastx", "blast"))
    if layout := next(filter(None, searches), None):
        layout.target, layout.synonyms = layout.titled("gene id")[0], layout.titled("transcript id|prot id")
        layout.terms, layout.lists = file.holding_terms(layout, "gene ontology .*|egg ?nm (gos|ec)"), True
    return layout

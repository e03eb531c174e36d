"""Trinotate's report: a row per transcript, with a column of terms for each search. A gene is a target."""

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "Trinotate"


def accepts(file: EntryFile) -> TableLayout | None:
    return next(
        filter(None, (file.headed("gene id", f"gene ontology {each}") for each in ("pfam", "blastx", "blast"))), None
    )


def read(file: EntryFile) -> Entries:
    layout = accepts(file)
    assert layout
    layout.target, layout.synonyms = layout.titled("gene id")[0], layout.titled("transcript id|prot id")
    layout.terms = file.holding_terms(layout, layout.titled("gene ontology .*|egg ?nm (gos|ec)"))
    layout.lists, layout.by_specification, layout.negations = True, True, []
    return read_named(file, layout)

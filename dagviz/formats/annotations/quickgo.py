"""QuickGO's TSV. The target is the gene product's id: two species can share a symbol."""

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "QuickGO TSV"


def accepts(file: EntryFile) -> TableLayout | None:
    return file.headed("gene product id", "go term")


def read(file: EntryFile) -> Entries:
    layout = accepts(file)
    assert layout
    layout.target, layout.synonyms = layout.titled("gene product id")[0], layout.titled("symbol")
    layout.terms, layout.negations = layout.titled("go term")[:1], layout.titled("qualifier")
    layout.by_specification = True
    return read_named(file, layout)

"""eggNOG-mapper's annotations. Its e-value and score are those of the seed ortholog, and not of a term."""

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "eggNOG-mapper"


def accepts(file: EntryFile) -> TableLayout | None:
    return (
        file.headed("query", "evalue", "gos")
        or file.headed("query name", "seed ortholog evalue", "gos")
        or file.headed("query name", "seed ortholog evalue", "go terms")
    )


def read(file: EntryFile) -> Entries:
    layout = accepts(file)
    assert layout
    layout.target, layout.negations = layout.titled("query( name)?")[0], []
    layout.terms = file.holding_terms(layout, layout.titled("gos|go terms|ec"))
    layout.lists = layout.by_specification = True
    return read_named(file, layout)

"""eggNOG-mapper's annotations. Its e-value and score are those of the seed ortholog, and not of a term."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "eggNOG-mapper"


def read(file: EntryFile) -> TableLayout | None:
    older = ("query name", "seed ortholog evalue")
    if layout := file.headed("query", "evalue", "gos") or file.headed(*older, "gos") or file.headed(*older, "go terms"):
        layout.target, layout.lists = layout.titled("query( name)?")[0], True
        layout.terms = file.holding_terms(layout, "gos|go terms|ec")
    return layout

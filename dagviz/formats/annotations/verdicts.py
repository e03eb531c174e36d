"""dagviz's own table of verdicts. Only the accepted ones are annotations."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "dagviz verdicts"


def read(file: EntryFile) -> TableLayout | None:
    if layout := file.headed("target", "term", "verdict", "call"):
        layout.target, layout.terms = layout.titled("target")[0], layout.titled("term")
        layout.negations = layout.titled("verdict")
    return layout

"""dagviz's own table of verdicts. Only the accepted ones are annotations."""

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "dagviz verdicts"


def accepts(file: EntryFile) -> TableLayout | None:
    return file.headed("target", "term", "verdict", "call")


def read(file: EntryFile) -> Entries:
    layout = accepts(file)
    assert layout
    layout.target, layout.terms, layout.negations = (
        layout.titled("target")[0],
        layout.titled("term"),
        layout.titled("verdict"),
    )
    layout.by_specification = True
    return read_named(file, layout)

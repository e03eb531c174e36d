"""UniProt's TSV: an entry on each row, with a column of `name [GO:id]; …` for each aspect, or one for all."""

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "UniProt TSV"
_TERMS = "gene ontology.*|ec number"


def accepts(file: EntryFile) -> TableLayout | None:
    return (
        layout
        if (layout := file.headed("entry"))
        and layout.titled(_TERMS)
        and not layout.titled("scores?|probability|confidence")
        else None
    )


def read(file: EntryFile) -> Entries:
    layout = accepts(file)
    assert layout
    layout.target = layout.titled("entry")[0]
    layout.details = {"database": "UniProtKB", "id": layout.target}
    layout.synonyms = layout.titled("from|entry name|gene names primary")
    layout.terms = file.holding_terms(layout, layout.titled(_TERMS))
    layout.lists, layout.by_specification, layout.negations = True, True, []
    return read_named(file, layout)

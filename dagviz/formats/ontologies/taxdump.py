"""NCBI Taxonomy's nodes.dmp: a taxon, its parent and its rank, between tabs and bars. It holds no names."""

import re

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, Edge, Term

NAME = "NCBI taxonomy nodes"
_NODE = re.compile(r"([0-9]+)\t\|\t([0-9]+)\t\|.*")


def read(file: OntologyFile) -> Draft | None:
    if not _NODE.match(file.source.head):
        return None
    draft = Draft(file.source.name)
    for taxon, parent in file.fields(_NODE, "it does not start with the numbers of a taxon and of its parent."):
        draft.terms[taxon] = draft.terms[parent] = Term()
        draft.edges += [] if taxon == parent else [Edge(taxon, parent)]  # the root is its own parent
    draft.orient(file.direction, "child-parent")
    return draft

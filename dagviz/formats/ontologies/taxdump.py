"""NCBI Taxonomy's nodes.dmp: a taxon, its parent and its rank, between tabs and bars. It holds no names."""

import re

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, Edge, Term
from dagviz.model.limits import check_limit

NAME = "NCBI taxonomy nodes"
_NODE = re.compile(r"([0-9]+)\t\|\t([0-9]+)\t\|")


def accepts(file: OntologyFile) -> bool:
    return bool(_NODE.match(file.source.head))


def read(file: OntologyFile) -> Draft:
    draft = Draft(file.source.name)
    check_limit("terms", file.source.lines, draft.source)
    for k, line in enumerate(file.source.text().split("\n"), 1):
        if node := _NODE.match(line):
            draft.terms |= dict.fromkeys(node.groups(), Term())
            if node[1] != node[2]:  # the root is its own parent
                draft.edges.append(Edge(node[1], node[2]))
        elif line.strip():
            raise file.source.error(k, "it does not start with the numbers of a taxon and of its parent.")
    draft.orient(file.direction, "child-parent")
    return draft

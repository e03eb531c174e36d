"""RCV1's topic hierarchy: `parent: Root  child: CCAT  child-description: CORPORATE` on each line."""

import re

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, Edge, Term
from dagviz.model.limits import check_limit

NAME = "RCV1 topics"
_LINE = re.compile(r"\s*parent:\s+(\S+)\s+child:\s+(\S+)(?:\s+child-description:(.*))?\s*")


def accepts(file: OntologyFile) -> bool:
    return bool(_LINE.match(file.source.head))


def read(file: OntologyFile) -> Draft:
    draft = Draft(file.source.name)
    for place, line in enumerate(file.source.text().split("\n"), 1):
        if stated := _LINE.fullmatch(line):
            parent, child, name = stated.groups("")
            draft.terms[child] = Term(name.strip())
            if parent != "None":
                draft.edges.append(Edge(parent, child))
            check_limit("terms", len(draft.terms), draft.source)
        elif line.strip():
            raise file.source.error(place, "it is not of the form 'parent: A child: B'.")
    return draft

"""RCV1's topic hierarchy: `parent: Root  child: CCAT  child-description: CORPORATE` on each line."""

import re

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, Edge, Term

NAME = "RCV1 topics"
_LINE = re.compile(r"\s*parent:\s+(\S+)\s+child:\s+(\S+)(?:\s+child-description:(.*))?\s*")


def read(file: OntologyFile) -> Draft | None:
    if not _LINE.match(file.source.head):
        return None
    draft = Draft(file.source.name)
    for parent, child, name in file.fields(_LINE, "it is not of the form 'parent: A child: B'."):
        draft.terms[child] = Term(name.strip())
        draft.edges += [] if parent == "None" else [Edge(parent, child)]
    return draft

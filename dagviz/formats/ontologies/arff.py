"""Clus's ARFF. The attribute of type `hierarchical` lists a tree's paths, or a DAG's parent/child pairs."""

import re

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.paths import add_path
from dagviz.model.draft import Draft
from dagviz.model.errors import DagvizError

NAME = "Clus ARFF"
_HIERARCHY = re.compile(r"""(?im)^\s*@attribute\s+("[^"\n]*"|'[^'\n]*'|\S+)\s+hierarchical[ \t]+(.+)""")


def read(file: OntologyFile) -> Draft | None:
    if not re.search(r"(?im)^[ \t]*@(relation|attribute)\s", file.source.head):
        return None
    draft = Draft(file.source.name)
    stated = next(filter(None, map(_HIERARCHY.search, file.source.blocks())), None)
    if not stated:
        raise DagvizError(
            f"{draft.source} is ARFF, but has no attribute of type 'hierarchical' that lists its classes."
        )
    items = [item.strip(" \t{}'\"") for item in stated[2].split(",")]
    paths = [[part for part in item.split("/") if part] for item in items if item.strip("/")]
    # In a tree, 01/02 and 02/01 are two classes. Pairs name each class once, and all descend from one root.
    tops = {path[0] for path in paths} - {path[-1] for path in paths}
    are_pairs = all(len(path) == 2 and path[0] != path[1] for path in paths) and (len(tops) == 1 or "root" in tops)
    for path in paths:
        if are_pairs:
            draft.add(path[1], parent=path[0])
        else:
            add_path(draft, path, "/")
    return draft

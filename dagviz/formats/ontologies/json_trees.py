"""Hierarchies in JSON: nested nodes, records with child or parent ids, nodes and links, or a map of names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.lineages import Path, add_lineages
from dagviz.formats.tables.documents import is_records
from dagviz.formats.tables.headings import heading
from dagviz.model.caches import clearable_cache
from dagviz.model.draft import Draft, Edge, Term, relation_name
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.limits import check_limit

NAME = "JSON tree"
# Keys as `heading` reduces them. A role goes to the key that fits its earliest pattern.
_KEYS = {
    "id": ("id", "label name|code|key|pk|mid|identifier", r"(?!parent|child)\w+ (id|code)"),
    "name": ("name", "label|title|text|term", r"(?!parent|child|label)\w+ (name|label)"),
    "children": ("child(ren|s)?( (ids?|nodes))?|sub ?(categor(y|ies)|class(es)?)|narrower", "nodes|items"),
    "parts": ("parts?",),
    "parents": ("parents?( (ids?|codes?))?|is a|broader|super ?(category|class(es)?)|p ?id", "parent (name|label)"),
    "from": ("source|from",),
    "to": ("target|to",),
    "relation": ("relation(ship)?|predicate",),
}
_NO_PARENT = ("", "null", "None")


@dataclass
class _Tree:
    source: str
    paths: list[Path] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)  # of the terms that have ids
    relations: dict[Path, str] = field(default_factory=dict)  # by parent and child
    stated: bool = False  # whether a key says which end is the parent


def read(file: OntologyFile) -> Draft | None:
    document, draft, tree = file.document, Draft(file.source.name), _Tree(file.source.name)
    keys = set().union(*map(_fields, document)) if is_records(document) else {"children"}
    if document is None or not keys & {"children", "parents", "from"}:  # records that name none of these are a table
        return None
    likely = "parent-child"
    try:
        if pairs := _pairs(document, tree):
            tree.paths += pairs
        elif isinstance(document, dict) and (linked := _linked_names(document)):
            tree.paths, likely = linked, "child-parent"
        else:
            _walk(_unwrapped(document), (), tree)
    except RecursionError:
        raise DagvizError(f"{draft.source} is JSON that is nested too deeply.") from None
    nested = any(len(path) > 2 for path in tree.paths)
    add_lineages(draft, tree.paths, file.repeats or ("apart" if nested and not tree.names else "merge"))
    if not draft.edges:
        raise _no_hierarchy(tree, "no term in it has children or a parent")
    draft.terms |= {term: Term(name) for term, name in tree.names.items() if term in draft.terms}
    draft.edges = [Edge(*edge[:2], tree.relations.get(edge[:2], "is_a")) for edge in draft.edges]
    draft.orient(file.direction, "parent-child" if tree.stated or nested else None, likely)
    return draft


def _no_hierarchy(tree: _Tree, cause: str) -> DagvizError:
    return DagvizError(
        f"{tree.source} is JSON, but not a hierarchy that dagviz reads: {cause}. "
        "Give each term an 'id' or a 'name', and its 'children' or its 'parent'."
    )


@clearable_cache(256)
def _roles(keys: tuple[str, ...]) -> dict[str, str]:
    fitting = {
        role: [key for pattern in patterns for key in keys if re.fullmatch(pattern, heading(key))]
        for role, patterns in _KEYS.items()
    }
    return {role: some[0] for role, some in fitting.items() if some}


def _fields(node: Any) -> dict[str, Any]:
    """By their roles. In a map of names, "name" may be a term with terms below it."""
    fields = {role: node[key] for role, key in _roles(tuple(node)).items()} if isinstance(node, dict) else {}
    if _is_id(fields.get("id")):  # a database's export may have all else in one object beside the id
        fields = _fields(node.get("fields", node.get("attributes"))) | fields
    return {role: value for role, value in fields.items() if role not in ("id", "name") or _is_id(value)}


def _is_id(value: Any) -> bool:
    return isinstance(value, str | int) and not isinstance(value, bool) and value != ""


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _pairs(document: Any, tree: _Tree) -> list[Path]:
    """From a list of edges, alone or beside a list of nodes."""
    links = document.get("links", document.get("edges")) if isinstance(document, dict) else document
    pairs: list[Path] = []
    for link in links if isinstance(links, list) else ():
        fields = _fields(link)
        headed = fields.keys() >= {"parents", "children"} and "id" not in fields
        roles = ("parents", "children") if headed else ("from", "to")
        ends = link if isinstance(link, list) else list(map(fields.get, roles))
        if len(ends) != 2 or not all(map(_is_id, ends)):
            return []
        pairs.append(tuple(map(str, ends)))
        tree.relations[pairs[-1]], tree.stated = relation_name(str(fields.get("relation") or "")), headed
    for k, node in enumerate(_listed(document.get("nodes")) if pairs and isinstance(document, dict) else ()):
        fields = _fields(node)  # without ids, d3's links give the nodes' positions
        term = str(fields.get("id", k if pairs[0][0].isdigit() else fields.get("name", node)))
        tree.names[term] = str(fields.get("name", ""))
        pairs.append((term,))
    return pairs


def _linked_names(document: dict[str, Any]) -> list[Path]:
    """From a map of each term to its parent. A map of ids to names has no value that is also a key."""
    flat = all(value is None or isinstance(value, str | int) for value in document.values())
    pairs: list[Path] = [(key, str(value)) if _is_id(value) else (key,) for key, value in document.items() if flat]
    return pairs if any(path[-1] in document for path in pairs if len(set(path)) > 1) else []


def _unwrapped(document: Any) -> Any:
    """The terms may stand under a key such as "data", beside a version or a title."""
    if not isinstance(document, dict) or _fields(document).keys() >= {"children"}:
        return document
    inner = [value for value in document.values() if isinstance(value, list | dict)]
    terms = [value for value in inner if any(_is_linked(_fields(each)) for each in _listed(value))]
    records = [value for value in inner if _fields(value).keys() & {"id", "name", "parents", "children"}]
    return terms[0] if len(terms) == 1 and (len(records) < 2 or isinstance(terms[0], list)) else document


def _is_linked(fields: dict[str, Any]) -> bool:
    return bool(fields.keys() & {"id", "name"} and fields.keys() & {"children", "parents"})


def _walk(node: Any, above: Path, tree: _Tree, relation: str = "is_a", key: str | None = None) -> None:
    """`key` is the name that a map gave to this node."""
    check_limit("levels", len(above), tree.source)
    fields = _fields(node)
    record = fields.keys() & {"id", "name", "children", "parents"}
    own = fields.get("id", fields.get("name") if key is None else key) if record else node if key is None else key
    steps = node.split(" > ") if isinstance(node, str) and key is None else [str(own)]  # a text may be a whole path
    path = (*above, *steps) if _is_id(own) else above
    if path != above:
        tree.paths.append(path)
        tree.relations |= {path[-2:]: relation} if relation != "is_a" else {}
    if record:
        tree.stated = True
        if "id" in fields or (key is not None and "name" in fields):
            tree.names[path[-1]] = str(fields.get("name", ""))
        if path == above and above:
            raise _no_hierarchy(tree, f"a term under {quoted(above[-1:])} has no id and no name")
        tree.paths += [(parent, path[-1]) for parent in _parents(fields)] if len(path) == 1 else []
        _walk(fields.get("children"), path, tree)
        _walk(_listed(fields.get("parts")), path, tree, "part_of")
    elif isinstance(node, dict):
        for name, value in node.items():
            _walk(value, path, tree, key=name)
    elif isinstance(node, list):
        for each in node:
            _walk(each, path, tree, relation)
    elif node not in (None, "") and (key is not None or not _is_id(node)):
        raise _no_hierarchy(tree, f"{quoted(path[-1:] or ['it'])} holds the value {quoted([str(node)])}, and not terms")


def _parents(fields: dict[str, Any]) -> Iterable[str]:
    ids = (_fields(each).get("id") if isinstance(each, dict) else each for each in _listed(fields.get("parents")))
    return [str(each) for each in ids if _is_id(each) and each not in _NO_PARENT]

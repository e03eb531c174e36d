"""OBO Graphs JSON."""

import re
from collections import defaultdict
from typing import Any

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.documents import MALFORMED, is_json
from dagviz.model.draft import Draft, Edge, Obsolete, Term, relation_name, release_name
from dagviz.model.errors import DagvizError

NAME = "OBO Graphs JSON"
_OBO_URI = re.compile(r"https?://purl\.obolibrary\.org/obo/(?:([A-Za-z_]+(?=_[0-9]+$)|[A-Za-z]+)_([^#/]+)|.*#(.+))")


def read(file: OntologyFile) -> Draft | None:
    if not (is_json(file.source.head) and re.search(r'"graphs"\s*:', file.source.head)):
        return None
    document, draft = file.document, Draft(file.source.name)
    try:
        for graph in document["graphs"]:
            _read_graph(graph, draft)
    except MALFORMED as error:
        raise DagvizError(f"{draft.source} is not valid OBO Graphs JSON: {error!r}.") from None
    return draft


def _read_graph(graph: Any, draft: Draft) -> None:
    draft.release = draft.release or release_name(graph.get("meta", {}).get("version", ""))
    relations, not_terms, untyped = {}, set(), dict[str, Term]()
    for node in graph.get("nodes", []):
        term, meta, name = short_id(node["id"]), node.get("meta") or {}, str(node.get("lbl") or "")
        values = defaultdict(list)
        for entry in meta.get("basicPropertyValues", []):
            values[re.split(r"[#/]", entry["pred"])[-1]].append(short_id(entry.get("val", "")))
        synonyms = "\n".join(str(each.get("val", "")) for each in meta.get("synonyms", []))
        definition = str(meta.get("definition", {}).get("val", ""))
        about = Term(name, "".join(values["hasOBONamespace"][:1]), definition, synonyms)
        for subset in meta.get("subsets", []):
            draft.subsets.setdefault(short_id(subset), set()).add(term)
        if node.get("type", "CLASS") != "CLASS":
            not_terms.add(term)
            relations[term] = relation_name(name if name and ":" in relation_name(term) else term)
        elif meta.get("deprecated"):
            draft.obsolete[term] = Obsolete(tuple(values["IAO_0100001"]), tuple(values["consider"]))
        else:
            (draft.terms if "type" in node else untyped)[term] = about
            draft.alternatives.update(dict.fromkeys(values["hasAlternativeId"], term))
    for edge in graph.get("edges", []):
        child, relation, parent = (short_id(edge[key]) for key in ("sub", "pred", "obj"))
        if not {child, parent} & not_terms and relation not in ("subPropertyOf", "inverseOf", "type"):
            draft.edges.append(Edge(parent, child, relations.get(relation) or relation_name(relation)))
            draft.terms.update({end: untyped[end] for end in (child, parent) if end in untyped})


def short_id(uri: str) -> str:
    parts = _OBO_URI.fullmatch(uri)
    return uri if not parts else parts[3] or f"{parts[1]}:{parts[2]}"

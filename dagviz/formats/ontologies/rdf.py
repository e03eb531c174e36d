"""OWL and SKOS, as RDF/XML or Turtle. What the file states is read; nothing is inferred, and nothing is fetched."""

import re

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.obo_graphs import short_id
from dagviz.formats.ontologies.triples import BLANK, Triples, read_triples
from dagviz.model.draft import Draft, Edge, Obsolete, Term, relation_name, release_name
from dagviz.model.errors import DagvizError

NAME = "OWL or SKOS"
_TURTLE = re.compile(
    r"(?m)^[ \t]*(@prefix +[\w.-]*:|@base|(?i:prefix +[\w.-]*:|base))\s*<[^\s<>,]*>|\A(#.*\n|\s)*+<\S+> <\S+> .* \.$"
)
_SYNONYMS = ("altLabel", "hasExactSynonym", "hasNarrowSynonym", "hasBroadSynonym", "hasRelatedSynonym")
_DEFINITIONS = ("IAO_0000115", "definition", "comment")
# The properties that are kept, by the last part of their IRIs.
_PROPERTIES = (
    *("type", "subClassOf", "equivalentClass", "onProperty", "someValuesFrom", "broader", "narrower", "imports"),
    *("label", "prefLabel", "hasOBONamespace", "hasAlternativeId", "inSubset", *_SYNONYMS, *_DEFINITIONS),
    *("deprecated", "IAO_0100001", "consider", "versionIRI", "versionInfo"),
)
_TERM_TYPES = ("owl#Class", "rdf-schema#Class", "owl#DeprecatedClass", "core#Concept")
_NOT_TERMS = ("owl#Thing", "owl#Nothing", "rdf-schema#Resource", "oboInOwl#ObsoleteClass")


def read(file: OntologyFile) -> Draft | None:
    head = file.source.head
    is_xml = head.lstrip().startswith("<") and re.search(r"<(\w+:)?RDF\s[^<>]*xmlns", head)
    if not (is_xml or _TURTLE.search(head)):
        return None
    stated = read_triples(file.source, "xml" if is_xml else "turtle", _PROPERTIES)
    draft = Draft(file.source.name)
    edges, unread = _edges(stated)
    typed = _of_type(stated, *_TERM_TYPES)
    iris = [iri for iri in dict.fromkeys([*typed, *(end for edge in edges for end in edge[:2])]) if _is_term(iri)]
    for iri in iris:
        _describe(draft, stated, iri)
    draft.edges = [Edge(short_id(a), short_id(b), relation) for a, b, relation in edges if _is_term(a) and _is_term(b)]
    headers = _of_type(stated, "owl#Ontology")
    versions = [each for name in ("versionIRI", "versionInfo") for iri in headers for each in stated[name][iri]]
    draft.release = release_name(versions[0]) if versions else None
    imports = [iri for iris in stated["imports"].values() for iri in iris]
    if not draft.edges:
        advice = " Merge its imports into it first, for example with `robot merge`." if imports else ""
        raise DagvizError(
            f"{draft.source} is RDF, but states no subClassOf, broader or narrower between terms.{advice}"
        )
    draft.note("imports", "warning", "Imported ontologies, which were left out", imports)
    message = "Terms with a logical definition or a restriction that only a reasoner could use"
    draft.note("not-inferred", "info", message, list(map(short_id, unread)))
    return draft


def _is_term(iri: str) -> bool:
    return not iri.startswith(BLANK) and not iri.endswith(_NOT_TERMS)


def _last_part(iri: str) -> str:
    return re.split("[#/]", iri.rstrip("#/"))[-1]


def _of_type(stated: Triples, *ends: str) -> list[str]:
    return [iri for iri, types in stated["type"].items() if any(each.endswith(ends) for each in types)]


def _edges(stated: Triples) -> tuple[list[Edge], list[str]]:
    """Return the edges as full IRIs, and the terms that have axioms which were not understood."""
    edges = [Edge(parent, child) for child, parents in stated["broader"].items() for parent in parents]
    edges += [Edge(parent, child) for parent, children in stated["narrower"].items() for child in children]
    unread = list(stated["equivalentClass"])
    for child, parents in stated["subClassOf"].items():
        for parent in parents:
            links, values = stated["onProperty"][parent], stated["someValuesFrom"][parent]
            if not parent.startswith(BLANK):
                edges.append(Edge(parent, child))
            elif links and values and _is_term(links[0]) and _is_term(values[0]):
                edges.append(Edge(values[0], child, _relation(stated, links[0])))
            else:
                unread.append(child)
    return list(dict.fromkeys(edges)), list(filter(_is_term, dict.fromkeys(unread)))


def _relation(stated: Triples, iri: str) -> str:
    name = relation_name(short_id(iri))
    if ":" in name:  # not one of the ids that dagviz knows
        name = relation_name(next(iter(stated["label"][iri]), name if "/" not in name else _last_part(iri)))
    return name


def _describe(draft: Draft, stated: Triples, iri: str) -> None:
    def values(*names: str) -> list[str]:
        return [value for name in names for value in stated[name][iri]]

    term = short_id(iri)
    retired = any(each.endswith(("#DeprecatedClass", "#ObsoleteClass")) for each in values("type", "subClassOf"))
    if retired or {"true", "1"} & {each.lower() for each in values("deprecated")}:
        draft.obsolete[term] = Obsolete(*(tuple(map(short_id, values(name))) for name in ("IAO_0100001", "consider")))
        return
    name = [*values("prefLabel", "label"), _last_part(term) if "/" in term else ""][0]
    namespace, definition = ([*values(*names), ""][0] for names in (("hasOBONamespace",), _DEFINITIONS))
    draft.terms[term] = Term(name, namespace, definition, "\n".join(values(*_SYNONYMS)))
    draft.alternatives |= dict.fromkeys(values("hasAlternativeId"), term)
    for subset in values("inSubset"):
        draft.subsets.setdefault(short_id(subset), set()).add(term)

"""The triples of an RDF file, parsed by rdflib."""

import logging
import re
from collections.abc import Collection
from typing import Any
from xml.parsers import expat

from dagviz.formats.tables.source import Source
from dagviz.model.errors import DagvizError, quoted, shorten
from dagviz.model.limits import check_limit

BLANK = "_:"  # starts the name of a node that has no IRI
LONGEST_ENTITY = 300  # an entity abbreviates the start of an IRI
_BASE = "http://base.invalid/"  # or rdflib would put the working folder before relative IRIs


class _Values(dict[str, list[str]]):
    def __missing__(self, subject: str) -> list[str]:
        return []


Triples = dict[str, _Values]  # by property, then by subject; English or untagged text comes first


def read_triples(source: Source, syntax: str, properties: Collection[str]) -> Triples:
    """Only these properties are kept, so that a large ontology's annotations cost no memory."""
    check_limit("bytes of RDF", source.size, source.name)
    from rdflib import BNode, Graph
    from rdflib.plugins.parsers.notation3 import BadSyntax

    kept: Triples = {name: _Values() for name in properties}
    foreign: list[tuple[_Values, str, str]] = []

    def text_of(node: Any) -> str:
        text = str(node)
        return BLANK + text if isinstance(node, BNode) else text.removeprefix(_BASE + "#").removeprefix(_BASE)

    class Sieve(Graph):
        def add(self, triple: Any) -> Any:
            subject, link, value = triple
            if (values := kept.get(link[max(link.rfind("#"), link.rfind("/")) + 1 :])) is not None:
                if (getattr(value, "language", None) or "en").lower().startswith("en"):
                    values.setdefault(text_of(subject), []).append(text_of(value))
                else:
                    foreign.append((values, text_of(subject), text_of(value)))
            return self

    if not (log := logging.getLogger("rdflib")).handlers:
        log.addHandler(logging.NullHandler())  # it reports every odd date and IRI, which dagviz does not use
    text, kind = source.text(), "RDF/XML" if syntax == "xml" else "Turtle"
    skipped = text[: len(text) - len(text.lstrip())].count("\n")
    try:
        if syntax == "xml":
            _check_entities(source, text.lstrip())
        Sieve().parse(data=text.lstrip(), format=syntax, publicID=_BASE)
    except (DagvizError, MemoryError):
        raise
    except RecursionError:
        raise DagvizError(f"{source.name} is {kind} that is nested too deeply.") from None
    except expat.ExpatError as error:
        raise source.error(error.lineno + skipped, f"the XML is broken: {expat.ErrorString(error.code)}.") from None
    except BadSyntax as error:
        raise source.error(error.lines + 1 + skipped, f"the Turtle is broken: {shorten(error._why)}.") from None
    except Exception as error:  # rdflib has no one error for a broken file
        cause = shorten(str(error).removeprefix(_BASE), 200)
        raise DagvizError(f"{source.name} is not valid {kind}: {cause}") from None
    for values, subject, value in foreign:
        values.setdefault(subject, []).append(value)
    return kept


def _check_entities(source: Source, text: str) -> None:
    """An entity may point to another file, or grow without bounds by naming other entities.

    This parses the whole text, so it also finds broken XML.
    """
    lengths = dict.fromkeys(("amp", "lt", "gt", "quot", "apos"), 1)

    def declared(name: str, _: object, value: str | None, *more: object) -> None:
        if value is None:
            raise DagvizError(
                f"{source.name} takes the entity {quoted([name])} from another file, which is never read."
            )
        lengths[name] = len(value) + sum(lengths.get(each, LONGEST_ENTITY) for each in re.findall(r"&([^#;]+);", value))
        if lengths[name] > LONGEST_ENTITY:
            raise DagvizError(f"{source.name} has an entity, {quoted([name])}, of over {LONGEST_ENTITY} characters.")

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.EntityDeclHandler = declared
    parser.Parse(text, True)

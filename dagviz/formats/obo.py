"""OBO 1.2 and 1.4. Only the tags that dagviz uses are looked at, which is what makes it quick."""

import re
from collections import defaultdict

from dagviz.model.draft import Draft, Edge, Obsolete, Term, relation_name, release_name
from dagviz.model.errors import DagvizError, found
from dagviz.model.limits import check_limit

TERM_STANZA = re.compile(r"^[ \t]*\[Term\]", re.MULTILINE)
_STANZA = re.compile(r"\n[ \t]*\[(\w+)\][ \t]*(?:![^\n]*)?(?=\n|\Z)")
_TAG = re.compile(
    r"\n[ \t]*(id|name|namespace|def|is_a|relationship|alt_id|is_obsolete|replaced_by|consider"
    r"|data-version|default-namespace)[ \t]*:[ \t]*(.*)"
)
_UNCOMMENTED = re.compile(r"(?:[^\\!]|\\.?|(?<=\S)!)*")
_MODIFIERS = re.compile(r'\s\{\s*[\w:/.#-]+\s*=(?:[^}"]|"[^"]*")*\}\s*$')
_QUOTED = re.compile(r'"([^"\\]*(?:\\.[^"\\]*)*)"')
_ID_END = re.compile(r"[!{]")
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}


def read_obo(text: str, source: str) -> Draft:
    header, *stanzas = _STANZA.split("\n" + text)
    check_limit("terms", stanzas[::2].count("Term"), source)
    about = dict(_TAG.findall(header))
    draft = Draft(source, release=release_name(_text(about.get("data-version", ""))), reading={"form": "OBO"})
    default_namespace = _text(about.get("default-namespace", ""))
    relations = _relation_names([body for kind, body in _pairs(stanzas) if kind == "Typedef"])
    repeated = []

    for number, (kind, body) in enumerate(_pairs(stanzas)):
        if kind != "Term":
            continue
        tags = defaultdict(list)
        for tag, value in _TAG.findall(body):
            tags[tag].append(value)
        try:
            term = _only_id(tags["id"])
            edges = [Edge(_words(value, 1, "is_a")[0], term) for value in tags["is_a"]]
            for value in tags["relationship"]:
                relation, parent = _words(value, 2, "relationship")
                edges.append(Edge(parent, term, relations.get(relation) or relation_name(relation)))
        except DagvizError as error:
            line = header.count("\n") + number + 1 + sum(part.count("\n") for part in stanzas[: 2 * number])
            raise DagvizError(f"{source}, line {line}: the [Term] that starts here {error}.") from None
        for alternative in _ids(tags["alt_id"]):
            draft.alternatives[alternative] = term
        if tags["is_obsolete"] and _text(tags["is_obsolete"][0]).lower() == "true":
            draft.obsolete[term] = Obsolete(_ids(tags["replaced_by"]), _ids(tags["consider"]))
            continue
        # OBO lets several stanzas describe one term.
        earlier = draft.terms.get(term)
        if earlier:
            repeated.append(term)
        name, namespace, definition = earlier or Term(namespace=default_namespace)
        draft.terms[term] = Term(
            _text(tags["name"][0]) if tags["name"] else name,
            _text(tags["namespace"][0]) if tags["namespace"] else namespace,
            _quoted(tags["def"][0]) if tags["def"] else definition,
        )
        draft.edges += edges

    for term in draft.obsolete.keys() & draft.terms.keys():
        del draft.terms[term]
    draft.findings += found("repeated-term", "info", "Terms defined more than once, merged", repeated)
    return draft


def _pairs(stanzas: list[str]) -> "zip[tuple[str, str]]":
    return zip(stanzas[::2], stanzas[1::2], strict=True)


def _relation_names(typedefs: list[str]) -> dict[str, str]:
    """Readable names for relations that a file writes as ids, such as RO:0002202."""
    names = {}
    for body in typedefs:
        tags = {tag: _text(value) for tag, value in _TAG.findall(body)}
        if ":" in relation_name(tags.get("id", "")) and tags.get("name"):
            names[tags["id"]] = relation_name(tags["name"])
    return names


def _only_id(values: list[str]) -> str:
    if len(values) != 1:
        raise DagvizError("has several ids; a [Term] line is missing" if values else "has no id")
    return _words(values[0], 1, "id")[0]


def _ids(values: list[str]) -> tuple[str, ...]:
    return tuple(_unescape(word) for value in values for word in _ID_END.split(value, 1)[0].split()[:1])


def _words(value: str, count: int, tag: str) -> list[str]:
    """The first words of a value. The last may hold spaces, as ids in files written by hand do."""
    words = _ID_END.split(value, 1)[0].strip().split(None, count - 1)
    if len(words) < count:
        raise DagvizError(f"has an incomplete '{tag}:' line")
    return [_unescape(word) for word in words] if "\\" in value else words


def _text(value: str) -> str:
    """A value without its trailing comment and modifiers."""
    if "!" in value and (kept := _UNCOMMENTED.match(value)):
        value = kept[0]
    if "{" in value:
        value = _MODIFIERS.sub("", value)
    return _unescape(value.strip())


def _quoted(value: str) -> str:
    text = _QUOTED.match(value)
    return _unescape(text[1]) if text else _text(value)


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda char: _ESCAPES.get(char[1], char[1]), text) if "\\" in text else text

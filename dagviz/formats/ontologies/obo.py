"""OBO 1.2 and 1.4. Only the tags that dagviz uses are looked at."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, Edge, Obsolete, Term, relation_name, release_name, synonym_lines
from dagviz.model.errors import DagvizError
from dagviz.model.limits import check_limit

NAME = "OBO"
TERM_STANZA = re.compile(r"^[ \t]*\[Term\]", re.MULTILINE)
_STANZA = r"\[\w+\](?=[ \t]*(?:!|\n|\Z))"
_TAGS = (
    "id|name|namespace|def|synonym|subset|is_a|relationship|alt_id|is_obsolete|"
    "replaced_by|consider|intersection_of|data-version|default-namespace"
)
_VALUE = r"(?<=\nsynonym: ).*(?:\nsynonym: .*)*|.*"  # synonyms are many, so a run of them is taken as one
_LINE = re.compile(rf"\n[ \t]*({_STANZA}|(?:{_TAGS})(?=[ \t]*:))[ \t]*:?[ \t]*({_VALUE})")
_UNCOMMENTED = re.compile(r"(?:[^\\!]|\\.?|(?<=\S)!)*")
_MODIFIERS = re.compile(r'\s\{\s*[\w:/.#-]+\s*=(?:[^}"]|"[^"]*")*\}\s*$')
_QUOTED = re.compile(r'"([^"\\]*(?:\\.[^"\\]*)*)"')
_CONTINUED = re.compile(r"\\(?<!\\\\)\n(?![a-z_]+: |\s*\n|\[\w+\])")
_NOT_IN_GENERAL = re.compile(
    r"""[^!]*\{.*\b(gci_relation\s*=|(max)?cardinality\s*=\s*"?0\b|all_only\s*=\s*"?true)""", re.I
)
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
Tags = defaultdict[str, list[str]]  # a stanza's values, by their tag


def read(file: OntologyFile) -> Draft | None:
    if not (TERM_STANZA.search(file.source.head) or re.search(r"^format-version:", file.source.head, re.MULTILINE)):
        return None
    text, draft = _whole_text(file), Draft(file.source.name)
    stanzas = _stanzas(text)
    _, header = next(stanzas)
    draft.release, namespace = release_name(_first(header, "data-version")), _first(header, "default-namespace")
    relations, conditional, unlinked, ids = {}, list[str](), list[str](), list[str]()
    for number, (kind, tags) in enumerate(stanzas):
        if kind == "[Typedef]" and ":" in (relation := relation_name(_first(tags, "id"))):
            relations[relation] = relation_name(_first(tags, "name") or relation)
        elif kind == "[Term]":
            try:
                ids.append(term := _add_term(draft, tags, namespace))
                if term not in draft.obsolete:
                    conditional += _add_edges(draft, term, tags, unlinked)
            except DagvizError as fault:
                start = next(islice(re.finditer(rf"(?m)^[ \t]*{_STANZA}", text), number, None)).start()
                raise file.source.error(
                    text.count("\n", 0, start) + 1, f"the [Term] that starts here {fault}."
                ) from None
    if relations:  # those that a file writes as ids, such as RO:0002202, go by the names that it gives them
        draft.edges = [Edge(parent, child, relations.get(name, name)) for parent, child, name in draft.edges]
    repeated = [term for term, count in Counter(ids).items() if count > 1 and term in draft.terms]
    draft.note("repeated-term", "info", "Terms defined more than once, merged", repeated)
    draft.note("conditional", "info", "Edges that hold only under a condition, or never, left out", conditional)
    message = "Terms whose only link is intersection_of, left without a parent; `robot relax` would add one"
    draft.note("intersection", "warning", message, unlinked)
    return draft


def _whole_text(file: OntologyFile) -> str:
    """Count the terms on the way, so that a file with too many is refused before all of it is in memory."""
    blocks, count = [], 0
    for block in file.source.blocks():
        blocks.append(block)
        count += block.count("[Term]\n")
        check_limit("terms", count, file.source.name)
    text = "".join(blocks)
    return _CONTINUED.sub("", text) if "\\\n" in text else text


def _stanzas(text: str) -> Iterator[tuple[str, Tags]]:
    """Yield the header, and then each stanza, with its kind."""
    kind, tags = "header", Tags(list)
    for tag, value in _LINE.findall("\n" + text):
        if tag[0] == "[":
            yield kind, tags
            kind, tags = tag, Tags(list)
        else:
            tags[tag].append(value)
    yield kind, tags


def _add_term(draft: Draft, tags: Tags, namespace: str) -> str:
    """Return its id. Several stanzas may describe one term, and the last to state something wins."""
    if len(tags["id"]) != 1 or not (term := _id(tags["id"][0])):
        raise DagvizError("has several ids; a [Term] line is missing" if tags["id"][1:] else "has no id")
    if "alt_id" in tags:
        draft.alternatives |= dict.fromkeys(_words(tags["alt_id"]), term)
    for subset in tags.get("subset", ()):
        draft.subsets.setdefault(_id(subset), set()).add(term)
    earlier = draft.terms.pop(term, None)
    if _first(tags, "is_obsolete").lower() == "true":
        draft.obsolete[term] = Obsolete(_words(tags["replaced_by"]), _words(tags["consider"]))
    elif term not in draft.obsolete:
        name, space, (definition, synonyms) = _first(tags, "name"), _first(tags, "namespace"), _wording(tags)
        if earlier:
            name, space, definition = name or earlier.name, space or earlier.namespace, definition or earlier.definition
            synonyms = f"{earlier.synonyms}\n{synonyms}".strip()
        draft.terms[term] = Term(name, space or namespace, definition, synonyms)
    return term


def _add_edges(draft: Draft, term: str, tags: Tags, unlinked: list[str]) -> list[str]:
    """Return the edges that are left out, since their modifiers say that they do not hold of every instance."""
    left_out, count = [], len(draft.edges)
    for tag in ("is_a", "relationship"):
        for value in tags.get(tag, ()):
            words = ["is_a", _id(value)] if tag == "is_a" else _id(value).split(None, 1)
            if "{" in value and _NOT_IN_GENERAL.match(value):
                left_out.append(f"{term} {_id(value)}")
            elif len(words) < 2 or not words[1]:
                raise DagvizError(f"has an incomplete '{tag}:' line")
            else:
                draft.edges.append(Edge(words[1], term, relation_name(words[0])))
    if "intersection_of" in tags and len(draft.edges) == count:
        unlinked.append(term)
    return left_out


def wording(stanza: str) -> tuple[str, str]:
    """Return the definition and the synonyms in the text of one stanza."""
    return _wording(dict(_stanzas(stanza))["[Term]"])


def _wording(tags: Tags) -> tuple[str, str]:
    definition = _quoted(tags["def"][0]) if "def" in tags else ""
    return definition, synonym_lines("\n".join(tags["synonym"])) if "synonym" in tags else ""


def _first(tags: Tags, tag: str) -> str:
    return _text(tags[tag][0]) if tag in tags else ""


def _id(value: str) -> str:
    """Return a value without its comment and modifiers. It may hold spaces, as in files written by hand."""
    return _unescape(value.partition("!")[0].partition("{")[0].strip())


def _words(values: list[str]) -> tuple[str, ...]:
    return tuple(word for value in values for word in _id(value).split()[:1])


def _text(value: str) -> str:
    """A value without its trailing comment and modifiers."""
    if "!" in value and (kept := _UNCOMMENTED.match(value)):
        value = kept[0]
    if "{" in value:
        value = _MODIFIERS.sub("", value)
    return _unescape(value.strip()) if "\\" in value else value.strip()


def _quoted(value: str) -> str:
    if value[:1] == '"' and "\\" not in value and (end := value.find('"', 1)) > 0:
        return value[1:end]
    text = _QUOTED.match(value)
    return _unescape(text[1]) if text else _text(value)


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda char: _ESCAPES.get(char[1], char[1]), text) if "\\" in text else text

"""OBO 1.2 and 1.4. Only the tags that dagviz uses are looked at, one tag at a time, which makes it quick."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import islice, repeat

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, Edge, Obsolete, Term, relation_name, release_name, synonym_lines
from dagviz.model.errors import DagvizError, make_finding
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


class _Stanzas:
    """For each kind of stanza and each tag: the values, and the number of the stanza that holds each."""

    def __init__(self, text: str, source: str) -> None:
        self.text, self.source = text, source
        self.kinds = ["header"]
        self.tags: dict[str, dict[str, tuple[list[int], list[str]]]] = defaultdict(
            lambda: defaultdict(lambda: ([], []))
        )
        tags, number = self.tags["header"], 0
        for tag, value in _LINE.findall("\n" + text):
            if tag[0] == "[":
                self.kinds.append(tag)
                tags, number = self.tags[tag], number + 1
            else:
                owners, values = tags[tag]
                owners.append(number)
                values.append(value)

    def first(self, tag: str, clean: Callable[[str], str], kind: str = "[Term]") -> dict[int, str]:
        owners, values = self.tags[kind][tag]
        return dict(zip(reversed(owners), map(clean, reversed(values)), strict=True))

    def ids(self, tag: str) -> tuple[list[int], list[str]]:
        """The values without comments and modifiers. They may hold spaces, as in files written by hand."""
        owners, values = self.tags["[Term]"][tag]
        ids = [value.partition("!")[0].partition("{")[0].strip() for value in values]
        return owners, [_unescape(each) for each in ids] if "\\" in "".join(ids) else ids

    def drop(self, tag: str) -> list[tuple[int, str]]:
        """Take out, and give, the edges whose modifiers say that they do not hold of every instance."""
        owners, values = self.tags["[Term]"][tag]
        places = [k for k, value in enumerate(values) if "{" in value and _NOT_IN_GENERAL.match(value)]
        return [(owners.pop(k), values.pop(k).partition("{")[0].strip()) for k in reversed(places)][::-1]

    def lists(self, tag: str) -> dict[int, tuple[str, ...]]:
        listed: dict[int, tuple[str, ...]] = defaultdict(tuple)
        for owner, value in zip(*self.ids(tag), strict=True):
            listed[owner] += tuple(value.split()[:1])
        return listed

    def error(self, number: int, cause: str) -> DagvizError:
        start = next(islice(re.finditer(rf"(?m)^[ \t]*{_STANZA}", self.text), number - 1, None)).start()
        line = self.text.count("\n", 0, start) + 1
        return DagvizError(f"{self.source}, line {line}: the [Term] that starts here {cause}.")


def accepts(file: OntologyFile) -> bool:
    return bool(TERM_STANZA.search(file.source.head) or re.search(r"^format-version:", file.source.head, re.MULTILINE))


def read(file: OntologyFile) -> Draft:
    source, blocks, count = file.source.name, [], 0
    for block in file.source.blocks():
        blocks.append(block)
        count += block.count("[Term]\n")
        check_limit("terms", count, source)
    text = "".join(blocks)
    stanzas = _Stanzas(_CONTINUED.sub("", text) if "\\\n" in text else text, source)
    header = {tag: _text(values[0]) for tag, (_, values) in stanzas.tags["header"].items()}
    draft = Draft(source, release=release_name(header.get("data-version", "")))
    ids = _term_ids(stanzas)
    dead = [number for number, flag in stanzas.first("is_obsolete", _text).items() if flag.lower() == "true"]
    replaced_by, consider = stanzas.lists("replaced_by"), stanzas.lists("consider")
    draft.obsolete = {ids[number]: Obsolete(replaced_by[number], consider[number]) for number in dead}
    draft.alternatives = {other: ids[number] for number, others in stanzas.lists("alt_id").items() for other in others}

    live = [term for term in ids.values() if term not in draft.obsolete]
    columns = []
    for tag, clean, default in (
        ("name", _text, ""),
        ("namespace", _text, header.get("default-namespace", "")),
        ("def", _quoted, ""),
    ):
        # OBO lets several stanzas describe one term. The last to state something wins.
        stated = {ids[number]: value for number, value in reversed(stanzas.first(tag, clean).items())}
        columns.append(map(stated.get, live, repeat(default)))
    synonyms: dict[str, str] = defaultdict(str)
    for owner, lines in zip(*stanzas.tags["[Term]"]["synonym"], strict=True):
        synonyms[ids[owner]] += f"\n{lines}"
    columns.append(map(synonym_lines, map(synonyms.get, live, repeat(""))))
    draft.terms = dict(zip(live, map(Term, *columns), strict=True))
    for owner, subset in zip(*stanzas.ids("subset"), strict=True):
        draft.subsets.setdefault(subset, set()).add(ids[owner])
    if len(draft.terms) < len(live):
        repeated = [term for term, count in Counter(live).items() if count > 1]
        draft.findings += make_finding("repeated-term", "info", "Terms defined more than once, merged", repeated)
    conditional = [f"{ids[owner]} {value}" for tag in ("is_a", "relationship") for owner, value in stanzas.drop(tag)]
    draft.findings += make_finding(
        "conditional", "info", "Edges that hold only under a condition, or never, left out", conditional
    )
    draft.edges = _edges(stanzas, ids, set(dead))
    linked = {*stanzas.tags["[Term]"]["is_a"][0], *stanzas.tags["[Term]"]["relationship"][0], *dead}
    defined = [
        ids[owner] for owner in dict.fromkeys(stanzas.tags["[Term]"]["intersection_of"][0]) if owner not in linked
    ]
    message = "Terms whose only link is intersection_of, left without a parent; `robot relax` would add one"
    draft.findings += make_finding("intersection", "warning", message, defined)
    return draft


def wording(stanza: str) -> tuple[str, str]:
    """The definition and the synonyms in one stanza."""
    stanzas = _Stanzas(stanza, "")
    synonyms = synonym_lines("\n".join(stanzas.tags["[Term]"]["synonym"][1]))
    return stanzas.first("def", _quoted).get(1, ""), synonyms


def _term_ids(stanzas: _Stanzas) -> dict[int, str]:
    owners, values = stanzas.ids("id")
    ids = dict(zip(owners, values, strict=True))
    if len(ids) < len(owners):
        raise stanzas.error(Counter(owners).most_common(1)[0][0], "has several ids; a [Term] line is missing")
    for number, kind in enumerate(stanzas.kinds):
        if kind == "[Term]" and not ids.get(number):
            raise stanzas.error(number, "has no id")
    return ids


def _edges(stanzas: _Stanzas, ids: dict[int, str], dead: set[int]) -> list[Edge]:
    owners, parents = stanzas.ids("is_a")
    if "" in parents:
        raise stanzas.error(owners[parents.index("")], "has an incomplete 'is_a:' line")
    edges = [Edge(parent, ids[owner]) for owner, parent in zip(owners, parents, strict=True) if owner not in dead]
    # Relations that a file writes as ids, such as RO:0002202, go by the names that it gives them.
    names = stanzas.first("name", _text, "[Typedef]")
    relations = {
        term: names.get(number)
        for number, term in stanzas.first("id", _text, "[Typedef]").items()
        if ":" in relation_name(term)
    }
    for owner, value in zip(*stanzas.ids("relationship"), strict=True):
        words: Sequence[str] = value.split(None, 1)
        if len(words) < 2:
            raise stanzas.error(owner, "has an incomplete 'relationship:' line")
        if owner not in dead:
            edges.append(Edge(words[1], ids[owner], relation_name(relations.get(words[0]) or words[0])))
    return edges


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

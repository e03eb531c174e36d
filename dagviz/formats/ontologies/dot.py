"""DOT, read by Graphviz."""

import re
from contextlib import closing

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, Term, relation_name
from dagviz.model.errors import DagvizError
from dagviz.model.parallel import GRAPHVIZ

NAME = "DOT"

_DOT = re.compile(r'(?:\s|//.*\n|#.*\n|/\*[\s\S]*?\*/)*+(strict\s+)?(di)?graph\b\s*("[^"]*"|[\w.]+)?\s*\{', re.I)
_TOKEN = re.compile(
    r'"(?:[^"\\]|\\[\s\S])*"|/\*[\s\S]*?\*/|//.*|(?<![\w%])(?:%\w+|charset(?=\s*=)|[A-Za-z]+:[0-9]+\b(?!:))'
)
_GUARD = "\ue000"


def _escaped(text: str) -> str:
    """Graphviz would decode it again by its `charset`, take %a for a name of its own, and GO:1 for a port."""
    has_ports = re.search(r'(?i)<[0-9]+>|port\s*=\s*"', text)

    def escape(token: re.Match[str]) -> str:
        word = token[0]
        if word.strip('"') == "charset" and re.match(r"\s*=", text[token.end() : token.end() + 20]):
            return "comment"
        if word.startswith(('"%', "%")):
            return '"' + _GUARD + word.strip('"') + '"'
        return word if word[0] in '"/' or has_ports else f'"{word}"'

    return _TOKEN.sub(escape, text)


def _text_of(value: object) -> str:
    text = str(value or "").removeprefix(_GUARD)
    return " ".join(re.sub("<[^<>]*>", " ", text).strip("<>").split()) if "</" in text else text


def read(file: OntologyFile) -> Draft | None:
    if not _DOT.match(file.source.head):
        return None
    import pygraphviz

    draft, text, unseen, typed = Draft(file.source.name), _escaped(file.source.text()), [], False
    with GRAPHVIZ:
        try:
            dot = pygraphviz.AGraph(string=text)
        except ValueError:
            raise DagvizError(f"{draft.source} is not valid DOT. Graphviz's `dot` will name the line.") from None
        with closing(dot):
            if not dot.is_directed():
                raise DagvizError(f"{draft.source} is not a directed graph, so parents cannot be told from children.")
            for node in dot.nodes():
                label = _text_of(node.attr.get("label"))
                draft.terms[_text_of(node)] = Term("" if label == r"\N" else re.sub(r"\\[nlr]", " ", label))
            for edge in dot.edges():
                tail, head = map(_text_of, edge[:2])
                label = _text_of(edge.attr.get("relation") or edge.attr.get("label"))
                if "invis" in (edge.attr.get("style") or ""):
                    unseen.append(f"{tail} → {head}")
                else:
                    draft.add(head, tail, relation_name(label))
                    typed |= bool(label) and relation_name(label) == "is_a"
    draft.note("invisible", "info", "Invisible edges, which only steer a drawing, left out", unseen)
    draft.orient(file.direction, None, typed=typed)
    return draft

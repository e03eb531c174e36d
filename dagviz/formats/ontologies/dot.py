"""DOT, read by Graphviz."""

import re

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, draft_from_networkx, relation_name
from dagviz.model.errors import DagvizError, make_finding
from dagviz.model.parallel import GRAPHVIZ

NAME = "DOT"

_DOT = re.compile(r'(?:\s|//.*\n|#.*\n|/\*[\s\S]*?\*/)*+(strict\s+)?(di)?graph\b\s*("[^"]*"|[\w.]+)?\s*\{', re.I)
_TOKEN = re.compile(
    r'"(?:[^"\\]|\\[\s\S])*"|/\*[\s\S]*?\*/|//.*|(?<![\w%])(?:%\w+|charset(?=\s*=)|[A-Za-z]+:[0-9]+\b(?!:))'
)
_GUARD = "\ue000"


def accepts(file: OntologyFile) -> bool:
    return bool(_DOT.match(file.source.head))


def _tamed(text: str) -> str:
    """Graphviz would decode it again by its `charset`, take %a for a name of its own, and GO:1 for a port."""
    has_ports = re.search(r'(?i)<[0-9]+>|port\s*=\s*"', text)

    def tame(token: re.Match[str]) -> str:
        word = token[0]
        if word.strip('"') == "charset" and re.match(r"\s*=", text[token.end() : token.end() + 20]):
            return "comment"
        if word.startswith(('"%', "%")):
            return '"' + _GUARD + word.strip('"') + '"'
        return word if word[0] in '"/' or has_ports else f'"{word}"'

    return _TOKEN.sub(tame, text)


def read(file: OntologyFile) -> Draft:
    import networkx as nx
    import pygraphviz

    def text_of(value: object) -> str:
        text = str(value or "").removeprefix(_GUARD)
        return " ".join(re.sub("<[^<>]*>", " ", text).strip("<>").split()) if "</" in text else text

    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    name, text, unseen = file.source.name, _tamed(file.source.text()), []
    with GRAPHVIZ:
        try:
            dot = pygraphviz.AGraph(string=text)
        except ValueError:
            raise DagvizError(f"{name} is not valid DOT. Graphviz's `dot` will name the line.") from None
        directed = dot.is_directed()
        for node in dot.nodes():
            label = text_of(node.attr.get("label"))
            graph.add_node(text_of(node), name="" if label == r"\N" else re.sub(r"\\[nlr]", " ", label))
        for edge in dot.edges():
            ends, relation = map(text_of, edge[:2]), text_of(edge.attr.get("relation") or edge.attr.get("label"))
            if "invis" in (edge.attr.get("style") or ""):
                unseen.append(" → ".join(ends))
            else:
                graph.add_edge(*ends, relation=relation)
        dot.close()
    typed = any(data["relation"] and relation_name(data["relation"]) == "is_a" for *_, data in graph.edges(data=True))
    draft = draft_from_networkx(
        graph if directed else graph.to_undirected(), file.direction, name, in_file=True, typed=typed
    )
    draft.findings += make_finding("invisible", "info", "Invisible edges, which only steer a drawing, left out", unseen)
    return draft

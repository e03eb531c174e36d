"""Mermaid flowcharts. An arrow runs from the parent to the child, and a node's label is its name."""

import html
import re
from collections.abc import Iterator

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import KNOWN_RELATIONS, Draft, Edge, Term, relation_name
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.limits import check_limit

NAME = "Mermaid"
_START = re.compile(
    r"(?:\A(?:\s*---\n(?:.*\n)*?---\n)?|^ *```+ *mermaid *\n(?:---\n(?:.*\n)*?---\n)?)(?:\s|%%\{[\s\S]*?\}%%|%%.*)*+"
    r"(?:(?:graph|flowchart(?:-elk)?)(?: +(?:TD|TB|BT|LR|RL))? *(?=;|$|%%)|(?:graph|flowchart) +(?:TD|TB|BT|LR|RL)\b"
    r"|(?P<other>mindmap|gantt|(?:class|sequence|state|er)Diagram\S*) *$)",
    re.MULTILINE,
)
_SKIPPED = re.compile(
    r"\s+|;|%%.*|accDescr\s*\{[^}]*\}|(?:accTitle|accDescr) *:.*|end *(?=;|$)"
    r"|(?:subgraph|classDef|class|style|linkStyle|click|direction) +(?![-=&~])(?:\"[^\"]*\"|[^;\n])*",
    re.MULTILINE,
)
_TEXT = r'(?:"[^"]*+"|[^"\n])*?'
_SHAPES = [
    each.split()
    for each in ("((( )))", "(( ))", "([ ])", "[[ ]]", "[( )]", "{{ }}", "[ ]", "( )", "{ }", "> ]", "@{ }")
]
_NODE = re.compile(
    r"[ \t]*(?P<id>\w(?:[\w/'+#]|[.:](?=\w)|-(?=\w))*) ?(?P<shape>"
    + "|".join(_TEXT.join(map(re.escape, shape)) for shape in _SHAPES)
    + r")?(?::::[\w-]+)?[ \t]*"
)
_LINK = re.compile(
    r"\s*(?:\w+@)?(?P<back><|[ox](?=--|==))?"
    r"(?:(?:--|==|-\.)(?![-=.>]|[ox]\s) *(?P<inner>[^\n]+?) *(?=--|==|\.-))?"
    r"(?P<line>-{2,}|={2,}|-?\.+-|~{3,})(?P<head>>|[ox](?=\s))?[ \t]*(?:\|(?P<label>[^|\n]*)\|)?\s*"
)


def read(file: OntologyFile) -> Draft | None:
    first = _START.search(file.source.head)  # "graph" alone may also be the top of an outline
    if not first or (first[0].strip() in ("graph", "flowchart") and "->" not in file.source.head):
        return None
    text, draft, captions = file.source.text(), Draft(file.source.name), dict[str, None]()
    for start in _START.finditer(text):  # a Markdown page may hold several
        if start["other"]:
            raise DagvizError(f"{draft.source} has a Mermaid {start['other']}. dagviz reads only flowcharts.")
        end, before = text.find("```", start.end()), dict(draft.terms)
        for tails, link, heads in _links(file, text[: end if end > 0 else None], start.end(), draft):
            label = _plain(link["label"] or link["inner"] or "")
            relation = relation_name(label) if relation_name(label) in KNOWN_RELATIONS else None
            captions |= {} if relation else {label: None}
            if "~" not in link["line"]:  # such a link is invisible, and only steers the drawing
                tails, heads = (heads, tails) if link["back"] and not link["head"] else (tails, heads)
                check_limit("edges", len(draft.edges) + len(tails) * len(heads), draft.source)
                draft.edges += [Edge(a, b, relation or "is_a") for a in tails for b in heads]
        if clash := [node for node, term in before.items() if term.name and draft.terms[node] != term]:
            raise DagvizError(f"{draft.source} has several charts, which label {quoted(clash)} differently. Keep one.")
    draft.note("captions", "info", "Labels of arrows that name no known relation, not used", [*captions])
    draft.orient(file.direction, None)
    return draft


def _links(
    file: OntologyFile, text: str, at: int, draft: Draft
) -> Iterator[tuple[list[str], re.Match[str], list[str]]]:
    """Each with the nodes before and after it. The nodes are added to the draft as they are met."""

    def refusal() -> DagvizError:
        rest = text[at:].partition("\n")[0] or "the end of the line"
        cause = f"a node or an arrow was expected at {quoted([rest])}. Write an edge as A --> B[a name]."
        return file.source.error(text.count("\n", 0, at) + 1, cause)

    def nodes() -> list[str]:
        nonlocal at
        ids: list[str] = []
        while not ids or text.startswith("&", at):
            if not (node := _NODE.match(text, at + bool(ids))):
                raise refusal()
            if node["shape"] or node["id"] not in draft.terms:
                draft.terms[node["id"]] = Term(_label(node["shape"] or ""))
            ids.append(node["id"])
            at = node.end()
        return ids

    while at < len(text):
        if skipped := _SKIPPED.match(text, at):
            at = skipped.end()
            continue
        tails = nodes()
        while link := _LINK.match(text, at):
            at = link.end()
            yield tails, link, (tails := nodes())
        if at < len(text) and text[at] not in "\n;%":
            raise refusal()


def _label(shape: str) -> str:
    if shape.startswith("@"):
        return _plain("".join(re.findall(r'label: *("[^"]*"|[^,}]*)', shape)))
    size = next((len(a) for a, b in _SHAPES if shape.startswith(a) and shape.endswith(b)), 0)
    return _plain(shape[size:-size].strip("/\\"))


def _plain(label: str) -> str:
    label = re.sub(r"(?i)<br */?>|</?[biu]>|\\n", " ", label.strip().strip('"').strip("`"))
    label = re.sub(r"(?<!&)#(\w+);", lambda code: f"&#{code[1]};" if code[1].isdigit() else f"&{code[1]};", label)
    return " ".join(html.unescape(label).split())

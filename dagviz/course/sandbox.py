"""A small DAG with scores, as two texts that can be typed and that fit in a link."""

import re
import sys
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from types import ModuleType

import numpy as np

from dagviz.course.scenes import MOST_TERMS
from dagviz.formats.chains import ARROW, chains
from dagviz.formats.tables.numbers import number
from dagviz.methods.wording import listing
from dagviz.model.caches import clearable_cache
from dagviz.model.draft import Draft, Edge, Term
from dagviz.model.errors import DagvizError, Finding, quietly, shorten
from dagviz.model.hierarchy import CycleError
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.story.trace import Case

LONGEST_TEXT = 30_000  # characters, as a link spells them. The server takes addresses of 65,536.
STAND_IN = 0.5
BULLET = re.compile(r"^[-*•]\s+")
WHY_NO_CYCLE = "Each of these terms lies above itself, so there are no levels and no pass can start."


def _without_bullets(text: str) -> list[str]:
    return [BULLET.sub("", line.strip()) for line in text.splitlines()]


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return ((k, line) for k, line in enumerate(_without_bullets(text), 1) if line)


def _look(name: str) -> str:
    """Names that look the same are one term, whichever spaces, accents and apostrophes a paste or a phone brings."""
    return " ".join(unicodedata.normalize("NFC", BULLET.sub("", name)).replace("’", "'").split())


@clearable_cache(16)
def typed_ontology(edges: str) -> Ontology:
    """Each line is "parent > child", or a longer chain. Any other text is read as an ontology's file would be.

    The sandbox draws one graph, so GO's aspects stay together.

    >>> typed_ontology("root > a > b").levels
    {'root': 0, 'a': 1, 'b': 2}
    """
    try:
        draft = _arrows(edges) if _is_arrows(edges) else _readers("Edges", edges, "parent > child").graph(edges)
        with quietly():
            ontology = Ontology.from_draft(replace(draft, by_aspect=False))
    except CycleError as error:
        cycle = " > ".join([error.terms[0], *reversed(error.terms)])
        raise DagvizError(f"The graph has a cycle: {cycle}. {WHY_NO_CYCLE} Remove one of these edges.") from None
    if len(ontology) > MOST_TERMS:
        raise DagvizError(f"The sandbox takes 2 to {MOST_TERMS} terms, and this graph has {len(ontology)}.")
    return ontology


def _is_arrows(edges: str) -> bool:
    """Return whether a text is in the sandbox's own form.

    The first line decides, so that a later typo gets the sandbox's message. Some file formats have ">" there too.
    """
    first = next((line for _, line in _lines(edges)), ">")
    return bool(ARROW.search(first)) and not re.match(
        r"[<@{\[]|(?i:prefix |(strict )?digraph\b|(graph|flowchart) \w\w;)", first
    )


def _readers(field: str, text: str, own_form: str) -> ModuleType:
    """Return the module for a text that is not in its own form. It needs pyarrow, which a static site does not have."""
    if sys.platform == "emscripten":
        k, line = next(_lines(text))
        raise DagvizError(
            f"{field}, line {k}: '{shorten(line)}' is not of the form {own_form}. "
            "Only the dagviz app reads other formats."
        )
    from dagviz.course import pasted

    return pasted


def _arrows(edges: str) -> Draft:
    draft = Draft("The graph")
    first_spellings: dict[str, str] = {}
    for k, names in chains("\n".join(_without_bullets(edges)), "Edges"):
        terms = [first_spellings.setdefault(_look(name), name) for name in names]
        if len(terms) < 2:
            raise DagvizError(f"Edges, line {k}: '{shorten(terms[0])}' is not of the form parent > child.")
        if loop := next((parent for parent, child in pairwise(terms) if parent == child), None):
            raise DagvizError(f"Edges, line {k}: '{shorten(loop)}' cannot be its own parent.")
        draft.terms |= dict.fromkeys(terms, Term())
        draft.edges += [Edge(parent, child) for parent, child in pairwise(terms)]
    if not draft.terms:
        raise DagvizError("There are no edges. Type one as parent > child, or start a new graph above.")
    draft.findings += draft.lookalikes()
    return draft


def typed_scores(scores: str, ontology: Ontology) -> dict[str, float]:
    return _read_scores(scores, ontology)[0]


def _read_scores(scores: str, ontology: Ontology) -> tuple[dict[str, float], Sequence[Finding]]:
    """Each line is "term = score". Any other text is read as a file of scores would be, and may have findings."""
    if scores.strip() and "=" not in scores:
        flat = _readers("Scores", scores, "term = 0.5").scores(scores, ontology)
        if len(flat.targets) > 1:
            raise DagvizError(f"The sandbox takes the scores of one target, and these are of {listing(flat.targets)}.")
        return dict(zip((ontology.ids[term] for term in flat.terms), flat.values.tolist(), strict=True)), flat.findings
    given, by_look = {}, {_look(term): term for term in ontology.ids}
    for k, line in _lines(scores):
        term, _, text = (part.strip() for part in line.rpartition("="))
        score = number(text)
        if not term or score is None or not 0 <= score <= 1:
            raise DagvizError(
                f"Scores, line {k}: '{shorten(line)}' is not of the form term = 0.5, with a score from 0 to 1."
            )
        if term not in ontology.ids and _look(term) in by_look:
            term = by_look[_look(term)]
        elif (match := ontology.index.find(term).term) >= 0 and ontology.ids[match].casefold() != term.casefold():
            term = ontology.ids[match]  # such as a Mermaid node's label
        if term in given:
            raise DagvizError(f"Scores, line {k}: '{shorten(term)}' has a score already.")
        given[term] = score
    return given, ()


def scores_text(scores: Mapping[str, float]) -> str:
    return "\n".join(f"{term} = {score:.12g}" for term, score in scores.items())


def typed_case(edges: str, scores: Mapping[str, float], target: str = "sandbox") -> Case:
    ontology = typed_ontology(edges)
    terms, values = ontology.numbers(scores), np.array(list(scores.values()), np.float64)
    return Case.of(Scores.from_entries(ontology, [target], np.zeros(len(terms), np.int32), terms, values), 0)


def forgiving_case(edges: str, scores: str) -> tuple[Case, list[str]]:
    """Return the case for two texts, and notes on where they do not match.

    They are edited one at a time, so they often do not.
    """
    given, findings = _read_scores(scores, ontology := typed_ontology(edges))
    stray = [term for term in given if term not in ontology]
    bare = [term for k, term in enumerate(ontology.ids) if term not in given and k not in ontology.parents]
    usable = {term: score for term, score in given.items() if term in ontology} | dict.fromkeys(bare, STAND_IN)
    notes = {"Left out, since no edge names them": stray, f"No score yet, so {STAND_IN} for now": bare}
    messages = [f"{what}: {listing(terms)}." for what, terms in notes.items() if terms]
    messages += [str(each) for each in (*ontology.findings, *findings) if each.severity == "warning"]
    return typed_case(edges, usable), messages


def typable_names(ontology: Ontology) -> list[str]:
    """Return a name for each term that can stand in a line of edges: its label, if that tells it from the others."""
    names = ontology.labels if len(set(ontology.labels)) == len(ontology) else ontology.ids
    return [" ".join(ARROW.sub("-", name).split()) for name in names]


def in_own_form(edges: str, scores: str) -> tuple[str, str]:
    """Return two texts as lines of "parent > child" and "term = score", however they were pasted."""
    if _is_arrows(edges) and "=" in scores:
        return edges, scores
    case = forgiving_case(edges, scores)[0]
    names = typable_names(case.ontology)  # a case in the sandbox has all terms
    lines = (f"{names[parent]} > {names[child]}" for parent, child in zip(*case.graph.edges, strict=True))
    given = {names[node]: score for node, score in zip(case.graph.given, case.given, strict=True)}
    return edges if _is_arrows(edges) else "\n".join(lines), scores_text(given)


def with_edge(edges: str, scores: str, parent: str, child: str) -> tuple[str, str]:
    """Return the texts with one more edge. A child that is new gets a score too.

    >>> with_edge("a > b", "b = 0.9", "a", "c")
    ('a > b\\na > c', 'b = 0.9\\nc = 0.5')
    """
    edges, scores = in_own_form(edges, scores)
    ontology = typed_ontology(edges)
    alike = {_look(term).casefold(): term for term in ontology.ids}
    parent, child = (x if x in ontology.ids else alike.get(_look(x).casefold(), x.strip()) for x in (parent, child))
    before, edges = edges, f"{edges.rstrip()}\n{_edge_line(parent, child)}"
    if parent in ontology.ids and child in typed_case(before, {parent: 1}).ids:
        raise DagvizError(f"That would make a cycle, since '{shorten(child)}' lies above '{shorten(parent)}'.")
    if len(typed_ontology(edges).parents) == len(ontology.parents):
        raise DagvizError("The graph has that edge already.")
    if child not in ontology.ids and child not in typed_scores(scores, typed_ontology(edges)):
        scores = f"{scores.rstrip()}\n{child} = {STAND_IN}".lstrip()
    return edges, scores


def new_graph(parent: str, child: str) -> tuple[str, str]:
    parent, child = parent.strip(), child.strip()
    return _edge_line(parent, child), scores_text({parent: 1, child: STAND_IN})


def _edge_line(parent: str, child: str) -> str:
    if not (parent and child) or ARROW.search(parent + child):
        raise DagvizError("A term needs a name, and that cannot hold > or →, which stand for an edge.")
    if child == parent:
        raise DagvizError(f"'{shorten(child)}' cannot be its own parent.")
    return f"{parent} > {child}"

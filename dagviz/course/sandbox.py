"""A small DAG with scores, as two texts that can be typed and that fit in a link."""

import io
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import TypeVar

import numpy as np

from dagviz.course.scenes import MOST_TERMS
from dagviz.formats.ontologies import read_ontology
from dagviz.formats.ontologies.arrows import ARROW, chains
from dagviz.formats.reading import read_flat
from dagviz.formats.tables.numbers import number
from dagviz.formats.tables.source import open_source
from dagviz.model.draft import Draft, Edge, Term
from dagviz.model.errors import DagvizError, by_default, quietly, shorten
from dagviz.model.hierarchy import CycleError
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.story.trace import Case
from dagviz.story.wording import listing

Read = TypeVar("Read")
LONGEST_TEXT = 3_000
STAND_IN = 0.5
WHY_NO_CYCLE = "Each of these terms lies above itself, so there are no levels and no pass can start."


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return ((k, line.strip()) for k, line in enumerate(text.splitlines(), 1) if line.strip())


def typed_ontology(edges: str) -> Ontology:
    """Each line is "parent > child", or a longer chain. Any other text is read as an ontology's file would be.

    >>> typed_ontology("root > a > b").levels
    {'root': 0, 'a': 1, 'b': 2}
    """
    try:
        ontology = _arrows(edges) if _is_arrows(edges) else _pasted(read_ontology, edges, "Edges")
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


def _pasted(reader: Callable[..., Read], text: str, name: str, *more: object) -> Read:
    """The sandbox has no place for an answer, and shows at once how a text was read. So the defaults decide."""
    with quietly():
        return by_default(lambda options: reader(open_source(io.StringIO(text), name), *more, **options), {})


def _arrows(edges: str) -> Ontology:
    draft = Draft("The graph")
    for k, terms in chains(edges, "Edges"):
        if len(terms) < 2:
            raise DagvizError(f"Edges, line {k}: '{shorten(terms[0])}' is not of the form parent > child.")
        if loop := next((parent for parent, child in pairwise(terms) if parent == child), None):
            raise DagvizError(f"Edges, line {k}: '{shorten(loop)}' cannot be its own parent.")
        draft.terms |= dict.fromkeys(terms, Term())
        draft.edges += [Edge(parent, child) for parent, child in pairwise(terms)]
    if not draft.terms:
        raise DagvizError(f"The sandbox takes 2 to {MOST_TERMS} terms, and this graph has 0.")
    return Ontology.from_draft(draft)


def typed_scores(scores: str, ontology: Ontology | None = None) -> dict[str, float]:
    """Each line is "term = score". With an `ontology`, any other text is read as a file of scores would be."""
    if ontology and scores.strip() and "=" not in scores:
        flat = _pasted(read_flat, scores, "Scores", ontology)
        if len(flat.targets) > 1:
            raise DagvizError(f"The sandbox takes the scores of one target, and these are of {listing(flat.targets)}.")
        return {ontology.ids[term]: value for term, value in zip(flat.terms, flat.values.tolist(), strict=True)}
    given = {}
    for k, line in _lines(scores):
        term, _, text = (part.strip() for part in line.rpartition("="))
        score = number(text)
        if not term or score is None or not 0 <= score <= 1:
            raise DagvizError(
                f"Scores, line {k}: '{shorten(line)}' is not of the form term = 0.5, with a score from 0 to 1."
            )
        if (
            ontology
            and (match := ontology.index.find(term).term) >= 0
            and ontology.ids[match].casefold() != term.casefold()
        ):
            term = ontology.ids[match]  # such as a Mermaid node's label
        if term in given:
            raise DagvizError(f"Scores, line {k}: '{shorten(term)}' has a score already.")
        given[term] = score
    return given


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
    given = typed_scores(scores, ontology := typed_ontology(edges))
    stray = [term for term in given if term not in ontology]
    bare = [term for k, term in enumerate(ontology.ids) if term not in given and k not in ontology.parents]
    usable = {term: score for term, score in given.items() if term in ontology} | dict.fromkeys(bare, STAND_IN)
    notes = {"Left out, since no edge names them": stray, f"No score yet, so {STAND_IN} for now": bare}
    messages = [f"{what}: {listing(terms)}." for what, terms in notes.items() if terms]
    read = _pasted(read_flat, scores, "Scores", ontology).findings if given and "=" not in scores else ()
    messages += [str(each) for each in (*ontology.findings, *read) if each.severity == "warning"]
    return typed_case(edges, usable), messages

"""Finding terms by part of a name, an id or a synonym."""

from collections.abc import Iterable, Sequence
from heapq import nsmallest

import numpy as np

from dagviz.analysis.flags import successors, term_flags
from dagviz.methods.wording import number
from dagviz.model.ontology import Ontology
from dagviz.story.trace import Case, Trace

SUGGESTED = 12


def matching_nodes(case: Case, words: str) -> list[int]:
    """Return the nodes whose name, id or one synonym holds all these words, in any order."""
    terms, parts = case.ontology.terms, words.casefold().split()
    return [
        node
        for node, (term, name, id) in enumerate(zip(case.graph.terms.tolist(), case.names, case.ids, strict=True))
        if parts and _holds(f"{name}\n{id}\n{terms[term].synonyms}", parts)
    ]


def _holds(lines: str, parts: Sequence[str]) -> bool:
    lines = lines.casefold()
    return parts[0] in lines and any(all(part in line for part in parts) for line in lines.splitlines())


def suggestions(shown: Case, cases: Iterable[Case], words: str) -> list[dict[str, str]]:
    """Return the best few matches in any aspect: whole names and ids, then beginnings, then parts, then synonyms."""
    words = words.strip().casefold()

    def rank(match: tuple[Case, int]) -> tuple[int, bool, int]:
        case, node = match
        texts = case.names[node].casefold(), case.ids[node].casefold()
        fits = words in texts, any(text.startswith(words) for text in texts), _holds("\n".join(texts), words.split())
        return -sum(fits), case.aspect != shown.aspect, len(texts[0])

    best = nsmallest(SUGGESTED, ((case, node) for case in cases for node in matching_nodes(case, words)), key=rank)
    return [{"id": case.ids[node], "name": case.names[node]} for case, node in best]


def terms_to_accept(traces: Sequence[Trace], ontology: Ontology, words: str, near: str) -> list[dict[str, str]]:
    """Return the ontology's best matches. Without words, return what could stand in the place of the term `near`."""

    def score(term: int) -> float:
        nodes = ((trace, trace.case.nodes.get(ontology.ids[term])) for trace in traces)
        return next((trace.final.item(k) for trace, k in nodes if k is not None and trace.graph.scored[k]), -1)

    if words.strip():
        notes = dict.fromkeys(_best_matches(ontology, words), "")
    elif near in ontology:
        k = ontology.index.position[near]
        notes = dict.fromkeys(ontology.parents[slice(*ontology.parent_start[k : k + 2])][::-1].tolist(), "broader")
        children = sorted(
            ontology.edge_children[np.flatnonzero(ontology.parents == k)].tolist(), key=score, reverse=True
        )
        notes |= dict.fromkeys(children[: SUGGESTED - len(notes)], "more specific")
    else:
        terms, replaces = successors(near, ontology)
        notes = dict.fromkeys(terms, "replaces it" if replaces else "suggested in its place")
    found = []
    for term, note in notes.items():
        about = {
            "term": ontology.ids[term],
            "name": ontology.labels[term],
            "aspect": ontology.dag_names[ontology.dag[term]],
        }
        said = [
            note,
            f"scores {number(score(term))}" if score(term) >= 0 else "",
            *term_flags(about["term"], ontology)[:1],
        ]
        found.append(about | {"note": ", ".join(filter(None, said))})
    return found


def _best_matches(ontology: Ontology, words: str) -> list[int]:
    """An id comes first, then names that hold every word, the shortest first, and then synonyms."""
    parts = words.casefold().split()

    def matching(texts: Iterable[str]) -> list[int]:
        found = (k for k, text in enumerate(texts) if _holds(text, parts))
        return nsmallest(SUGGESTED, found, key=lambda k: len(ontology.labels[k]))

    found = [k for k in [ontology.index.find(words.strip()).term] if k >= 0] or matching(ontology.labels)
    found += matching(each.synonyms for each in ontology.terms) if len(found) < 3 and ":" not in words else []
    return list(dict.fromkeys(found))[:SUGGESTED]

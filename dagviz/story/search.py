"""Finding a target's terms by part of a name, an id or a synonym."""

from collections.abc import Iterable
from heapq import nsmallest

from dagviz.story.trace import Case

SUGGESTED = 12


def matching_nodes(case: Case, words: str) -> list[int]:
    if not (words := words.strip().casefold()):
        return []
    terms = case.ontology.terms
    return [
        node
        for node, (term, name, id) in enumerate(zip(case.graph.terms.tolist(), case.names, case.ids, strict=True))
        if words in name.casefold() or words in id.casefold() or words in terms[term].synonyms.casefold()
    ]


def suggestions(shown: Case, cases: Iterable[Case], words: str) -> list[dict[str, str]]:
    """Return the best few matches in any aspect: whole names and ids, then beginnings, then parts, then synonyms."""
    words = words.strip().casefold()

    def rank(match: tuple[Case, int]) -> tuple[int, bool, int]:
        case, node = match
        texts = case.names[node].casefold(), case.ids[node].casefold()
        fits = words in texts, any(text.startswith(words) for text in texts), any(words in text for text in texts)
        return -sum(fits), case.aspect != shown.aspect, len(texts[0])

    best = nsmallest(SUGGESTED, ((case, node) for case in cases for node in matching_nodes(case, words)), key=rank)
    return [{"id": case.ids[node], "name": case.names[node]} for case, node in best]

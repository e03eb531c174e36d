"""Finding a term of the open target, and what a click on one does to the link."""

from typing import Any

from dagviz.drawing.graph.focus import EXPANDED_AT_ONCE, hidden_children
from dagviz.methods.wording import listing
from dagviz.model.errors import shorten
from dagviz.story.search import matching_nodes, suggestions
from dagviz.story.trace import Case
from dagviz.view.links import Change, change
from dagviz.view.scenes import scene_of
from dagviz.view.shown import Shown
from dagviz.view.view import LONGEST_NAME


def _cases(shown: Shown) -> tuple[Case, dict[str, Case]]:
    """Return the case that is drawn, and the target's case in every aspect."""
    case = shown.dataset.side_by_side(shown.case, shown.sources)[0]
    return case, shown.dataset.cases(shown.target) | {case.aspect: case}


def matches(shown: Shown, words: str) -> dict[str, Any]:
    case, cases = _cases(shown)
    return {"nodes": matching_nodes(case, words), "terms": suggestions(case, cases.values(), words)}


def find_term(shown: Shown, text: str) -> Change:
    """Select the term that has this id, name or synonym. Failing that, mark the terms that hold these words."""
    (case, cases), words = _cases(shown), text.strip()[:LONGEST_NAME]
    if not words:
        return change(find=None)
    ontology = case.ontology
    found = ontology.named(words)
    aspects = {ontology.ids[k]: ontology.dag_names[ontology.dag[k]] for k in found}
    if scored := [term for term, aspect in aspects.items() if aspect in cases and term in cases[aspect].nodes]:
        first = min(scored, key=lambda term: aspects[term] != case.aspect)
        cited = listing([ontology.cited(ontology.index.position[term]) for term in scored], 5)
        notice = f"{len(scored)} terms are called '{shorten(words)}': {cited}." if len(scored) > 1 else None
        others = {"show+": [term for term in scored if aspects[term] == aspects[first]]}
        aspect = {"aspect": [aspects[first]]} if aspects[first] != case.aspect else {}
        return change(term=first, find=None, notice=notice) | others | aspect
    if matching_nodes(case, words):
        return change(find=words) | (change(view="both") if scene_of(shown).view == "graph" else {})
    if found:
        return change(notice=f"{case.target} has no score for {ontology.cited(found[0])}, nor for any term below it.")
    return change(notice=f"There is no term '{shorten(words)}' in {ontology.title}.")


def expand_term(shown: Shown, term: str) -> Change:
    """Draw some more of a term's children."""
    scene = scene_of(shown)
    if (node := scene.case.nodes.get(term)) is None:
        return {}
    hidden = hidden_children(scene.case.graph, node, scene.picture.nodes, scene.traces[0].flat)
    return {"show+": [scene.case.ids[each] for each in hidden[:EXPANDED_AT_ONCE]]}

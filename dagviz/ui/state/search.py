"""What the search box does to the view, once a term is picked or Enter is pressed."""

from collections.abc import Mapping

from dagviz.drawing.scene import Scene
from dagviz.model.errors import shorten
from dagviz.story.search import matching_nodes
from dagviz.story.trace import Case
from dagviz.story.wording import listing
from dagviz.ui.state.tab import Tab


def find_term(tab: Tab, scene: Scene, cases: Mapping[str, Case], text: str | None) -> None:
    """Select the term that has this id, name or synonym. Failing that, mark the terms that hold these words."""
    view, case, words = tab.view, scene.case, (text or "").strip()
    if not words:
        view.find = None
        return
    ontology = case.ontology
    found = ontology.named(words)
    aspects = {ontology.ids[k]: ontology.dag_names[ontology.dag[k]] for k in found}
    scored = [term for term, aspect in aspects.items() if aspect in cases and term in cases[aspect].nodes]
    if scored:
        first = min(scored, key=lambda term: aspects[term] != case.aspect)
        if aspects[first] != case.aspect:
            tab.open_target(case.target, aspects[first])
        view.add_terms(*(term for term in scored if aspects[term] == aspects[first]))
        view.term, view.find = first, None
        tab.request_step()
        if len(scored) > 1:
            cited = listing([ontology.cited(ontology.index.position[term]) for term in scored], 5)
            tab.notices.append(f"{len(scored)} terms are called '{shorten(words)}': {cited}.")
    elif matching_nodes(case, words):
        view.find, view.view = words, "both" if scene.view == "graph" else view.view
    elif found:
        tab.notices.append(f"{case.target} has no score for {ontology.cited(found[0])}, nor for any term below it.")
    else:
        tab.notices.append(f"There is no term '{shorten(words)}' in {ontology.title}.")

"""The what-if edits that a link brings. A project takes them in once, when the link is opened from outside."""

from dagviz.model.errors import plural
from dagviz.projects import edits
from dagviz.ui.state.tab import Tab
from dagviz.view.shown import Shown


def take_in_edits(tab: Tab, shown: Shown) -> None:
    view, case, edited = shown.view, shown.case, tab.edited(shown)
    brought = {term: score for term, score in view.edits if term in case.nodes}
    if view.checksum not in (None, edited.checksum):
        words = f"This link was made on other scores for {case.target}, from another file or another of its columns."
        tab.notices.append(f"{words} Its what-if edits were left out." if view.edits else words)
        brought = {}
    elif unknown := len(dict(view.edits)) - len(brought):
        tab.notices.append(f"Edits of terms that this target does not have were dropped: {unknown}.")
    if brought:
        edits.take_in(tab.store, edited, brought)
    now = edits.edits_of(tab.store, edited)
    if not shown.edits.items() <= now.items():
        tab.notices.append("These are the link’s edits. Yours are kept: “Bring back” is below the graph.")
    if not tab.runs and (more := len(now) - len(brought)):
        tab.notices.append(f"This project has {plural(more, 'edit')} of this target that the link does not have.")

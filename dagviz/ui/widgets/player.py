"""The player on a page. Streamlit only gives it its place, and it fetches the link's scene itself."""

from collections.abc import Mapping

from dagviz.drawing.player.data import digest
from dagviz.ui.widgets.components import component
from dagviz.view.shown import Shown
from dagviz.view.view import View

RESERVED = 116  # pixels of the window that the navigation and one row of controls take


def revision_of(shown: Shown) -> str:
    """Return a text that changes when the same link comes to show something else, as after an edit in another tab."""
    return digest(shown.first.identity, shown.edits)


def show(view: View, revision: str = "", above: Mapping[str, int] = {}) -> None:
    """`above` has, for some data, the height that the page adds above the player.

    The player gets it for all data, since it shows other data before the page does, and measures its room at once.
    """
    component("player", "player", {"page": view.page, "revision": revision, "reserved": RESERVED, "above": above})

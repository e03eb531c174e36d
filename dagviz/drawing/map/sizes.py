"""The map's sizes in pixels. Still pictures read them here, and the browser is sent them."""

from typing import NamedTuple


class MapSizes(NamedTuple):
    gutter: int = 54  # left of the cells, for the levels' numbers
    font: int = 11
    named: int = 34  # a narrower cell has no room for a name
    padding: int = 3  # left and right of a name
    seam: int = 3  # a wider cell gives up one pixel, to stand apart from the next
    dot: float = 2.2  # the radius of the mark on a term that the graph draws too
    dotInset: int = 5  # from the cell's right edge to the dot's centre
    dotRoom: int = 7  # what the dot takes from the name
    barWidth: int = 2  # the least for a notable gap, however thin its cell
    barHeight: int = 3


MAP = MapSizes()

# Many names start alike. In a narrow cell, an ellipsis stands for this, so that the telling words remain.
# The browser uses the same pattern.
_COMMON = (
    r"(?:(?:regulation of|(?:multi)?cellular|response to|anatomical structure|Abnormal(?:ity of(?: the)?)?)"
    r" (?!process$|component$))"
)
COMMON_START = rf"(?<=^positive|^negative) {_COMMON}+|^{_COMMON}+"

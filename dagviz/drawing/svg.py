"""Writing SVG. Text goes in through ElementTree only, and so stays text."""

from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

from dagviz.drawing.text import printable

# Each state has a shape of its own, so that none is told by colour alone.
ICONS = {
    "violated": '<path class="icon-bad" d="M0-8.5 8.5 6.5h-17z"/><path class="icon-sign" d="M0-3v4.2M0 4v.1"/>',
    "up": '<path class="icon-up" d="M0-3 6 7.5h-12z"/>',
    "down": '<path class="icon-down" d="M-6-12.5h12L1.9-5.5V7.5h-3.8V-5.5z"/>',
    "known": '<path class="icon-known" d="M0-8 2.4-2.8 8-2.2 3.8 1.6 5 7.2 0 4.4-5 7.2-3.8 1.6-8-2.2-2.4-2.8z"/>',
    "call": '<circle class="icon-call" r="7"/><circle class="icon-sign thin" r="3.8"/>'
    '<path class="icon-sign" d="M0 0v.1"/>',
    "edited": '<circle class="icon-plain" r="7"/><path class="icon-sign" d="m-1 1 4-4M-3.2 3.2v.1"/>',
    "only": '<circle class="icon-plain" r="7"/><path class="icon-sign thin" d="M-2-2 .5-3.8v7.6"/>',
    "differs": '<rect class="icon-other" x="-6.5" y="-6.5" width="13" height="13" rx="2"/>'
    '<path class="icon-sign thin" d="M-3.5-1.6h7M-3.5 1.6h7M1.8-4-1.8 4"/>',
}


def add(parent: Element, tag: str, style: str = "", text: str | None = None, **attributes: object) -> Element:
    values = {name.replace("_", "-"): f"{v:.1f}" if isinstance(v, float) else str(v) for name, v in attributes.items()}
    child = SubElement(parent, tag, ({"class": style} if style else {}) | {k: printable(v) for k, v in values.items()})
    child.text = text and printable(text)
    return child


def markup(element: Element) -> str:
    return tostring(element, encoding="unicode")


def icon_definitions() -> Element:
    return fromstring(
        "<defs>"
        + "".join(f'<g id="icon-{name}" class="symbol">{shape}</g>' for name, shape in ICONS.items())
        + "</defs>"
    )

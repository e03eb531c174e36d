"""Building HTML, as web/dom.js does. Strings always become text, so a user's words are never read as markup."""

from xml.etree.ElementTree import Element, tostring


def html(tag: str, classes: str = "", *children: object, **attributes: object) -> Element:
    """Empty children are left out, so a caller can write `wanted and child`. So are attributes that are None."""
    named = {name.replace("_", "-"): value for name, value in {"class": classes or None, **attributes}.items()}
    element = Element(tag, {name: str(value) for name, value in named.items() if value is not None})
    for child in children:
        if isinstance(child, Element):
            element.append(child)
        elif child and len(element):
            element[-1].tail = f"{element[-1].tail or ''}{child}"
        elif child:
            element.text = f"{element.text or ''}{child}"
    return element


def markup(*elements: Element) -> str:
    return "".join(tostring(each, encoding="unicode", method="html") for each in elements)

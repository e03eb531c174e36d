"""The lessons' Markdown as HTML that needs no script: formulas become MathML. It is not for users' text."""

import re

from latex2mathml.converter import convert
from markdown_it import MarkdownIt


def as_html(text: str) -> str:
    r"""Formulas stand between lines of two dollar signs, or inline between single ones.

    >>> as_html("A *low* $t$")
    '<p>A <em>low</em> <math display="inline"><mrow><mi>t</mi></mrow></math></p>\n'
    """
    formulas: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        formulas.append(
            re.sub(' xmlns="[^"]*"', "", convert(found[2], display="block" if found[1] == "$$" else "inline"))
        )
        return f"FORMULA{len(formulas) - 1}END"

    page: str = MarkdownIt().enable("table").render(re.sub(r"(?s)(\$\$?)(.+?)\1", set_aside, text))
    return re.sub(r"FORMULA(\d+)END", lambda place: formulas[int(place[1])], page)

"""A comparison as a table for a paper or a README, in LaTeX or Markdown."""

import math
import re
from collections.abc import Sequence

from dagviz.analysis.comparison import MEASURES, Comparison
from dagviz.model.errors import plural, shorten
from dagviz.model.hierarchy import ONE_DAG
from dagviz.story.verdict import title

KINDS = ("md", "tex")
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "τ": r"$\tau$", "−": "$-$"}
_LATEX |= {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}"} | {sign: f"\\{sign}" for sign in "&%$#_{}"}


def table_file(results: Sequence[Comparison], baseline: str, kind: str) -> bytes:
    write = _markdown if kind == "md" else _latex
    return "\n".join(write(_caption(each, baseline), _cells(each, baseline)) for each in results).encode()


def _caption(result: Comparison, baseline: str) -> str:
    where = "" if result.aspect == ONE_DAG else f" in {result.aspect.replace('_', ' ')}"
    return (
        f"Accuracy on {plural(len(result.benchmark.rows), 'target')}{where}. The gain in Fmax is over "
        f"{shorten(title(result, baseline))}, with a 95% interval for each row alone. For Smin, less is better."
    )


def _cells(result: Comparison, baseline: str) -> list[list[str]]:
    """Return the headings, and then the rows."""
    columns = {"Scores": [shorten(title(result, name)) for name in result.rows]}
    for measure in result.rows[baseline].measures:
        values = (row.measures[measure][0] for row in result.rows.values())
        columns[MEASURES[measure]] = ["" if math.isnan(x) else f"{x:.{2 if measure == 'smin' else 3}f}" for x in values]
        if measure == "fmax":
            gains = (None if name == baseline else map(_signed, result.gain(name, baseline)) for name in result.rows)
            columns["Gain (95% interval)"] = ["{} ({} to {})".format(*gain) if gain else "" for gain in gains]
    if result.has_own_methods:
        columns["Violations"] = [f"{row.violations:,}" for row in result.rows.values()]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _signed(value: float) -> str:
    """Write three decimals, or as many as it takes to show which side of 0 a value lies on.

    >>> _signed(0.0312), _signed(-0.00004), _signed(0)
    ('+0.031', '−0.00004', '0')
    """
    return f"{value:+.{max(3, -math.floor(math.log10(abs(value))))}f}".replace("-", "−") if value else "0"


def _markdown(caption: str, cells: Sequence[Sequence[str]]) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", text)

    head, *rows = ("| " + " | ".join(map(escaped, row)) + " |" for row in cells)
    return "\n".join([escaped(caption), "", head, "| --- |" + " ---: |" * (len(cells[0]) - 1), *rows, ""])


def _latex(caption: str, cells: Sequence[Sequence[str]]) -> str:
    """It needs no package."""
    escapes = str.maketrans(_LATEX)
    head, *rows = (" & ".join(cell.translate(escapes) for cell in row) + r" \\" for row in cells)
    top = [r"\begin{table}", r"\centering", rf"\caption{{{caption.translate(escapes)}}}"]
    body = [rf"\begin{{tabular}}{{l{'r' * (len(cells[0]) - 1)}}}", r"\hline", head, r"\hline", *rows, r"\hline"]
    return "\n".join([*top, *body, r"\end{tabular}", r"\end{table}", ""])

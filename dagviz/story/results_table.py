"""A comparison as a table for a paper or a README, in LaTeX or Markdown."""

import math
import re
from collections.abc import Mapping, Sequence

from dagviz.analysis.comparison import WITHOUT_CUTOFF, Comparison
from dagviz.analysis.fixed_cutoff import AT_CUTOFF
from dagviz.model.errors import plural, shorten
from dagviz.model.hierarchy import ONE_DAG
from dagviz.story.verdict import contenders, title

KINDS = ("md", "tex")
CLOSE = 0.01  # a gain in Fmax
MICRO_AND_MACRO = "Micro pools all calls. Macro is the mean over the terms that have a known annotation."
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "τ": r"$\tau$", "−": "$-$"}
_LATEX |= {"’": "'"}
_LATEX |= {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}"} | {sign: f"\\{sign}" for sign in "&%$#_{}"}


def table_file(results: Sequence[Comparison], baseline: str, kind: str) -> bytes:
    write = _markdown if kind == "md" else _latex
    tables = []
    for each in results:
        tables.append(write(_caption(each, baseline), _cells(each, baseline, WITHOUT_CUTOFF)))
        if each.cutoff is not None:
            caption = f"The same, for the calls that score at least {each.cutoff:g}. {MICRO_AND_MACRO}"
            tables.append(write(caption, _cells(each, baseline, AT_CUTOFF)))
    return "\n".join(tables).encode()


def _caption(result: Comparison, baseline: str) -> str:
    where = "" if result.aspect == ONE_DAG else f" in {result.aspect.replace('_', ' ')}"
    counted = " ".join([f"Accuracy on {plural(len(result.benchmark.rows), 'target')}{where}.", *result.notes])
    return (
        f"{counted} The gain in Fmax is over "
        f"{shorten(title(result, baseline))}, with a 95% interval for each row alone. An asterisk means that the "
        f"interval of a value’s difference from that row excludes 0. For Smin, less is better. {small_print(result)}"
    )


def small_print(result: Comparison) -> str:
    """Say what the measures depend on, beside the targets."""
    shared = " that all predictors score" if len({row.predictor for row in result.rows.values()} - {""}) > 1 else ""
    weights = "were given" if result.has_given_weights else "were counted in the known annotations"
    return f"AUPRC and AUROC are means over {plural(result.terms, 'term')}{shared}. The terms’ weights {weights}."


def _cells(result: Comparison, baseline: str, headings: Mapping[str, str]) -> list[list[str]]:
    """Return the headings, and then the rows. Where methods lie close together, there is one more decimal."""
    columns = {"Scores": [shorten(title(result, name)) for name in result.rows]}
    measures = [measure for measure in headings if measure in result.rows[baseline].measures]
    decimals = 4 if abs(result.gain(contenders(result, baseline)[0], baseline).gain) < CLOSE else 3

    def value(name: str, measure: str) -> str:
        number, gain = result.rows[name].measures[measure][0], result.gain(name, baseline, measure)
        mark = "*" if gain.low > 0 or gain.high < 0 else ""
        digits = decimals - 1 if measure == "smin" else decimals
        return "" if math.isnan(number) else f"{number:.{digits}f}{mark}"

    def interval(name: str) -> str:
        gain = result.gain(name, baseline, measures[0])
        return "{} ({} to {})".format(*(f"{x:+.{decimals}f}".replace("-", "−") for x in gain))

    for measure in measures:
        columns[headings[measure]] = [value(name, measure) for name in result.rows]
        if measure == measures[0]:
            columns["Gain (95% interval)"] = ["" if name == baseline else interval(name) for name in result.rows]
    if result.has_own_methods and headings is WITHOUT_CUTOFF:
        columns["Violations on these targets"] = [f"{row.violations:,}" for row in result.rows.values()]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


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

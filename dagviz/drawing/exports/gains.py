"""A comparison as an SVG figure: each row's gain over the baseline, with its interval, in a panel for each measure."""

import math
import os
import re
from collections.abc import Collection, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

import pandas as pd

from dagviz.analysis.comparison import MEASURES, WITHOUT_CUTOFF, Comparison
from dagviz.analysis.fixed_cutoff import AT_CUTOFF
from dagviz.analysis.resampling import Gain
from dagviz.drawing import svg
from dagviz.drawing.exports.convert import Converter, Job, converted
from dagviz.drawing.exports.files import PNG_SCALE
from dagviz.drawing.text import font_faces, text_width
from dagviz.formats.output.atomic import atomic_file
from dagviz.model.errors import DagvizError, plural, shorten
from dagviz.model.hierarchy import ONE_DAG
from dagviz.story.verdict import contenders, in_sentence, title
from dagviz.web.files import light_colours, sources, still_styles

KINDS = ("svg", "png", "pdf")
COLUMNS = {"aspect", "scores", "measure", "value", *Gain._fields}
WIDTH, MARGIN, ROW, GAP, VALUES = 1100, 12, 24, 34, 52  # pixels
FAR = 1.5  # times the span of the contenders' intervals; a gain beyond that would flatten them
# Each has a shape of its own, so that none is told by colour alone.
MARKERS = {"better": "m-4 0 4-4 4 4-4 4z", "worse": "m-3-3h6v6h-6z", "unclear": "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0"}
LEGEND = {"better": "better", "worse": "worse", "unclear": "not distinguishable"}


class Figure:
    """The gains of a comparison. It shows in a notebook."""

    def __init__(self, table: pd.DataFrame) -> None:
        if "figure" not in getattr(table, "attrs", {}) or COLUMNS - {*table}:
            raise DagvizError("Give the table that dagviz.compare returned, or some of its rows, with all its columns.")
        if not table.measure.isin(MEASURES).any():
            raise DagvizError("The table has no row with a gain to draw.")
        self._table = table

    def __repr__(self) -> str:
        return f"<Figure: {self._table.attrs['figure']['headings'][self._table.aspect.iloc[0]]}>"

    def _repr_svg_(self) -> str:
        """Without a size of its own, it takes the notebook's width."""
        return re.sub(r' width="\d+" height="\d+"', "", figure_file(self._table, "svg").decode(), count=1)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the figure as .svg, .png or .pdf."""
        if (kind := Path(path).suffix.lstrip(".").lower()) not in KINDS:
            raise DagvizError(f"A figure's file name must end in .svg, .png or .pdf, not in '.{kind}'.")
        content = figure_file(self._table, kind)
        with atomic_file(path) as file:
            file.write(content)


def table_to_draw(results: Sequence[Comparison], baseline: str) -> pd.DataFrame:
    """Return the gains in every aspect. The words for the figure go with them, also into any selection of the rows."""
    table, first = pd.concat([each.table(baseline) for each in results], ignore_index=True), results[0]
    table.attrs["figure"] = {
        "headings": {each.aspect: heading_of(each, baseline) for each in results},
        "titles": {name: title(first, name) for name in first.rows},
        "contenders": contenders(first, baseline),
        "baseline": baseline,
        "cutoff": first.cutoff,
    }
    return table


def figure_file(table: pd.DataFrame, kind: str, convert: Converter = converted) -> bytes:
    root = _figure(table, still_styles() + (font_faces() if kind == "svg" else ""))
    root.insert(0, Element("rect", fill=light_colours()["paper"], width="100%", height="100%"))
    return svg.markup(root).encode() if kind == "svg" else convert(Job([svg.markup(root)], kind, PNG_SCALE))


def figure_for_page(result: Comparison, baseline: str, measures: Collection[str]) -> str:
    """Return the figure without its heading or a background, in colours that follow the page's theme."""
    styles, table = sources()["colours.css"] + sources()["player/picture.css"], table_to_draw([result], baseline)
    styles += font_faces() + "svg { color-scheme: light dark }"
    return svg.markup(_figure(table[table.measure.isin(measures)], styles, is_headed=False))


def heading_of(result: Comparison, baseline: str, noun: str = "target") -> str:
    where = "" if result.aspect == ONE_DAG else f" in {result.aspect.replace('_', ' ')}"
    size = plural(len(result.benchmark.rows), noun)
    return f"Gains over {shorten(in_sentence(result, baseline), 50)}{where}, for {size}"


def _figure(table: pd.DataFrame, styles: str, is_headed: bool = True) -> Element:
    root, y = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "class": "picture"}), float(MARGIN)
    svg.add(root, "style", text=styles)
    words = table.attrs["figure"]
    for aspect in table.aspect.unique():
        for measures in (WITHOUT_CUTOFF, AT_CUTOFF):
            if (rows := table[(table.aspect == aspect) & table.measure.isin(measures)]).empty:
                continue
            if is_headed:
                where = f", at the cut-off {words['cutoff']:g}" if measures is AT_CUTOFF else ""
                svg.add(root, "text", "heading", words["headings"][aspect] + where, x=MARGIN, y=y + 13)
            y = _add_panels(root, rows, y + (34 if is_headed else 0))
    x = float(MARGIN)
    for name, meaning in LEGEND.items():
        svg.add(root, "path", f"gain {name}", d=f"M{x + 6} {y}{MARKERS[name]}")
        svg.add(root, "text", "words", meaning, x=x + 17, y=y + 4)
        x += 34 + text_width(meaning, 12)
    note = "Better is to the right. A line is a 95% interval for that row alone. An arrow is a gain off the scale."
    svg.add(root, "text", "words", note, x=x, y=y + 4)
    root.attrib |= {"width": str(WIDTH), "height": f"{y + MARGIN:.0f}", "viewBox": f"0 0 {WIDTH} {y + MARGIN:.0f}"}
    return root


def _add_panels(root: Element, rows: pd.DataFrame, y: float) -> float:
    """Add the names, the first measure's values and a panel for each measure. Return where the next ones start."""
    names, measures, top = rows.scores.unique().tolist(), rows.measure.unique().tolist(), y + 12
    labels = [shorten(rows.attrs["figure"]["titles"].get(name, name), 44) for name in names]
    left = MARGIN + max(text_width(label, 12) for label in labels) + VALUES
    _add_stripes(root, len(labels), MARGIN - 4, top, left - MARGIN + 8)
    for k, label in enumerate(labels):
        svg.add(root, "text", "words", label, x=MARGIN, y=top + k * ROW + 16)
    svg.add(root, "text", "words lead", MEASURES[measures[0]], x=left, y=top - 8, text_anchor="end")
    for name, value in rows[rows.measure == measures[0]][["scores", "value"]].itertuples(index=False):
        svg.add(root, "text", "words", f"{value:.3f}", x=left, y=top + names.index(name) * ROW + 16, text_anchor="end")
    unit = (WIDTH - MARGIN - left - GAP * len(measures)) / (len(measures) + 0.6)
    for measure in measures:
        width = unit * (1.6 if measure == measures[0] else 1)
        panel = svg.add(root, "g", transform=f"translate({left + GAP:.1f} {top:.1f})")
        _add_panel(panel, rows[rows.measure == measure], names, width, is_first=measure == measures[0])
        left += GAP + width
    return top + ROW * len(labels) + 36


def _add_stripes(parent: Element, rows: int, x: float, y: float, width: float) -> None:
    for k in range(0, rows, 2):
        svg.add(parent, "rect", "stripe", x=x, y=y + k * ROW, width=width, height=ROW)


def _add_panel(panel: Element, rows: pd.DataFrame, names: Sequence[str], width: float, is_first: bool) -> None:
    measure, baseline = rows.measure.iloc[0], rows.attrs["figure"]["baseline"]
    sign, height = -1 if measure == "smin" else 1, ROW * len(names)
    drawn = rows[(rows.scores != baseline) & rows.low.notna()][["scores", *Gain._fields]]
    gains = {name: Gain(*numbers) for name, *numbers in drawn.itertuples(index=False)}
    low, high = _span([*gains.values()], [gains[name] for name in rows.attrs["figure"]["contenders"] if name in gains])

    def place(value: float) -> float:
        share = min(max((value - low) / (high - low), 0), 1)
        return width * (share if sign > 0 else 1 - share)

    _add_stripes(panel, len(names), 0, 0, width)
    heading = f"Gain in {MEASURES[measure]}" if sign > 0 else f"Change in {MEASURES[measure]}"
    heading = heading if is_first else AT_CUTOFF.get(measure, heading)  # there is no room for more
    svg.add(panel, "text", "words lead", heading, x=width / 2, y=-8, text_anchor="middle")
    for tick in _ticks(low, high):
        svg.add(panel, "path", "tick" if tick else "tick zero", d=f"M{place(tick):.1f} 0v{height + 3}")
        words = f"{tick:+g}".replace("-", "−") if tick else "0"
        svg.add(panel, "text", "small", words, x=place(tick), y=height + 14, text_anchor="middle")
    if is_first and baseline in names:  # label the baseline's row, which would otherwise look empty
        y = ROW * (names.index(baseline) + 0.5) + 3.5
        side = {"x": place(0) + 6} if place(0) < width / 2 else {"x": place(0) - 6, "text_anchor": "end"}
        svg.add(panel, "text", "small", "the baseline", y=y, **side)
    for name, gain in gains.items():
        x, y = place(gain.gain), ROW * (names.index(name) + 0.5)
        worst, best = sorted((sign * gain.low, sign * gain.high))
        style = "better" if worst > 0 else "worse" if best < 0 else "unclear"
        if low <= gain.gain <= high:
            svg.add(panel, "path", f"gain {style}", d=f"M{place(gain.low):.1f} {y}H{place(gain.high):.1f}")
            svg.add(panel, "path", f"gain {style}", d=f"M{x:.1f} {y}{MARKERS[style]}")
        else:
            inward, anchor = (1, "start") if x == 0 else (-1, "end")
            svg.add(panel, "path", f"gain {style}", d=f"M{x:.1f} {y}l{8 * inward}-4v8z")
            words = f"{gain.gain:+.3g}".replace("-", "−")
            # The value goes past the line of 0 if it would lie across it.
            start = place(0) - 9 * inward if abs(place(0) - x) < VALUES else x
            svg.add(panel, "text", "small", words, x=start + 13 * inward, y=y + 3.5, text_anchor=anchor)


def _span(every: Sequence[Gain], main: Sequence[Gain]) -> tuple[float, float]:
    """Return the ends of an axis that holds 0, the main intervals, and the others unless they lie far off."""
    ends = [0, *(end for gain in main for end in gain)]
    reach = FAR * (max(ends) - min(ends)) or 1
    ends += [end for gain in every if abs(gain.gain) <= reach for end in gain]
    room = (max(ends) - min(ends)) / 12 or 0.01
    return min(ends) - room, max(ends) + room


def _ticks(low: float, high: float) -> list[float]:
    """Return up to four round values between these two.

    >>> _ticks(-0.012, 0.035)
    [0.0, 0.02]
    """
    power = 10 ** math.floor(math.log10((high - low) / 3.5))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= (high - low) / 3.5)
    return [round(k * step, 12) for k in range(math.ceil(low / step), math.floor(high / step) + 1)]

"""A review as one HTML page for a colleague. It has no script, and needs no network."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from html import escape
from typing import NamedTuple
from xml.etree.ElementTree import Element

from dagviz.analysis.flags import verdict_flags
from dagviz.drawing.calls.data import identity
from dagviz.drawing.calls.markup import html, markup
from dagviz.drawing.calls.rows import column_headings, flag_marks, row_cells, term_name
from dagviz.formats.output.gaf_details import Submission
from dagviz.model.errors import plural
from dagviz.model.verdicts import UNDECIDED, Verdict
from dagviz.story.call_list import CallList, Entry
from dagviz.web.files import sources

ORDER = ("accepted", "unsure", "rejected", UNDECIDED)
STYLES = ("colours.css", "base.css", "calls/calls.css", "calls/report.css")


class Review(NamedTuple):
    """One target's."""

    target: str
    calls: CallList | None  # if it has scores
    verdicts: Sequence[Verdict]
    notes: Mapping[str, str]  # on the verdicts, by their calls
    page: str | None = None  # the target's public one


def review_page(title: str, facts: Mapping[str, str], reviews: Iterable[Review], given: Submission) -> Iterator[bytes]:
    """Yield the page in pieces."""
    yield f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Review of {escape(title)}</title>
<style>{"".join(sources()[name] for name in STYLES)}</style>
<body class="picture calls">
<h1>Review of {escape(title)}</h1>
<dl>{"".join(f"<dt>{escape(name)}<dd>{escape(text)}" for name, text in facts.items() if text)}</dl>
""".encode(errors="replace")
    for review in reviews:
        yield markup(_section(review, given)).encode(errors="replace")


def _section(review: Review, given: Submission) -> Element:
    target, calls, verdicts, notes, page = review
    name = html("a", "", target, href=page, rel="noreferrer") if page else target
    heading = html("h2", "", name, calls and html("span", "id", f" {identity(calls, given)}"))
    entries = {each.call.term: each for each in calls.entries(verdicts)} if calls else {}
    flags = verdict_flags(verdicts, calls.known, calls.ontology, calls.newest) if calls else {}
    judged = html("ul")
    for each in sorted(verdicts, key=lambda each: ORDER.index(each.verdict)):
        if calls:
            cells = row_cells(entries.pop(each.call), calls, in_full=True)
        else:
            cells = [html("div", "what", *term_name(each.call, each.name if each.term == each.call else ""))]
        source = calls and len(calls.predictors) > 1 and each.source and f"Suggested by {each.source}. "
        judged.append(_judged(each, cells, [*flag_marks(flags.get(each.call, ())), source, notes.get(each.call)]))
    header = html("header", "line", heading, calls and column_headings(calls.predictors))
    return html("section", "", header, judged, *(_without_verdicts(entries.values(), calls) if calls else ()))


def _judged(verdict: Verdict, cells: Sequence[Element], notes: Sequence[object]) -> Element:
    word = "not reviewed" if verdict.verdict == UNDECIDED else verdict.verdict
    more = html("div", "more", verdict.comment and html("q", "", verdict.comment), html("p", "said", *notes))
    if verdict.term != verdict.call:
        more.insert(0, html("p", "what", "Accepted in its place:", *term_name(verdict.term, verdict.name)))
        word = "swapped"
    return html("li", "call", html("b", "verdicts", word), *cells, more, data_verdict=verdict.verdict)


def _without_verdicts(entries: Collection[Entry], calls: CallList) -> Iterator[Element]:
    standing = [each for each in entries if each.group == "calls"]
    if rows := [html("li", "call", *row_cells(each, calls, in_full=True)) for each in standing if not each.call.known]:
        summary = html("summary", "", f"{plural(len(rows), 'call')} without a verdict")
        yield html("details", "", summary, html("ul", "", *rows))
    for words, some in (
        ("Also called, and already known", [each for each in standing if each.call.known]),
        ("Removed by correction", [each for each in entries if each.group == "removed"]),
    ):
        if some:
            yield html("p", "said", f"{words}: {'; '.join(each.call.name or each.call.term for each in some)}.")

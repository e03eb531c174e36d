"""A review as one HTML page for a colleague. It has no script, and needs no network."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from typing import NamedTuple

from dagviz.analysis.flags import verdict_flags
from dagviz.drawing.calls.data import Json, identity, row_data, term_page
from dagviz.formats.output.gaf_details import Submission
from dagviz.model.errors import plural
from dagviz.model.verdicts import UNDECIDED, Verdict
from dagviz.story.call_list import CallList
from dagviz.web.files import sources

ORDER = ("accepted", "unsure", "rejected", UNDECIDED)
CHANGES = {"gained": "Called only after correction.", "lost": "Called only before correction."}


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
<style>{sources()["colours.css"]}{sources()["calls/report.css"]}</style>
<body class="picture">
<h1>Review of {escape(title)}</h1>
<dl>{"".join(f"<dt>{escape(name)}<dd>{escape(text)}" for name, text in facts.items() if text)}</dl>
""".encode(errors="replace")
    for review in reviews:
        yield _section(review, given).encode(errors="replace")


def _link(words: str, page: str | None) -> str:
    return f'<a href="{escape(page)}" rel="noreferrer">{escape(words)}</a>' if page else escape(words)


def _section(review: Review, given: Submission) -> str:
    target, calls, verdicts, notes, page = review
    by_call, predictors = {each.call: each for each in verdicts}, calls.predictors if calls else []
    rows = {each.call.term: row_data(each, calls) for each in calls.entries(verdicts)} if calls else {}
    flags = verdict_flags(verdicts, calls.known, calls.ontology, calls.newest) if calls else {}
    judged = sorted(by_call, key=lambda term: ORDER.index(by_call[term].verdict))
    rest = [row for term, row in rows.items() if term not in by_call]
    waiting = [row["term"] for row in rest if row["group"] == "calls" and not row["known"]]
    names = "".join(f'<th colspan="2">{escape(name) if len(predictors) > 1 else "Score"}' for name in predictors)

    def table(terms: Sequence[str]) -> str:
        lines = (_row(rows.get(x), by_call.get(x), [*flags.get(x, ()), notes.get(x, "")]) for x in terms)
        return (
            f'<table><tr><th rowspan="2">Verdict<th rowspan="2">Term{names}<th rowspan="2">Comment, reason and flags\n'
            f"<tr>{'<th>flat<th>corrected' * len(predictors)}\n{''.join(lines)}</table>\n"
        )

    folded = f"<details><summary>{plural(len(waiting), 'call')} without a verdict</summary>{table(waiting)}</details>"
    unlisted = {
        "Also called, and already known": [row["name"] for row in rest if row["group"] == "calls" and row["known"]],
        "Removed by correction": [row["name"] for row in rest if row["group"] == "removed"],
    }
    heading = f"<h2>{_link(target, page)} <small>{escape(identity(calls, given) if calls else '')}</small></h2>\n"
    ending = (f"<p><small>{words}: {escape('; '.join(x))}.</small></p>\n" for words, x in unlisted.items() if x)
    return "".join([heading, table(judged), folded if waiting else "", *ending])


def _row(row: Json | None, verdict: Verdict | None, notes: Sequence[str]) -> str:
    if row is None:
        assert verdict
        row = {"term": verdict.call, "name": verdict.name if verdict.term == verdict.call else "", "scores": []}
    word = verdict.verdict if verdict and verdict.verdict != UNDECIDED else "not reviewed"
    term = f"<b>{escape(row['name'])}</b> <small>{_link(row['term'], term_page(row['term']))}</small>"
    scores = "".join(
        f"<td>{x['texts'][0]}<td>{'<b>' * x['agrees']}{x['texts'][1]}{'</b>' * x['agrees']}"
        if x["texts"]
        else f'<td colspan="2"><small>{"calls a term below" if x["agrees"] else "no score"}</small>'
        for x in row["scores"]
    )
    lines = [
        f"Suggested by {verdict.source}." if verdict and verdict.source and len(row["scores"]) > 1 else "",
        CHANGES.get(row.get("change", ""), ""),
        *(x["reason"] for x in row["scores"]),
        f"Known: {'; '.join(row['evidence'])}".rstrip(": ") if row.get("known") else "",
        *(x["text"] for x in row.get("flags", ())),
    ]
    if verdict and verdict.term != verdict.call:
        swapped = f"<b>{escape(verdict.name)}</b> <small>{_link(verdict.term, term_page(verdict.term))}</small>"
        term = f"{swapped}<br>in the place of {term}{', whose scores these are' * bool(scores)}"
        lines = [f"{verdict.call}: {line}" for line in lines if line]
    comment = f"<q>{escape(verdict.comment)}</q>" if verdict and verdict.comment else ""
    said = comment + "".join(f"<div><small>{escape(line)}</small></div>" for line in (*lines, *notes) if line)
    return f'<tr><td class="{word.split()[0]}">{word}<td>{term}{scores}<td>{said}\n'

"""A review as one HTML page for a colleague. It has no script, and needs no network."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape

from dagviz.analysis.flags import verdict_flags
from dagviz.drawing.calls.data import identity, row_data
from dagviz.formats.output.gaf_details import Submission
from dagviz.model.verdicts import UNDECIDED, Verdict
from dagviz.story.call_list import CallList, Entry
from dagviz.story.wording import number
from dagviz.web.files import sources

HEADINGS = ("Verdict", "Term", "Score before → after correction", "Comment, reason and flags")


def review_page(
    title: str,
    facts: Mapping[str, str],
    reviews: Iterable[tuple[str, CallList | None, Sequence[Verdict], Mapping[str, str]]],
    given: Submission,
) -> Iterator[bytes]:
    """Yield the page in pieces.

    Each review is a target, its calls if it has scores, its verdicts, and notes on those by their call.
    """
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
        yield _section(*review, given).encode(errors="replace")


def _section(
    target: str, calls: CallList | None, verdicts: Sequence[Verdict], notes: Mapping[str, str], given: Submission
) -> str:
    by_call = {each.call: each for each in verdicts}
    entries = {each.call.term: each for each in calls.entries(verdicts)} if calls else {}
    flags = verdict_flags(verdicts, calls.known, calls.ontology, calls.newest) if calls else {}
    judged = sorted(
        by_call, key=lambda term: ("accepted", "unsure", "rejected", UNDECIDED).index(by_call[term].verdict)
    )
    waiting = [term for term, entry in entries.items() if entry.group == "open" and term not in by_call]
    cutoff = calls.traces[0].cutoff if calls else 0
    rows = [
        _row(entries.get(term), by_call.get(term), cutoff, [*flags.get(term, ()), notes.get(term, "")])
        for term in (*judged, *waiting)
    ]
    known = [each.call.name or term for term, each in entries.items() if each.group == "known" and term not in by_call]
    return (
        f"<h2>{escape(target)} <small>{escape(identity(calls, given) if calls else '')}</small></h2>\n"
        f"<table><tr>{''.join(f'<th>{each}' for each in HEADINGS)}\n{''.join(rows)}</table>\n"
        + (f"<p><small>Also called, and already known: {escape('; '.join(known))}.</small></p>\n" if known else "")
    )


def _row(entry: Entry | None, verdict: Verdict | None, cutoff: float, notes: Sequence[str]) -> str:
    if entry:
        row = row_data(entry, cutoff)
    else:
        assert verdict
        name, scores = (
            verdict.name if verdict.term == verdict.call else "",
            [number(verdict.score)] if verdict.score else [],
        )
        row = {"term": verdict.call, "name": name, "scores": scores, "flags": []}
    word = verdict.verdict if verdict and verdict.verdict != UNDECIDED else "not reviewed"
    term = f"<b>{escape(row['name'])}</b> <small>{escape(row['term'])}</small>"
    scores = [" → ".join(row["scores"]) or "no score", *(f"{x}: {y}" for x, y in row.get("others", {}).items())]
    change = {"gained": "Called only after correction.", "lost": "Called only before correction."}
    known = f"Known: {'; '.join(row['evidence'])}".rstrip(": ") if row.get("known") else ""
    lines = [
        change.get(row.get("change", ""), ""),
        row.get("reason"),
        known,
        *(x["text"] for x in row["flags"]),
    ]
    if verdict and verdict.term != verdict.call:
        term = f"<b>{escape(verdict.name)}</b> <small>{escape(verdict.term)}</small><br>in the place of {term}"
        scores[0] = f"{verdict.call}: {scores[0]}"
        lines = [f"{verdict.call}: {line}" for line in lines if line]
    comment = f"<q>{escape(verdict.comment)}</q>" if verdict and verdict.comment else ""
    said = comment + "".join(f"<div><small>{escape(line)}</small></div>" for line in (*lines, *notes) if line)
    return f'<tr><td class="{word.split()[0]}">{word}<td>{term}<td>{"<br>".join(map(escape, scores))}<td>{said}\n'

"""What a row says of its term, as HTML. The list in the app and the exported review both show it."""

import math
import re
from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element

from dagviz.analysis.flags import CONTRADICTS, OBSOLETE, REDUNDANT
from dagviz.drawing.calls.markup import html
from dagviz.methods.wording import number
from dagviz.story.call_list import CallList, Entry

TERM_PAGES = {"GO": "https://amigo.geneontology.org/amigo/term/", "HP": "https://hpo.jax.org/browse/term/"}
CHANGES = {"gained": "Called only after correction. ", "lost": "Called only before correction. "}
AGREED = "Every predictor that scores this target, in this aspect, calls the term or one below it"
EVIDENCE_SHOWN = 2


def row_cells(entry: Entry, calls: CallList, in_full: bool = False) -> list[Element]:
    """Return the term, its scores, and why they moved.

    Unless the row is `in_full`, it gives a reason only if correction has changed the call. Tooltips have the rest.
    """
    call, reasons = entry.call, calls.reasons(entry.call.term)
    mild = [flag for flag in call.flags if flag.startswith(REDUNDANT) and not in_full]
    definition = " ".join([*(f"It {flag}." for flag in mild), entry.definition])
    agreement = "agreed" if entry.agreeing.all() else f"{entry.agreeing.sum()} agree"
    what = html(
        "div",
        "what",
        *term_name(call.term, call.name),
        entry.is_agreed and html("span", "agreed", agreement, title=AGREED),
        call.known and _known(entry.evidence, len(entry.evidence) if in_full else EVIDENCE_SHOWN),
        *flag_marks(flag for flag in call.flags if flag not in mild),
        definition and not in_full and html("span", "definition", definition, title=definition),
    )
    scores = html("div", "scores", *(_scores(entry, calls, k, reason) for k, reason in enumerate(reasons)))
    change = html("strong", call.change, CHANGES[call.change]) if call.change in CHANGES else None
    decisive = reasons[entry.predictors[0]] if call.change in CHANGES else ""
    return [what, scores, html("div", "why", change, " ".join(reasons).strip() if in_full else decisive)]


def column_headings(predictors: Sequence[str]) -> Element:
    flat = html("span", "", "flat", title="The predictor’s own score, before correction")
    corrected = html("span", "", "corrected", title="It is bold if the predictor calls this term or one below it")
    names = (len(predictors) > 1 and html("b", "", name, title=name) for name in predictors)
    return html("div", "scores", *(html("div", "", name, flat, corrected) for name in names))


def term_name(term: str, name: str) -> list[Element]:
    """The id of a GO or HPO term links to its public page."""
    label = html("b", "name", name or term)
    if id := re.fullmatch(r"(GO|HP):[0-9]{7}", term):
        return [label, html("a", "id", term, href=TERM_PAGES[id[1]] + term, target="_blank", rel="noreferrer")]
    return [label, html("span", "id", name not in ("", term) and term)]


def flag_marks(flags: Iterable[str]) -> list[Element]:
    def kind(flag: str) -> str:
        return "bad" if flag.startswith((OBSOLETE, CONTRADICTS)) else "mild" if flag.startswith(REDUNDANT) else "warn"

    return [html("span", f"flag {kind(flag)}", flag) for flag in flags]


def _known(evidence: Sequence[str], count: int) -> Element:
    more = len(evidence) > count and f", and {len(evidence) - count} more"
    title = "\n".join(evidence) or "The known annotations hold this term"
    return html("span", "known", "★ known", evidence and f": {', '.join(evidence[:count])}", more, title=title)


def _scores(entry: Entry, calls: CallList, k: int, reason: str) -> Element:
    (flat, corrected), cutoff, agrees = entry.scores[k], calls.predictions.cutoffs[k], entry.agreeing[k]
    if math.isnan(flat):
        words = "calls a term below" if agrees else "no score"
        cells = [html("i", "", words)]
    else:
        before, after = number(flat, corrected, cutoff), number(corrected, flat, cutoff)
        words = f"flat {before}, corrected {after}"
        cells = [html("span", "", before), html("span", "", after)]
    label = f"{calls.predictors[k]}: {words}" if len(calls.predictors) > 1 else words
    return html("div", "agrees" if agrees else "", *cells, role="img", aria_label=label, title=f"{label}. {reason}")

"""One target's calls as the JSON that the list shows. calls/types.d.ts describes it, as `Listing`."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from dagviz.drawing.calls.markup import markup
from dagviz.drawing.calls.rows import column_headings, row_cells
from dagviz.formats.output.gaf_details import ACCESSION, UNIPROT, Submission, product_of
from dagviz.model.verdicts import Verdict
from dagviz.story.call_list import CallList, Entry
from dagviz.story.predictions import CORRECTED

Json = dict[str, Any]
SLIM = "goslim_agr"


def list_data(calls: CallList, verdicts: Iterable[Verdict], sources: Sequence[str], cell: str | None) -> Json:
    """`sources` are the predictors as a verdict names them, and `cell` is the link's parameter."""
    entries = calls.entries(verdicts)
    cell_name, inside = _cell(calls, cell, entries) if cell else ("", set())
    return {
        "identity": identity(calls, Submission()),
        "headings": markup(column_headings(calls.predictors)),
        "onlyAgreed": calls.only_agreed,
        "rows": [_row_data(x, calls, sources) | {"isInCell": not cell_name or x.call.term in inside} for x in entries],
        "cell": cell_name,
        "lowerCutoff": calls.lower_cutoff(),
    }


def identity(calls: CallList, given: Submission) -> str:
    """Return the target's other names, as far as the annotations or its own name give them."""
    product = product_of(calls.target, calls.known.statements if calls.known else [], given)
    return ", ".join(dict.fromkeys(x for x in (product.symbol, product.name, product.id) if x not in calls.target))


def uniprot_page(calls: CallList, given: Submission, targets: Sequence[str]) -> str | None:
    """Some gene symbols, such as P2RY12, look like accessions. So a bare one counts only among others like it."""
    statements, some = calls.known.statements if calls.known else [], targets[:100]
    is_among_accessions = 2 * sum(bool(re.search(ACCESSION, name)) for name in some) >= len(some)
    for name in calls.names:
        product = product_of(name, statements, given)
        is_sure = is_among_accessions or product.id != name
        if product.database == UNIPROT and re.fullmatch(ACCESSION, product.id) and is_sure:
            return f"https://www.uniprot.org/uniprotkb/{product.id}"
    return None


def _row_data(entry: Entry, calls: CallList, sources: Sequence[str]) -> Json:
    call, theme, gathered = entry.call, entry.theme, None
    if theme and len(theme.calls) > 1:
        name = "" if theme.ancestor is None else calls.ontology.labels[theme.ancestor]
        gathered = {"key": f"theme of {theme.calls[0]}", "name": name}
    return {
        **{name: getattr(call, name) for name in ("term", "aspect", "change", "known")},
        "name": call.name or call.term,
        "group": entry.group,
        "theme": gathered,
        "corrected": None if math.isnan(call.corrected) else call.corrected,
        "highest": np.nan_to_num(entry.scores[:, CORRECTED], nan=-1).max(),
        "source": "; ".join([sources[k] for k in entry.predictors] if len(sources) > 1 else sources),
        "markup": markup(*row_cells(entry, calls)),
    }


def _cell(calls: CallList, cell: str, entries: Sequence[Entry]) -> tuple[str, set[str]]:
    """Return the name of the part of the list that a link asks for, and the terms in it.

    That part is an aspect, what lies at or below a term, or "other" and an aspect: what lies below no broad term.
    """
    ontology, position, aspect = calls.ontology, calls.ontology.index.position, cell.removeprefix("other ")
    if cell in calls.aspects:
        return cell.replace("_", " "), {each.call.term for each in entries if each.call.aspect == cell}
    above = {each.call: calls.finder.above(position[each.call.term]) for each in entries if each.call.term in ontology}
    if cell in ontology:
        return ontology.labels[position[cell]], {call.term for call in above if position[cell] in above[call]}
    slim = {position[term] for term in calls.newest.subsets.get(SLIM, ()) if term in ontology}
    broad = slim or set(np.flatnonzero(ontology.level == 1).tolist())
    others = {call.term for call in above if call.aspect == aspect and not above[call] & broad}
    return ("other", others) if aspect in calls.aspects else ("", set())

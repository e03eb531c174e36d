"""One target's calls as the JSON that the list and the ribbon show. web/types.d.ts describes it, as `Listing`."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from dagviz.analysis.flags import CONTRADICTS, OBSOLETE, REDUNDANT
from dagviz.analysis.ribbon import ribbon_finder
from dagviz.formats.output.gaf_details import Submission, product_of
from dagviz.model.verdicts import Verdict
from dagviz.story.call_list import CallList, Entry
from dagviz.story.reasons import UNCHANGED
from dagviz.story.wording import number

Json = dict[str, Any]
MOST_CELLS = 70  # past this, only cells with a call are shown
STAGES = {"before": ("flat", ("kept", "lost")), "after": ("corrected", ("kept", "gained"))}
BINS = 50


def list_data(calls: CallList, ribbon: Sequence[int], verdicts: Iterable[Verdict]) -> Json:
    ontology, rows, held = calls.ontology, [], dict[str, list[Entry]]()
    ribbon_above = ribbon_finder(ontology, ribbon)
    for entry in calls.entries(verdicts):
        term, aspect = ontology.index.position.get(entry.call.term), entry.call.aspect
        above = [] if term is None else ribbon_above(term)
        cells = [aspect, *([ontology.ids[each] for each in above] or [f"other {aspect}"])]
        rows.append(row_data(entry, calls.traces[0].cutoff) | {"cells": cells})
        for cell in cells if entry.group in ("open", "known") else ():
            held.setdefault(cell, []).append(entry)
    return {
        "identity": identity(calls, Submission()),
        "rows": rows,
        "ribbon": _ribbon(calls, ribbon, held) if held else [],
        "lowerCutoff": calls.lower_cutoff,
    }


def identity(calls: CallList, given: Submission) -> str:
    """Return the target's other names, as far as the annotations or its own name give them."""
    product = product_of(calls.target, calls.known.statements if calls.known else [], given)
    return ", ".join(dict.fromkeys(x for x in (product.symbol, product.name, product.id) if x not in calls.target))


def row_data(entry: Entry, cutoff: float) -> Json:
    call, is_scored = entry.call, not math.isnan(entry.call.corrected)
    texts = (number(call.flat, call.corrected, cutoff), number(call.corrected, call.flat, cutoff)) if is_scored else ()
    return {
        **{name: getattr(call, name) for name in ("term", "aspect", "change", "known")},
        **{name: getattr(entry, name) for name in ("group", "definition", "evidence", "others")},
        "name": call.name or call.term,
        "corrected": call.corrected if is_scored else None,
        "scores": list(dict.fromkeys(texts)),
        "reason": "" if call.reason.startswith(UNCHANGED) else call.reason,
        "flags": flags_data(call.flags),
    }


def flags_data(flags: Iterable[str]) -> list[Json]:
    def kind(flag: str) -> str:
        return "bad" if flag.startswith((OBSOLETE, CONTRADICTS)) else "mild" if flag.startswith(REDUNDANT) else "warn"

    return [{"kind": kind(flag), "text": flag} for flag in flags]


def distribution_data(calls: CallList) -> Json:
    scores = np.concatenate([trace.final[trace.graph.scored] for trace in calls.traces])
    return {"scores": np.histogram(scores, BINS, (0, 1))[0].tolist(), "calls": calls.counts.tolist()}


def _ribbon(calls: CallList, ribbon: Sequence[int], held: Mapping[str, list[Entry]]) -> list[Json]:
    """For each aspect, its cells. A cell counts the calls at or below its term, and has the best of their scores."""
    ontology, groups = calls.ontology, []
    terms = ribbon if len(ribbon) <= MOST_CELLS else [term for term in ribbon if ontology.ids[term] in held]
    for aspect in calls.aspects:
        names = {ontology.ids[k]: ontology.labels[k] for k in terms if ontology.dag_names[ontology.dag[k]] == aspect}
        if ontology.is_go or f"other {aspect}" in held:
            names[f"other {aspect}"] = "other"
        groups.append({"aspect": aspect, "cells": [_cell(cell, name, held) for cell, name in names.items()]})
    return [group for group in groups if group["cells"]]


def _cell(cell: str, name: str, held: Mapping[str, list[Entry]]) -> Json:
    stages = {
        stage: [getattr(call, score) for call, *_ in held.get(cell, ()) if call.change in changes]
        for stage, (score, changes) in STAGES.items()
    }
    short = re.sub("^Abnormality of (the )?", "", name)  # or the HPO's labels would all start alike
    return {"id": cell, "name": name, "short": short} | {
        stage: {"calls": len(found), "best": max(found, default=0)} for stage, found in stages.items()
    }

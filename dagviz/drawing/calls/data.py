"""One target's calls as the JSON that the list and the ribbon show. web/types.d.ts describes it, as `Listing`."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from dagviz.analysis.flags import OBSOLETE, REDUNDANT, successors, term_flags
from dagviz.analysis.ribbon import lineage
from dagviz.model.ontology import Ontology
from dagviz.model.verdicts import Verdict
from dagviz.story.calls import Call, Known, described, listed
from dagviz.story.trace import Trace
from dagviz.story.wording import number

Json = dict[str, Any]
MOST_CELLS = 70  # past this, only cells with a call are shown
STAGES = {"before": ("flat", ("kept", "lost")), "after": ("corrected", ("kept", "gained"))}


def list_data(
    traces: Sequence[Trace], ribbon: Sequence[int], known: Known | None, newest: Ontology, others: Sequence[Verdict]
) -> Json:
    """`others` are verdicts on terms that are not listed now. Each gets a row too, so that none is ever hidden."""
    ontology, slim = traces[0].case.ontology, set(ribbon)
    rows: list[Json] = []
    swaps: dict[str, Json] = {}
    for trace in traces:
        nodes, judged = listed([trace]), [trace.case.nodes[v.call] for v in others if v.call in trace.case.nodes]
        for k, node in enumerate([*nodes, *judged]):
            call = described(trace, node, trace.case.target, known, newest)
            line = lineage(ontology, int(trace.graph.terms[node])).tolist()
            ancestors = [ontology.ids[term] for term in line[1:] if ontology.level[term] > 0]
            swaps |= {term: _ancestor(trace, term, newest) for term in ancestors if term not in swaps}
            cells = [ontology.ids[term] for term in line if term in slim] or [f"other {call.aspect}"]
            place = {"listed": k < len(nodes), "cells": [call.aspect, *cells], "ancestors": ancestors}
            rows.append(_row(call, trace.cutoff) | _successors(call.term, newest) | place)
    shown = {row["term"] for row in rows}
    rows += [_unscored(each, newest) for each in others if each.call not in shown]
    calls = [row for row in rows if row["listed"]]
    return {"rows": rows, "ancestors": swaps, "ribbon": _ribbon(ontology, ribbon, calls)}


def _row(call: Call, cutoff: float) -> Json:
    texts = number(call.flat, call.corrected, cutoff), number(call.corrected, call.flat, cutoff)
    return call._asdict() | {
        "name": call.name or call.term,
        "scores": list(dict.fromkeys(texts)),
        "flags": _flags(call.flags),
    }


def _flags(flags: Sequence[str]) -> list[Json]:
    return [
        {"kind": "bad" if flag.startswith(OBSOLETE) else "mild" if flag.startswith(REDUNDANT) else "warn", "text": flag}
        for flag in flags
    ]


def _unscored(verdict: Verdict, newest: Ontology) -> Json:
    term, aspect = verdict.call, verdict.aspect
    about = {"term": term, "name": verdict.name if verdict.term == term else term, "aspect": aspect, "corrected": None}
    said = {"scores": [], "flags": _flags(term_flags(term, newest)), "reason": "It has no score in this data."}
    return about | said | _successors(term, newest) | {"listed": False, "cells": [aspect], "ancestors": []}


def _ancestor(trace: Trace, term: str, newest: Ontology) -> Json:
    node = trace.case.nodes[term]
    score = number(trace.final[node], trace.cutoff) if trace.graph.scored[node] else "no score"
    flags = term_flags(term, newest)
    about = {"term": term, "name": trace.case.names[node], "aspect": trace.case.aspect, "flags": _flags(flags)}
    return about | {"note": ", ".join([score, *(flag.partition(",")[0] for flag in flags)])}


def _successors(term: str, newest: Ontology) -> Json:
    terms, replaces = successors(term, newest)
    note = "replaces it" if replaces else "suggested in its place"
    named = ((newest.ids[k], newest.labels[k], newest.dag_names[newest.dag[k]]) for k in terms)
    return {"successors": [{"term": id_, "name": name, "aspect": aspect, "note": note} for id_, name, aspect in named]}


def _ribbon(ontology: Ontology, ribbon: Sequence[int], calls: Sequence[Json]) -> list[Json]:
    """For each aspect, its cells. A cell counts the calls at or below its term, and has the best of their scores."""
    held: dict[str, list[Json]] = {}
    for call in calls:
        for cell in call["cells"]:
            held.setdefault(cell, []).append(call)
    terms = ribbon if len(ribbon) <= MOST_CELLS else [term for term in ribbon if ontology.ids[term] in held]
    groups = []
    for dag, aspect in enumerate(ontology.dag_names):
        names = {ontology.ids[term]: ontology.labels[term] for term in terms if ontology.dag[term] == dag}
        if ontology.is_go or f"other {aspect}" in held:
            names[f"other {aspect}"] = "other"
        cells = [_cell(cell, name, held) for cell, name in names.items()]
        groups.append({"aspect": aspect, "cells": cells})
    return [group for group in groups if group["cells"]]


def _cell(cell: str, name: str, held: Mapping[str, list[Json]]) -> Json:
    stages = {
        stage: [call[score] for call in held.get(cell, ()) if call["change"] in changes]
        for stage, (score, changes) in STAGES.items()
    }
    short = re.sub("^Abnormality of (the )?", "", name)  # or the HPO's labels would all start alike
    return {"id": cell, "name": name, "short": short} | {
        stage: {"calls": len(found), "best": max(found, default=0)} for stage, found in stages.items()
    }

"""One target's list for a curator: its calls, the known terms that it missed, and any other term with a verdict."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dagviz.analysis.calls import is_called, specific_range
from dagviz.analysis.flags import flags_of
from dagviz.analysis.known import Known
from dagviz.model.arrays import Indices
from dagviz.model.ontology import Ontology
from dagviz.model.verdicts import Verdict
from dagviz.story.calls import Call, described, listed
from dagviz.story.trace import Trace
from dagviz.story.wording import number

CUTOFFS = np.arange(101) / 100
FEWEST_BELOW, MOST_BELOW = 10, 25  # terms that are shown when nothing reaches the cut-off


class Entry(NamedTuple):
    call: Call  # its scores are NaN if the term has none
    group: str  # "open" and "known" are calls; the others are "below", "missed" and "judged"
    definition: str
    evidence: list[str]
    others: Mapping[str, str]  # each other predictor's corrected score, as text


@dataclass(frozen=True)
class CallList:
    target: str
    traces: Sequence[Trace]  # one for each aspect in which the target has scores
    aspects: Sequence[str]  # those in which some target has scores
    known: Known | None
    newest: Ontology
    other_predictors: Mapping[str, Sequence[Trace]]

    @property
    def ontology(self) -> Ontology:
        return self.traces[0].case.ontology

    @cached_property
    def calls(self) -> list[Entry]:
        """The calls, with the highest score first."""
        calls = [
            described(each, node, self.target, self.known, self.newest)
            for each in self.traces
            for node in listed([each])
        ]
        return [self._entry(call, "open" if needs_decision(call) else "known") for call in _highest_first(calls)]

    @cached_property
    def counts(self) -> Indices:
        """How many calls are listed at each of CUTOFFS."""
        counts, cutoffs = np.zeros(len(CUTOFFS), np.int32), CUTOFFS[:, np.newaxis, np.newaxis]
        for trace in self.traces:
            below, own = specific_range(np.stack([trace.flat, trace.final]), trace.graph)
            counts += (is_called(own - cutoffs, 0) & ~is_called(below - cutoffs, 0)).any(axis=1).sum(axis=1)
        return counts

    @cached_property
    def lower_cutoff(self) -> float | None:
        """If nothing is called, the highest cut-off that gives a list worth reading."""
        if self.calls or not (most := self.counts[1:].max()):
            return None
        return float(CUTOFFS[np.flatnonzero(self.counts >= min(most, FEWEST_BELOW))[-1]])

    def entries(self, verdicts: Iterable[Verdict]) -> list[Entry]:
        """Return the list's rows.

        Each verdict has one, even if its term is no longer a call, so that none is ever hidden.
        """
        found = {entry.call.term: entry for entry in (*self._missed(), *self._below(), *self.calls)}
        for each in verdicts:
            if each.call not in found:
                name = each.name if each.term == each.call else ""
                found[each.call] = self._entry(self._call(each.call, name, each.aspect), "judged")
        order = {entry.call.term: k for k, entry in enumerate((*self.calls, *self._below()))}
        return sorted(found.values(), key=lambda entry: order.get(entry.call.term, len(order)))

    def _below(self) -> list[Entry]:
        if (cutoff := self.lower_cutoff) is None:
            return []
        terms = [each.case.ids[node] for each in self.traces for node in listed([replace(each, cutoff=cutoff)])]
        return [self._entry(call, "below") for call in _highest_first(map(self._call, terms))[:MOST_BELOW]]

    def _missed(self) -> list[Entry]:
        ontology, cutoff = self.ontology, self.traces[0].cutoff
        specific = [term for term, below in (self.known.terms if self.known else {}).items() if term == below]
        calls = [self._call(ontology.ids[term]) for term in specific if ontology.level[term] > 0]
        missed = [
            call for call in calls if call.aspect in self.aspects and not is_called(np.array(call.corrected), cutoff)
        ]
        return [self._entry(call, "missed") for call in _highest_first(missed)]

    def _call(self, term: str, name: str = "", aspect: str = "") -> Call:
        for trace in self.traces:
            if term in trace.case.nodes:
                return described(trace, trace.case.nodes[term], self.target, self.known, self.newest)
        for ontology in (each for each in (self.newest, self.ontology) if term in each):
            k = ontology.index.position[term]
            name, aspect = ontology.names[k], ontology.dag_names[ontology.dag[k]]
        is_known = self.ontology.index.position.get(term) in self.known.terms if self.known else None
        flags = tuple(flags_of(term, self.known, self.newest))
        return Call(self.target, aspect, term, name, np.nan, np.nan, "", is_known, flags, "")

    def _entry(self, call: Call, group: str) -> Entry:
        term, homes = call.term, (each for each in (self.ontology, self.newest) if call.term in each)
        definition = next(filter(None, (each.terms[each.index.position[term]].definition for each in homes)), "")
        evidence = self.known.evidence_for(self.ontology.index.position[term]) if self.known and call.known else []
        others = {name: _score_in(traces, term) for name, traces in self.other_predictors.items()}
        return Entry(call, group, definition, evidence, others)


def needs_decision(call: Call) -> bool:
    """Return whether a call is worth a curator's time.

    One that is known, and that correction has left alone, is not.
    """
    return not (call.known and call.change == "kept")


def _highest_first(calls: Iterable[Call]) -> list[Call]:
    return sorted(calls, key=lambda call: -np.nan_to_num(max(call.flat, call.corrected), nan=-1))


def _score_in(traces: Sequence[Trace], term: str) -> str:
    for trace in traces:
        if (node := trace.case.nodes.get(term)) is not None and trace.graph.scored[node]:
            return number(trace.final[node], trace.cutoff)
    return "no score"

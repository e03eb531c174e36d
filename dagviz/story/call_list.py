"""One target's list for a curator: its calls, the known terms that were missed, and any other term with a verdict."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dagviz.analysis.flags import flags_of, is_too_general
from dagviz.analysis.known import Known
from dagviz.analysis.themes import THEMES, Theme, ThemeFinder, importance
from dagviz.model.arrays import Flags, Floats
from dagviz.model.ontology import Ontology
from dagviz.model.scores import STRICT
from dagviz.model.verdicts import Verdict
from dagviz.story.calls import Call, described
from dagviz.story.predictions import CORRECTED, Predictions
from dagviz.story.reasons import reason

CUTOFFS = np.arange(1, 100) / 100
WORTH_READING = 10  # calls
FIRST_ASPECTS = {"molecular_function": 0, "biological_process": 1}  # what a protein does comes before where it is


class Entry(NamedTuple):
    call: Call  # its scores are those of the surest predictor, and NaN if none has the term
    group: str  # "calls" and "removed" are calls; the others are "missed" and "judged"
    theme: Theme | None
    definition: str
    evidence: list[str]
    predictors: list[int]  # the surest, and then the others that agree
    scores: Floats  # predictors × stages
    agreeing: Flags  # for each predictor; none agrees with a call that correction removed
    is_agreed: bool


@dataclass(frozen=True)
class CallList:
    names: Sequence[str]  # the target's, its usual one first
    predictors: Sequence[str]
    predictions: Predictions
    has_own_cutoff: Flags  # for each predictor
    only_agreed: bool
    aspects: Sequence[str]  # those in which some target has scores
    known: Known | None
    newest: Ontology
    finder: ThemeFinder

    @property
    def target(self) -> str:
        return self.names[0]

    @property
    def ontology(self) -> Ontology:
        return self.predictions.ontology

    @cached_property
    def standing(self) -> list[int]:
        """The terms that are calls after correction. The agreed come first, and among those the sure and specific."""
        predictions, ontology = self.predictions, self.ontology
        columns = np.flatnonzero(self._standing(predictions))
        agreeing = predictions.agreeing[:, columns].sum(axis=0).tolist()
        scores = np.mean(
            predictions.own[:, CORRECTED, columns], axis=0, where=predictions.called[:, CORRECTED, columns]
        ).tolist()
        keys = {
            term: (is_too_general(ontology.ids[term], self.newest), -count, -importance(score, ontology.level[term]))
            for term, count, score in zip(predictions.terms[columns].tolist(), agreeing, scores, strict=True)
        }
        return sorted(keys, key=keys.__getitem__)

    @cached_property
    def themes(self) -> list[Theme]:
        """By aspect. Agreed calls are gathered apart, so that none is folded away while doubtful ones show."""
        ontology, agreed = self.ontology, set(self.predictions.terms[self.predictions.agreed].tolist())
        agreed -= {term for term in self.standing if is_too_general(ontology.ids[term], self.newest)}
        themes = self.finder.themes([term for term in self.standing if term in agreed])
        themes += self.finder.themes([term for term in self.standing if term not in agreed], THEMES - len(themes))
        places = [FIRST_ASPECTS.get(name, len(FIRST_ASPECTS) + k) for k, name in enumerate(ontology.dag_names)]
        return sorted(themes, key=lambda theme: places[ontology.dag[theme.calls[0]]])

    @cached_property
    def to_review(self) -> list[str]:
        """The calls that are worth a curator's time. Those that are known, or that correction removed, are not."""
        return [self.ontology.ids[term] for term in self.standing if not (self.known and term in self.known.terms)]

    @cached_property
    def calls(self) -> list[Entry]:
        """The calls, theme by theme, and then those that correction removed."""
        predictions, ids = self.predictions, self.ontology.ids
        removed = predictions.terms[predictions.listed(self.only_agreed) & ~self._standing(predictions)]
        return [
            *(self._entry(ids[term], "calls", theme) for theme in self.themes for term in theme.calls),
            *sorted((self._entry(ids[term], "removed") for term in removed), key=lambda entry: -entry.call.flat),
        ]

    def lower_cutoff(self) -> float | None:
        """If nothing is called, return the highest cut-off that gives a list worth reading."""
        if self.calls:
            return None
        predictions, counts = self.predictions, {}
        for cutoff in CUTOFFS[predictions.cutoffs[~self.has_own_cutoff].max(initial=0) > CUTOFFS].tolist():
            lowered = replace(predictions, cutoffs=np.where(self.has_own_cutoff, predictions.cutoffs, cutoff))
            counts[cutoff] = min(self._standing(lowered).sum(), WORTH_READING)
        return max((x for x in counts if counts[x]), key=lambda cutoff: (counts[cutoff], cutoff), default=None)

    def reasons(self, term: str) -> list[str]:
        """Return for each predictor why correction moved its score for a term, or "" if it did not."""
        predictions, reasons = self.predictions, [""] * len(self.predictors)
        if (column := predictions.column(term)) is not None:
            for k in np.flatnonzero(np.ptp(predictions.own[..., column], axis=1) > STRICT).tolist():
                prefix = f"In {self.predictors[k]}: " if len(reasons) > 1 else ""
                reasons[k] = prefix + reason(predictions.traces[k], predictions.nodes.item(k, column))[0]
        return reasons

    def entries(self, verdicts: Iterable[Verdict]) -> list[Entry]:
        """Return the list's rows. Each verdict has one, even if its term is no longer a call."""
        predictions = {entry.call.term: entry for entry in self.calls}
        for entry in self._missed():
            predictions.setdefault(entry.call.term, entry)
        for each in (each for each in verdicts if each.call not in predictions):
            name = each.name if each.term == each.call else ""
            predictions[each.call] = self._entry(each.call, "judged", name=name, aspect=each.aspect)
        return list(predictions.values())

    def _standing(self, predictions: Predictions) -> Flags:
        return np.asarray(predictions.listed(self.only_agreed) & predictions.called[:, CORRECTED].any(axis=0))

    def _missed(self) -> list[Entry]:
        ontology, predictions = self.ontology, self.predictions
        called = set(
            predictions.terms[(predictions.called | predictions.called_below)[:, CORRECTED].any(axis=0)].tolist()
        )
        specific = (term for term, below in (self.known.terms if self.known else {}).items() if term == below)
        missed = (term for term in specific if term not in called and ontology.level[term] > 0)
        entries = (self._entry(ontology.ids[term], "missed") for term in missed)
        scored = (entry for entry in entries if entry.call.aspect in self.aspects)
        return sorted(scored, key=lambda entry: -np.nan_to_num(entry.call.corrected, nan=-1))

    def _entry(self, term: str, group: str, theme: Theme | None = None, name: str = "", aspect: str = "") -> Entry:
        predictions, count = self.predictions, len(self.predictors)
        homes = [(each, each.index.position[term]) for each in (self.ontology, self.newest) if term in each]
        if (column := predictions.column(term)) is None:
            for ontology, k in homes[:1]:
                name, aspect = ontology.names[k], ontology.dag_names[ontology.dag[k]]
            is_known = self.ontology.index.position.get(term) in self.known.terms if self.known else None
            flags = tuple(flags_of(term, self.known, self.newest))
            call = Call(self.target, aspect, term, name, np.nan, np.nan, "", is_known, flags, "")
            predictors, scores, agreeing = list[int](), np.full((count, 2), np.nan), np.zeros(count, np.bool_)
        else:
            columns, agreeing = np.array([column]), predictions.agreeing[:, column]
            surest, scores = predictions.surest(columns).item(), predictions.scores(columns)[0]
            call = described(
                predictions.traces[surest], predictions.nodes.item(surest, column), self.target, self.known, self.newest
            )
            predictors = list(dict.fromkeys([surest, *np.flatnonzero(agreeing).tolist()]))
        definition = next(filter(None, (ontology.terms[k].definition for ontology, k in homes)), "")
        evidence = self.known.evidence_for(self.ontology.index.position[term]) if self.known and call.known else []
        is_agreed = column is not None and bool(predictions.agreed[column]) and group != "removed"
        return Entry(
            call, group, theme, definition, evidence, predictors, scores, agreeing & (group != "removed"), is_agreed
        )

"""What a curator should know of a term before accepting it."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from dagviz.analysis.known import Known
from dagviz.methods.subgraph import Subgraph
from dagviz.model.draft import Obsolete
from dagviz.model.ontology import Ontology
from dagviz.model.verdicts import ACCEPTED, REJECTED, Verdict

NOT_FOR_ANNOTATION, TO_BE_OBSOLETE = "gocheck_do_not_annotate", "gocheck_obsoletion_candidate"  # GO's subsets
BINDING = ("GO:0005488", "GO:0005515")
OBSOLETE, DISCOURAGED, REDUNDANT, CONTRADICTS = "obsolete", "not for direct annotation", "adds nothing", "contradicts"


def successors(term: str, newest: Ontology) -> tuple[list[int], bool]:
    """The current terms that stand for an obsolete one, and whether they replace it or are only suggested."""
    if not newest.is_obsolete(term):
        return [], False
    if (replacement := newest.index.find(term).term) >= 0:
        return [replacement], True
    advice = newest.index.obsolete.get(newest.index.alternatives.get(term, term), Obsolete())
    found = (newest.index.find(each).term for each in (*advice.replaced_by, *advice.consider))
    return [each for each in dict.fromkeys(found) if each >= 0], False


def term_flags(term: str, newest: Ontology) -> list[str]:
    if newest.is_obsolete(term):
        terms, replaces = successors(term, newest)
        advice = (
            f", {'replaced by' if replaces else 'consider'} {_named(terms, newest)}"
            if terms
            else ", with no replacement"
        )
        return [OBSOLETE + advice]
    flags = []
    is_root = newest.is_go and term in newest and newest.level.item(newest.index.position[term]) == 0
    if is_root or term in newest.subsets.get(NOT_FOR_ANNOTATION, ()):
        flags.append(DISCOURAGED)
    if term in BINDING:
        flags.append("too vague for a prediction, since it names no binding partner")
    if term in newest.subsets.get(TO_BE_OBSOLETE, ()):
        flags.append("GO plans to make it obsolete")
    return flags


def is_too_general(term: str, newest: Ontology) -> bool:
    return term in BINDING or term in newest.subsets.get(NOT_FOR_ANNOTATION, ())


def flags_of(term: str, known: Known | None, newest: Ontology) -> list[str]:
    """Return the warnings for a term, from GO's rules and from one target's known annotations."""
    flags = term_flags(term, newest)
    if known and (k := known.ontology.index.position.get(term)) is not None:
        ontology, denied = known.ontology, known.denied and known.denied.intersection(_lineage(term, known.ontology))
        flags += [f"{CONTRADICTS} the NOT annotation to {ontology.cited(each)}" for each in sorted(denied)]
        if known.terms.get(k, k) != k:
            flags.append(f"{REDUNDANT}, as an ancestor of the known {ontology.cited(known.terms[k])}")
    return flags


def verdict_conflicts(verdicts: Sequence[Verdict], used: Ontology, newest: Ontology) -> defaultdict[str, list[str]]:
    """Return flags, by the verdicts' calls, wherever one target has an accepted term at or below a rejected one."""
    flags, rejected = defaultdict(list), {each.term: each for each in verdicts if each.verdict == REJECTED}
    for below in (each for each in verdicts if each.verdict == ACCEPTED and rejected):
        ontology = used if below.term in used else newest
        for above in filter(None, (rejected.get(ontology.ids[term]) for term in _lineage(below.term, ontology))):
            is_same = above.term == below.term
            rejected_one = "the same term" if is_same else f"its ancestor {above.name}"
            accepted_one = "the same term" if is_same else f"its descendant {below.name}"
            advice = "" if is_same else ". If this term is true but too broad, swap it or clear its verdict"
            flags[below.call].append(f"{CONTRADICTS} another verdict: you rejected {rejected_one}")
            flags[above.call].append(f"{CONTRADICTS} another verdict: you accepted {accepted_one}{advice}")
    return flags


def verdict_flags(
    verdicts: Sequence[Verdict], known: Known | None, used: Ontology, newest: Ontology
) -> defaultdict[str, list[str]]:
    """Return the conflicts, and the flags of each term that was accepted in the place of a call."""
    flags = verdict_conflicts(verdicts, used, newest)
    for each in (each for each in verdicts if each.term != each.call):
        flags[each.call] += flags_of(each.term, known, newest)
    return flags


def _lineage(term: str, ontology: Ontology) -> list[int]:
    """Return a term and its ancestors, or nothing if the ontology does not have it."""
    if term not in ontology:
        return []
    terms: list[int] = Subgraph.above(ontology, np.array([ontology.index.position[term]], np.int32)).terms.tolist()
    return terms


def _named(terms: Sequence[int], ontology: Ontology) -> str:
    return " or ".join(ontology.cited(term) for term in terms)

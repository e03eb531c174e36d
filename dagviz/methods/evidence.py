"""Narrowing known annotations to those whose evidence codes count as truth."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from dagviz.methods.labels import annotated_rows, matching_rows, propagated_on
from dagviz.model.errors import DagvizError, Finding, SuggestedFix
from dagviz.model.evidence import ALL, EXPERIMENTAL, counts, parse_codes
from dagviz.model.scores import Scores

EVIDENCE = "evidence"  # the code of the finding that says which annotations count


def codes_of(truth: Scores) -> list[str]:
    """Return the evidence codes that occur in these annotations."""
    return sorted({code for own, _ in (truth.details.listed if truth.details else ()) for code in own})


def counted(truth: Scores, codes: object, predictors: Iterable[Scores]) -> Scores:
    """Return the propagated annotations that `codes` lets count. A target that is left with none is dropped.

    They are refused if that leaves nothing to judge one of the predictors by.
    """
    wanted, details = parse_codes(codes), truth.details
    if not (details and codes_of(truth)):
        if wanted in (EXPERIMENTAL, ALL):
            return truth
        raise _refusal(f"The annotations of {truth.source} have no evidence codes to choose from.")
    kind = "experimental evidence" if wanted == EXPERIMENTAL else f"the evidence codes {', '.join(sorted(wanted))}"
    dropped = [(own, part) for own, part in details.listed if not counts(own, wanted) and len(part.values)]
    if not dropped:
        return _with_note(
            truth, "Every evidence code counts." if wanted == ALL else f"All the annotations have {kind}."
        )

    listed = [(own, part.where(np.full(len(part.values), counts(own, wanted)))) for own, part in details.listed]
    kept = propagated_on(replace(truth, details=replace(details, listed=listed)), truth.ontology)
    others = ", ".join(sorted({code for own, _ in dropped for code in own or ["no code"]}))
    for flat in predictors:
        if _can_judge(truth, flat) and not _can_judge(kept, flat):
            raise _refusal(
                f"{truth.source} has no annotation with {kind} to judge {flat.source} by. Its others have {others}."
            )
    left_out = sum(len(part.values) for _, part in dropped)
    words = f"Only annotations with {kind} count, which leaves out {left_out:,} in all of {truth.source} ({others})."
    return _with_note(kept.take(np.flatnonzero(np.diff(kept.start))), words)


def _can_judge(truth: Scores, flat: Scores) -> bool:
    return bool(np.isin(annotated_rows(flat, truth), matching_rows(flat, truth)).any())


def _with_note(truth: Scores, words: str) -> Scores:
    return replace(truth, findings=(*truth.findings, Finding(EVIDENCE, "info", words)))


def _refusal(cause: str) -> DagvizError:
    return DagvizError(cause, fixes=[SuggestedFix("Count every annotation", {"codes": ALL})])


def evidence_note(truth: Scores) -> list[str]:
    """Return the sentence on which evidence counts in these annotations, if they have codes."""
    return [each.message for each in truth.findings if each.code == EVIDENCE]

"""One predictor's several files as one set of scores."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dagviz.model.errors import shorten
from dagviz.model.limits import check_limit
from dagviz.model.scores import Scores

_ASPECT = re.compile(
    r"(?i)(?:^|[\W_]+)(?:(?:mf|bp|cc)o?|molecular.?function|biological.?process|cellular.?component)(?![^\W_])"
)


def lone_targets(stems: Sequence[str]) -> list[str]:
    """The target of each file that names none. Files that differ only by their aspect are of the same one.

    >>> lone_targets(["TP53_mf", "TP53_bp", "INS_mf"])
    ['TP53', 'TP53', 'INS']
    """
    return list(stems) if len(stems) == 1 else [_ASPECT.sub("", stem).strip("._- ") or "target" for stem in stems]


def joined_scores(parts: Sequence[Scores]) -> Scores:
    if len(parts) == 1:
        return parts[0]
    ontology, name = parts[0].ontology, shorten(" + ".join(dict.fromkeys(part.source for part in parts)))
    check_limit("scores", sum(len(part.values) for part in parts), name)
    targets = {target: None for part in parts for target in part.targets}
    number = {target: row for row, target in enumerate(targets)}
    rows = np.concatenate([np.array([number[each] for each in part.targets], np.int32)[part.rows] for part in parts])
    terms, values = np.concatenate([part.terms for part in parts]), np.concatenate([part.values for part in parts])
    every = Scores.from_entries(ontology, list(targets), rows, terms, values)

    findings = [
        replace(each, message=f"{part.reading.get('sheet', part.source)}: {each.message}")
        for part in parts
        for each in part.findings
    ]
    synonyms: dict[str, str] = {}
    for synonym, target in (pair for part in parts for pair in part.synonyms.items()):
        synonyms[synonym] = target if synonyms.get(synonym, target) == target else ""
    roles = dict.fromkeys(role for part in parts for role in part.reading)
    reading = {
        role: ", ".join(dict.fromkeys(part.reading[role] for part in parts if role in part.reading)) for role in roles
    }
    synonyms = {synonym: target for synonym, target in synonyms.items() if target}
    return replace(
        every,
        findings=tuple(findings),
        source=name,
        reading=reading,
        synonyms=synonyms,
        preview=parts[0].preview,
    )

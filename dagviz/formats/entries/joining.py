"""One predictor's several files as one set of scores."""

import re
from collections import defaultdict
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

    findings, roles, synonyms = [], defaultdict[str, dict[str, None]](dict), dict[str, str]()
    for part in parts:
        place = part.reading.get("sheet", part.source)
        findings += [replace(each, message=f"{place}: {each.message}") for each in part.findings]
        for role, how in part.reading.items():
            roles[role][how] = None
        # A name that several targets share identifies none of them.
        synonyms |= {other: own if synonyms.get(other, own) == own else "" for other, own in part.synonyms.items()}
    every = replace(every, findings=tuple(findings), source=name, preview=parts[0].preview)
    reading = {role: ", ".join(ways) for role, ways in roles.items()}
    return replace(every, reading=reading, synonyms={other: own for other, own in synonyms.items() if own})

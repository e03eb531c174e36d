"""Which bundled release judges an ontology's terms, and which fits a file of scores best."""

import io
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from math import inf
from typing import Any

from dagviz.formats.bundled import NEWEST_GO, ONTOLOGIES, RELEASES
from dagviz.formats.ontologies import bundled_ontology, read_ontology
from dagviz.formats.ontologies.enzymes import NUMBER
from dagviz.formats.reading import read_flat
from dagviz.formats.tables.source import Source, open_source
from dagviz.formats.tables.table import read_table, texts_of
from dagviz.model.dataframes import check_ontology
from dagviz.model.errors import DagvizError, Finding, plural
from dagviz.model.hierarchy import DEFAULT_RELATIONS
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

CHOSEN = "chosen-ontology"  # the code of the finding that says which, and why
ENZYMES = "EC numbers"
_EC = re.compile(rf"(?<![0-9.])(?:{NUMBER})")
NOT_CURRENT = ("alternative", "replaced", "obsolete", "unknown")


def newest(ontology: Ontology) -> Ontology:
    """What says whether this ontology's terms are still in use: for GO the newest release at hand, else itself."""
    release = ontology.release or ""
    recent = re.fullmatch(r"[\d-]{10}", release) and release >= ONTOLOGIES[NEWEST_GO].release and ontology.subsets
    return bundled_ontology(NEWEST_GO) if ontology.is_go and not recent else ontology


def bundled_go(ontology: Ontology) -> str | None:
    """Return the name of the bundled release of GO that this is, whichever of its relations count."""
    same = (
        x for x in RELEASES["GO"] if (ONTOLOGIES[x].title, ONTOLOGIES[x].release) == (ontology.source, ontology.release)
    )
    return next(same, None)


@lru_cache(2)
def go_with(name: str, relations: tuple[str, ...]) -> Ontology:
    return read_ontology(name, relations=None if relations == DEFAULT_RELATIONS else relations)


def read_with_best_fit(
    sources: Sequence[Source], load: Callable[[str], Ontology] = bundled_ontology, **options: Any
) -> Scores:
    """On the bundled release in which the fewest of their ids are not current; on a tie, the newer."""
    readings, refusals, prefix = [], [], _prefix(sources[0])
    if prefix == "EC":
        return _read_with_own_numbers(sources, options)
    for name in RELEASES[prefix]:
        ontology = load(name)
        try:
            readings.append(read_flat(sources, ontology, **options))
        except DagvizError as error:
            refusals.append(error)
            continue
        if not _misfits(readings[-1]):
            break
    if not readings:
        raise refusals[0]
    best = min(readings, key=_misfits)
    return replace(best, findings=(Finding(CHOSEN, "info", _why(best, readings)), *best.findings))


def read_on_release(sources: Sequence[Source], ontology: Ontology, **options: Any) -> Scores:
    """Read scores on this ontology, unless it is the older bundled GO and the newer one fits them better."""
    check_ontology(ontology)

    def misfits(release: Ontology) -> float:
        try:
            return _misfits(read_flat(sources, release, **options))
        except DagvizError:
            return inf

    try:
        scores = read_flat(sources, ontology, **options)
    except DagvizError:  # perhaps because all of its terms are newer
        _check_release(ontology, sources[0].name, inf, misfits)
        raise
    _check_release(ontology, scores.source, _misfits(scores), misfits)
    return scores


def check_release(ontology: Ontology, source: str, terms: Sequence[str]) -> None:
    """Refuse scores for these terms on the older bundled GO, if the newer one fits them better."""

    def misfits(release: Ontology) -> int:
        return sum(release.index.find(term).how in NOT_CURRENT for term in terms if term not in release)

    if bundled_go(ontology):
        _check_release(ontology, source, misfits(ontology), misfits)


def _check_release(ontology: Ontology, source: str, own: float, misfits: Callable[[Ontology], float]) -> None:
    if own and bundled_go(ontology) not in (None, NEWEST_GO) and misfits(newer := bundled_ontology(NEWEST_GO)) < own:
        lost = "" if own == inf else f", where {plural(int(own), 'term')} of theirs would be lost or changed"
        raise DagvizError(
            f"The scores of {source} fit GO's release {newer.release} better than 'go', which is of "
            f"{ontology.release}{lost}. Name the ontology '{NEWEST_GO}', or let dagviz choose it: with 'auto' on "
            "the command line, or in Python with read_scores(path) and its .ontology."
        )


def names_other_terms(source: Source, ontology: Ontology) -> bool:
    """Whether a file of scores is for GO, HPO or EC, and not for this ontology, to judge by its first rows."""
    sample = _sample(source)
    ids = {*re.findall(rf"(?i)(?<![a-z])(?:{'|'.join(RELEASES)})[:_.][0-9]{{7}}", sample), *_EC.findall(sample)}
    own = {cell for cell in (*re.split(r'[\t\n,;"]', sample), *sample.split()) if cell in ontology}
    return len(ids) >= max(len(own), 1) and all(ontology.index.find(id).how == "unknown" for id in ids)


def _sample(source: Source) -> str:
    return source.head() or "\t".join(cell for row in read_table(source).top[:200] for cell in row.cells)


def _prefix(source: Source) -> str:
    """GO's or HPO's if the file holds their ids, or EC's. Otherwise GO's, which the ids may have lost."""
    sample = _sample(source)
    counts = {prefix: len(re.findall(rf"(?i)(?<![a-z]){prefix}[:_.][0-9]{{7}}", sample)) for prefix in RELEASES}
    bare = re.search(r"(?<![\w.,])0[0-9]{6}(?![\w.])", sample)
    return "EC" if not any(counts.values()) and not bare and _EC.search(sample) else max(counts, key=counts.__getitem__)


def _read_with_own_numbers(sources: Sequence[Source], options: dict[str, Any]) -> Scores:
    """The hierarchy of EC numbers follows from the numbers themselves."""
    numbers = {number for source in sources for text in texts_of(source) for number in _EC.findall(text)}
    ontology = read_ontology(open_source(io.StringIO("\n".join(sorted(numbers))), ENZYMES), form="enzymes")
    scores = read_flat(sources, ontology, **options)
    why = "The terms are EC numbers. Their hierarchy holds only the numbers in the scores and the classes above them."
    return replace(scores, findings=(Finding(CHOSEN, "info", why), *scores.findings))


def _misfits(scores: Scores) -> int:
    return sum(finding.count for finding in scores.findings if finding.code in NOT_CURRENT)


def _why(best: Scores, readings: Sequence[Scores]) -> str:
    count = _misfits(best)
    fit = f"all but {count:,} of the ids are" if count else "all the ids are"
    words = f"The best fit is the {best.ontology.title}: {fit} current in it"
    for other in (each for each in readings if each is not best):
        release, theirs = other.ontology.release, _misfits(other)
        words += f", as in the older {release}" if theirs == count else f", and all but {theirs:,} in {release}"
    return f"{words}."

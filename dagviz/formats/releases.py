"""Which bundled release judges an ontology's terms, and which fits a file of scores best."""

import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from dagviz.formats.bundled import NEWEST_GO, ONTOLOGIES, RELEASES
from dagviz.formats.ontologies import bundled_ontology, enzymes, read_ontology
from dagviz.formats.reading import Files, read_flat, sources_of
from dagviz.formats.tables.source import Source, open_source
from dagviz.formats.tables.table import texts_of
from dagviz.model.dataframes import check_ontology
from dagviz.model.errors import DagvizError, Finding, Question, plural
from dagviz.model.hierarchy import DEFAULT_RELATIONS
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

CHOSEN = "chosen-ontology"  # the code of the finding that says which, and why
NOT_CURRENT = ("alternative", "replaced", "obsolete", "unknown")
_ID = re.compile(rf"(?i)(?<![a-z])(?:{'|'.join(RELEASES)})[:_.][0-9]{{7}}")


def newest(ontology: Ontology) -> Ontology:
    """What says whether this ontology's terms are still in use: for GO the newest release at hand, else itself."""
    release = ontology.release or ""
    recent = re.fullmatch(r"[\d-]{10}", release) and release >= ONTOLOGIES[NEWEST_GO].release and ontology.subsets
    return bundled_ontology(NEWEST_GO) if ontology.is_go and not recent else ontology


def bundled_go(ontology: Ontology) -> str | None:
    """Return the name of the bundled release of GO that this is, whichever of its relations count."""
    names = {(ONTOLOGIES[name].title, ONTOLOGIES[name].release): name for name in RELEASES["GO"]}
    return names.get((ontology.source, ontology.release or ""))


@lru_cache(2)
def go_with_relations(name: str, relations: tuple[str, ...]) -> Ontology:
    return read_ontology(name, relations=None if relations == DEFAULT_RELATIONS else relations)


def read_with_best_fit(path: Files, load: Callable[[str], Ontology] = bundled_ontology, **options: Any) -> Scores:
    """Read scores on the bundled release in which the fewest of their ids are not current; on a tie, the newer."""
    sources = sources_of(path, options.get("encoding"))
    sample = _sample(sources[0])
    prefixes = [each[:2].upper() for each in _ID.findall(sample)]
    if not prefixes and not re.search(r"(?<![\w.,])0[0-9]{6}(?![\w.])", sample) and enzymes.IN_TEXT.search(sample):
        return _read_with_own_numbers(sources, options)
    readings, refusals = list[Scores](), list[DagvizError]()
    # A file with no ids may have names, or GO's numbers without their prefix.
    for name in RELEASES[max(RELEASES, key=prefixes.count)] + RELEASES["HP"] * (not prefixes):
        try:
            if not readings or _count_outdated_ids(readings[-1]):
                readings.append(read_flat(sources, load(name), **options))
        except DagvizError as error:
            refusals.append(error)
    if not readings:
        raise max(refusals, key=lambda error: isinstance(error, Question))
    best, *others = sorted(readings, key=_count_outdated_ids)
    fit = f"all but {_count_outdated_ids(best):,} of the ids are" if _count_outdated_ids(best) else "all the ids are"
    why = f"The best fit is the {best.ontology.title}: {fit} current in it"
    for release, count in ((each.ontology.release, _count_outdated_ids(each)) for each in others):
        why += (
            f", as in the older {release}"
            if count == _count_outdated_ids(best)
            else f", and all but {count:,} in {release}"
        )
    return replace(best, findings=(Finding(CHOSEN, "info", f"{why}."), *best.findings))


def read_on_release(path: Files, ontology: Ontology, **options: Any) -> Scores:
    """Read scores on this ontology, unless it is the older bundled GO and the newer one fits them better."""
    check_ontology(ontology)
    sources = sources_of(path, options.get("encoding"))
    is_unfit = True  # a refusal may be because all of its terms are newer
    try:
        is_unfit = bool(_count_outdated_ids(scores := read_flat(sources, ontology, **options)))
        return scores
    finally:
        if is_unfit and bundled_go(ontology) not in (None, NEWEST_GO):
            texts = (text for source in sources for text in texts_of(source))
            check_release(ontology, sources[0].name, {term for text in texts for term in _ID.findall(text)})


def check_release(ontology: Ontology, source: str, terms: Iterable[str]) -> None:
    """Refuse scores for these terms on the older bundled GO, if the newer one fits them better."""

    def misfits(release: Ontology) -> int:
        return sum(release.index.find(term).how in NOT_CURRENT for term in terms if term not in release)

    own = misfits(ontology) if bundled_go(ontology) not in (None, NEWEST_GO) else 0
    if own and misfits(newer := bundled_ontology(NEWEST_GO)) < own:
        raise DagvizError(
            f"The scores of {source} fit GO's release {newer.release} better than 'go', which is of "
            f"{ontology.release}, where {plural(own, 'term')} of theirs would be lost or changed. Name the ontology "
            f"'{NEWEST_GO}', or let dagviz choose it: with 'auto' on the command line, or in Python with "
            "read_scores(path) and its .ontology."
        )


def names_other_terms(source: Source, ontology: Ontology) -> bool:
    """Whether a file of scores is for GO, HPO or EC, and not for this ontology, to judge by its first rows."""
    ids = {*_ID.findall(sample := _sample(source)), *enzymes.IN_TEXT.findall(sample)}
    own = {cell for cell in (*re.split(r'[\t\n,;"]', sample), *sample.split()) if cell in ontology}
    return len(ids) >= max(len(own), 1) and all(ontology.index.find(id).how == "unknown" for id in ids)


def _sample(source: Source) -> str:
    return source.head or "\t".join(text[: 2**18] for text, _ in zip(texts_of(source), range(5), strict=False))


def _read_with_own_numbers(sources: Sequence[Source], options: dict[str, Any]) -> Scores:
    """The hierarchy of EC numbers follows from the numbers themselves."""
    numbers = {number for source in sources for text in texts_of(source) for number in enzymes.IN_TEXT.findall(text)}
    ontology = read_ontology(open_source(io.StringIO("\n".join(sorted(numbers))), enzymes.NAME), form="enzymes")
    scores = read_flat(sources, ontology, **options)
    why = "The terms are EC numbers. Their hierarchy holds only the numbers in the scores and the classes above them."
    return replace(scores, findings=(Finding(CHOSEN, "info", why), *scores.findings))


def _count_outdated_ids(scores: Scores) -> int:
    return sum(finding.count for finding in scores.findings if finding.code in NOT_CURRENT)

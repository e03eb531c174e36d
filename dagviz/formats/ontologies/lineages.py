"""Hierarchies that are written as paths of names from the top. The same name may stand in several places."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from dagviz.formats.ontologies.file import REPEATS
from dagviz.model.draft import Draft, Edge, Term
from dagviz.model.errors import Question, SuggestedFix, quoted
from dagviz.model.ids import id_prefix
from dagviz.model.limits import check_limit

Path = tuple[str, ...]


def add_lineages(draft: Draft, lineages: Iterable[Path], repeats: str, tree: bool = False) -> dict[Path, str]:
    """Return the id at the end of each path. In a `tree`, a name with several parents is worth a note."""
    paths: dict[Path, None] = {}
    for path in lineages:
        check_limit("levels", len(path) - 1, draft.source)
        known = next((depth for depth in range(len(path), 0, -1) if path[:depth] in paths), 0)
        paths |= dict.fromkeys(path[: depth + 1] for depth in range(known, len(path)))
        check_limit("terms", len(paths), draft.source)

    # An id is one term wherever it stands. A name, such as "other", need not be.
    places = Counter(path[-1] for path in paths)
    shared = {name: None for name, count in places.items() if count > 1 and not id_prefix(name)}
    apart = shared if repeats == "apart" else {}
    ids = {path: "/".join(path) if path[-1] in apart else path[-1] for path in paths}
    for path, term in ids.items():
        draft.terms.setdefault(term, Term(path[-1]))
    draft.edges += dict.fromkeys(Edge(ids[path[:-1]], term) for path, term in ids.items() if len(path) > 1)
    outcome = "kept apart by their paths" if apart else "taken as one term with several parents"
    draft.note("homonyms", "info", f"Names in several places, {outcome}", [*shared] if apart or tree else [])
    return ids


def one_term_or_several(source: str, name: str) -> Question:
    fixes = [SuggestedFix(words, {"repeats": option}) for option, words in REPEATS.items()]
    cause = f"In {source}, {quoted([name])} stands in several places. Is it one term?"
    return Question(cause, *fixes, default={"repeats": "apart"})


def can_merge(lineages: Iterable[Path]) -> bool:
    """Whether no term would lie above itself if equal names were one term."""
    parents = defaultdict[str, set[str]](set)
    for path in lineages:
        parents[path[-1]].update(path[-2:-1])
    try:
        TopologicalSorter(parents).prepare()
    except CycleError:
        return False
    return True

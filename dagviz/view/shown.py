"""A view together with the data that it names. Where the data lacks something, another is shown, with a notice."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from dagviz.formats.releases import bundled_go
from dagviz.methods.column import Column
from dagviz.methods.variant import Variant
from dagviz.model.errors import DagvizError, quoted, shorten
from dagviz.story.trace import ASPECT_CODES, Case, most_to_see
from dagviz.view.columns import check_column, sources_of
from dagviz.view.dataset import Dataset
from dagviz.view.view import Edit, View

# Runs work on all targets. It is given the data, a key for the result, the aspect, the kind of work, and the work.
Runner = Callable[[Dataset, Hashable, str, str, Callable[[], Any]], Any]


@dataclass(frozen=True)
class Shown:
    """All that scenes, tables and files are made from."""

    view: View
    first: Dataset  # with the view's relations and evidence codes, and the first predictor's scores
    notices: Sequence[str] = ()
    edits: Mapping[str, float] = field(default_factory=dict)  # the project's, on the open case
    runner: Runner = lambda dataset, key, aspect, kind, work: work()  # a server's keeps results, within its budget

    @property
    def dataset(self) -> Dataset:
        return self.first.of(self.first.origin.named(self.view.predictor) or self.first.name)

    @property
    def own_cutoffs(self) -> dict[str, float]:
        """By the predictors' names, for those that have one."""
        named = ((str(self.first.origin.named(name)), round(cutoff, 2)) for name, cutoff in self.view.cutoff_of)
        return {name: cutoff for name, cutoff in named if name in self.first.predictors}

    @property
    def cutoff(self) -> float:
        """The open predictor's."""
        return self.own_cutoffs.get(self.dataset.name, self.view.cutoff)

    @property
    def target(self) -> str:
        return str(self.view.target)

    @property
    def row(self) -> int:
        return self.dataset.rows()[self.target]

    @property
    def case(self) -> Case:
        cases = self.dataset.cases(self.target)
        return cases[self.view.aspect or next(iter(cases))]

    @property
    def columns(self) -> tuple[Column, ...]:
        """The view's panels, with their predictors and results under this data's names."""
        return tuple(each.renamed(self.first.origin.named) for each in self.view.columns)

    @property
    def sources(self) -> tuple[str, ...]:
        return sources_of(self.dataset, self.columns)

    @property
    def takes_edits(self) -> bool:
        """What-if edits cannot change a finished result or another predictor, so beside those they would mislead."""
        return self.sources == (self.dataset.name,)

    def with_view(self, *notices: str, **values: Any) -> "Shown":
        return replace(self, view=replace(self.view, **values), notices=[*self.notices, *notices])


def shown_on(dataset: Dataset, view: View) -> Shown:
    """Return the view as this data can show it, with the target and the aspect filled in."""
    if view.relations and view.relations != dataset.ontology.relations and bundled_go(dataset.ontology):
        dataset = dataset.with_relations(view.relations)
    shown = Shown(view, dataset if view.codes == dataset.codes else dataset.with_codes(view.codes))
    if view.relations and not bundled_go(dataset.ontology):
        notice = "A link can choose the relations only of the bundled GO, so this one’s were ignored."
        shown = shown.with_view(notice, relations=None)
    shown = _with_methods(_with_predictor(_with_several_predictors(shown)))
    if view.section in ("explore", "compare"):
        shown = _with_target(shown)
        cases = shown.dataset.cases(shown.target)
        return _with_terms(_with_aspect(shown, cases, lambda: most_to_see(cases), f"{shown.target} has no scores"))
    if view.section == "accuracy":
        with suppress(DagvizError):  # no annotation counts, which the page will say
            if aspects := list(shown.dataset.benchmarks()):
                return _with_aspect(shown, aspects, lambda: aspects[0], f"No scored {dataset.noun} has annotations")
    return _with_any_target(shown) if view.section == "calls" else shown


def _with_several_predictors(shown: Shown) -> Shown:
    view, first, own = shown.view, shown.first, shown.own_cutoffs
    if len(first.predictors) == 1 and (view.agreed or view.cutoff_of):
        notice = "This data has one predictor, so the link’s settings for several were ignored."
        return shown.with_view(notice, agreed=False, cutoff_of=())
    absent = [name for each in view.cutoff_of if (name := str(first.origin.named(each.term))) not in own]
    notices = [f"This data has no predictor called {quoted(absent)}, so its cut-off was ignored."] if absent else []
    return shown.with_view(*notices, cutoff_of=tuple(Edit(str(first.origin.in_link(x)), own[x]) for x in own))


def _with_predictor(shown: Shown) -> Shown:
    first, name = shown.first, shown.first.origin.named(shown.view.predictor)
    if name and name not in first.predictors:
        notice = f"This data has no predictor called {quoted([name])}, so {first.name} is shown."
        return shown.with_view(notice, predictor=None)
    return shown.with_view(predictor=None if name == first.name else first.origin.in_link(name))


def _with_methods(shown: Shown) -> Shown:
    """Thresholds that the data cannot give are dropped, and a panel whose predictor is missing shows the open one."""
    view, dataset, notices = shown.view, shown.dataset, []

    def usable(variant: Variant) -> Variant:
        try:
            dataset.by_target(variant, view.missing)
        except DagvizError as error:
            notices.append(f"{error.cause} {variant.name} now runs threshold-free.")
            return replace(variant, threshold=None)
        return variant

    def usable_column(column: Column) -> Column:
        try:
            check_column(dataset, column := column.renamed(dataset.origin.named))
        except DagvizError as error:
            notices.append(f"{error} That panel shows the scores of {dataset.name} instead.")
            column = Column(column.variant)
        return column._replace(variant=column.variant and usable(column.variant)).renamed(dataset.origin.in_link)

    panels = {name: tuple(map(usable_column, getattr(view, name))) for name in ("variants", "pair")}
    variant, ranked_by = usable(view.variant), usable(view.ranked_by)
    return shown.with_view(*notices, **panels, variant=variant, ranked_by=ranked_by)


def _with_target(shown: Shown) -> Shown:
    dataset, target = shown.dataset, shown.view.target
    if target in dataset.rows():
        return shown
    for other in map(shown.first.of, dataset.predictors if target else ()):  # which may know it by another name
        row = other.rows_in(dataset.name)[other.rows()[target]] if target in other.rows() else -1
        if row >= 0 and dataset.flat.targets[row] in dataset.rows():
            return shown.with_view(target=dataset.flat.targets[row])
    notices = [f"There is no target '{shorten(target)}' with scores in {dataset.title}."] if target is not None else []
    return shown.with_view(*notices, target=dataset.first_target or next(iter(dataset.rows())))


def _with_any_target(shown: Shown) -> Shown:
    """Calls has the targets of all predictors, each under one name."""
    targets = shown.first.all_targets()
    if shown.view.target is None or targets.row(shown.target) is None:
        shown = _with_target(shown)
    return shown.with_view(target=targets.joined.targets[targets.row(shown.target) or 0])


def _with_aspect(shown: Shown, aspects: Collection[str], usual: Callable[[], str], lack: str) -> Shown:
    """Open the link's aspect if it is among `aspects`. Otherwise open the usual one, and tell of the `lack`."""
    aspect = full_name(shown.view.aspect)
    notices = [f"{lack} in '{shorten(aspect)}'."] if aspect and aspect not in aspects else []
    aspect = aspect if aspect in aspects else usual()
    return shown.with_view(*notices, aspect=aspect if len(shown.dataset.aspects()) > 1 else None)


def full_name(aspect: str | None) -> str | None:
    return ASPECT_CODES.get(str(aspect).lower(), aspect)


def _with_terms(shown: Shown) -> Shown:
    view = shown.view
    if not (named := [term for term in (*view.terms, view.pick, *view.unfolded) if term]):
        return shown
    nodes = shown.dataset.side_by_side(shown.case, shown.sources)[0].nodes
    absent = [term for term in named if term not in nodes]
    return shown.with_view(
        *([f"Not scored for this target, so not drawn: {quoted(absent)}."] if absent else []),
        terms=tuple(term for term in dict.fromkeys(view.terms) if term in nodes),
        unfolded=tuple(term for term in dict.fromkeys(view.unfolded) if term in nodes),
        pick=view.pick if view.pick in nodes else None,
    )

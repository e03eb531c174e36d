"""Finding the data, target and aspect that a view names.

If one does not exist, another is opened and the user gets a notice.
"""

from dataclasses import replace
from typing import NamedTuple

from dagviz.methods.column import Column
from dagviz.methods.variant import Variant
from dagviz.model.errors import DagvizError, plural, quoted, shorten
from dagviz.projects import edits
from dagviz.projects.edits import EditedScores
from dagviz.projects.project import Project
from dagviz.story.trace import ASPECT_CODES, Case, most_to_see
from dagviz.ui.state.tab import Tab
from dagviz.view.columns import check_column, sources_of
from dagviz.view.dataset import Dataset


class OpenCase(NamedTuple):
    """The case that a tab has open, with where it comes from and where its edits are kept."""

    dataset: Dataset
    row: int
    case: Case
    edited: EditedScores

    @property
    def identity(self) -> str:
        return f"{self.dataset.identity} {self.row} {self.case.aspect}"


def project_of(tab: Tab) -> Project:
    """The project whose scores are on the page."""
    if project := tab.project:
        return project
    raise DagvizError("This project has just been deleted in another tab.")


def edits_in_every_aspect(tab: Tab, dataset: Dataset, target: str) -> dict[str, float]:
    project = project_of(tab)
    every = (edits.edits_of(tab.store, EditedScores.of(project, case)) for case in dataset.cases(target).values())
    return {term: score for each in every for term, score in each.items()}


def fit_variants(tab: Tab, dataset: Dataset) -> None:
    """Adapt the view's methods to the data.

    Thresholds that the data cannot give are dropped, and a panel whose predictor is missing shows the open one.
    """
    view = tab.view

    def usable(variant: Variant) -> Variant:
        try:
            dataset.by_target(variant, view.missing)
        except DagvizError as error:
            tab.notices.append(f"{error.cause} {variant.name} now runs threshold-free.")
            return replace(variant, threshold=None)
        return variant

    def usable_column(column: Column) -> Column:
        try:
            check_column(dataset, column)
        except DagvizError as error:
            tab.notices.append(f"{error} That panel shows the scores of {dataset.name} instead.")
            column = Column(column.variant)
        return column._replace(variant=column.variant and usable(column.variant))

    view.variant, view.ranked_by = usable(view.variant), usable(view.ranked_by)
    view.variants = tuple(map(usable_column, view.variants))


def target_of(tab: Tab, dataset: Dataset) -> str:
    view, rows = tab.view, dataset.rows()
    if view.target not in rows:
        if view.target is not None:
            tab.notices.append(no_target(view.target, dataset))
        view.target = dataset.first_target or next(iter(rows))
    return view.target


def choose_target(tab: Tab, dataset: Dataset, target: str) -> None:
    """Open a target, in the aspect that is open if it has scores there."""
    if target not in dataset.rows():
        raise DagvizError(no_target(target, dataset))
    tab.open_target(target, tab.view.aspect if tab.view.aspect in dataset.cases(target) else None)


def choose_predictor(tab: Tab, dataset: Dataset, name: str) -> None:
    """Open another predictor's scores, on the same target and aspect if it has them."""
    view, other = tab.view, dataset.of(name)
    view.predictor, view.baseline = None if name == next(iter(dataset.predictors)) else name, None
    if view.target not in dataset.rows():
        return
    row = dataset.rows_in(name)[dataset.rows()[view.target]]
    if row >= 0 and other.flat.targets[row] in other.rows():
        selected = view.term
        choose_target(tab, other, other.flat.targets[row])
        view.term = selected if any(selected in case.nodes for case in other.cases(str(view.target)).values()) else None
    else:
        tab.notices.append(f"{name} has no scores for {view.target}.")
        tab.open_target(None)


def open_case_of(tab: Tab, dataset: Dataset) -> OpenCase:
    view, target = tab.view, target_of(tab, dataset)
    cases = dataset.cases(target)
    aspect = ASPECT_CODES.get(str(view.aspect).lower(), view.aspect)
    if aspect not in cases:
        if aspect is not None:
            tab.notices.append(f"{target} has no scores in '{shorten(aspect)}'.")
        aspect = most_to_see(cases)
    view.aspect = aspect if len(dataset.aspects()) > 1 else None

    tab.edited = EditedScores.of(project_of(tab), cases[aspect])
    _drop_unknown_terms(tab, dataset.side_by_side(cases[aspect], sources_of(dataset, view.columns))[0])
    _take_in_edits(tab, tab.edited, cases[aspect])
    return OpenCase(dataset, dataset.rows()[target], cases[aspect], tab.edited)


def no_target(target: str, dataset: Dataset) -> str:
    return f"There is no target '{shorten(target)}' with scores in {dataset.title}."


def _drop_unknown_terms(tab: Tab, case: Case) -> None:
    view = tab.view
    if absent := [term for term in (*view.terms, view.picked, *view.unfolded) if term and term not in case.nodes]:
        tab.notices.append(f"Not scored for this target, so not drawn: {quoted(absent)}.")
        view.terms = tuple(term for term in view.terms if term in case.nodes)
        view.unfolded = tuple(term for term in view.unfolded if term in case.nodes)
        view.picked = view.picked if view.picked in case.nodes else None


def _take_in_edits(tab: Tab, edited: EditedScores, case: Case) -> None:
    if tab.view.checksum not in (None, edited.checksum):
        words = f"This link was made on other scores for {case.target}, from another file or another of its columns."
        tab.notices.append(f"{words} Its what-if edits were left out." if tab.view.edits else words)
        tab.view.edits = {}
    brought = {term: score for term, score in tab.view.edits.items() if term in case.nodes}
    if unknown := len(tab.view.edits) - len(brought):
        tab.notices.append(f"Edits of terms that this target does not have were dropped: {unknown}.")
    own = tab.edits
    if brought:
        edits.take_in(tab.store, edited, brought)
    if not own.items() <= tab.edits.items():
        tab.notices.append("These are the link’s edits. Yours are kept: “Bring back” is below the graph.")
    if tab.arrived and (more := len(tab.edits) - len(brought)):
        tab.notices.append(f"This project has {plural(more, 'edit')} of this target that the link does not have.")
    tab.view.edits, tab.view.checksum, tab.arrived = {}, None, False

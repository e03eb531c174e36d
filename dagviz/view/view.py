"""All that a link can carry. The controls change it, and the address shows it."""

from dataclasses import dataclass, field

from dagviz.analysis.calls import CUTOFF
from dagviz.course.lessons import LESSONS
from dagviz.methods.column import Column
from dagviz.methods.variant import Variant
from dagviz.model.errors import DagvizError
from dagviz.model.evidence import EXPERIMENTAL

SERVED = "files"  # the data that was named on the command line
RANKINGS = {"gap": "worst gap", "gained": "calls gained", "lost": "calls lost"}  # Overview's columns
FILTERS, ORDERS = ("all", "new", "changed", "flagged", "unreviewed"), ("changed", "score", "aspect")  # of Calls
PAGES = {
    "explore": "Explore",
    "calls": "Calls",
    "overview": "Overview",
    "compare": "Compare",
    "learn": "Learn",
    "data": "Your data",
}
TABS = {"differ": "Where they differ", "better": "Which is better", "tuning": "Tuning"}  # Compare's
COMPARED = tuple(Column(Variant(method)) for method in ("htd", "tpr", "iso-tpr"))


@dataclass
class View:
    page: str = "explore"
    data: str = "small"
    project: str | None = None  # its id, if the data is the user's own
    files: tuple[str, ...] = ()  # those of another browser's link, until this one has them all
    relations: tuple[str, ...] | None = None  # of the bundled GO; None is those that it was loaded with
    predictor: str | None = None  # None is the first
    target: str | None = None
    aspect: str | None = None
    variant: Variant = field(default_factory=Variant)
    variants: tuple[Column, ...] = COMPARED
    tab: str = "differ"
    baseline: str | None = None  # a row of the comparison; None is Max
    missing: str = "fill"
    codes: str = EXPERIMENTAL  # the evidence that counts as truth
    targets: str | None = None  # that count in a comparison; None is the annotated ones, unless most have no scores
    cutoff: float = CUTOFF
    rank: str = "gap"
    cell: str | None = None  # of the ribbon: a term, an aspect, or "other" and an aspect
    only: str = "all"
    order: str = "changed"
    exporting: bool = False

    view: str | None = None  # None leaves it to the size of the DAG
    colour: str | None = None
    find: str | None = None  # words whose matches the map marks
    focus: str | None = None  # None is the page's own
    ranked_by: Variant = field(default_factory=Variant)  # whose changes are the "largest changes"
    size: int | None = None
    trim: bool = True  # with no size given, draw only as many terms as are readable
    layout: str | None = None  # None is the one that fits
    terms: tuple[str, ...] = ()  # drawn on top of the focus
    picked: str | None = None  # drawn too, until the next term that is picked on the map
    unfolded: tuple[str, ...] = ()  # the terms whose folded ancestors are drawn
    term: str | None = None  # selected
    by_term: bool = False

    lesson: str = "rule"
    part: int = 1
    moved: dict[str, float] = field(default_factory=dict)  # a lesson's flat scores, where they were dragged
    quiz: bool = False
    splits: bool = True
    seed: int = 1
    edges: str | None = None  # the sandbox, as typed
    scores: str | None = None

    # A link only brings these. The project takes over the edits, and the player the step.
    edits: dict[str, float] = field(default_factory=dict)
    checksum: str | None = None  # of the flat scores that the link was made on
    step: int | None = None

    @property
    def section(self) -> str:
        """The page, or a part of one: accuracy on Compare; lesson, practice or sandbox on Learn."""
        if self.page == "compare" and self.tab != "differ":
            return "accuracy"
        if self.page != "learn":
            return self.page
        return "lesson" if self.lesson in LESSONS else self.lesson

    @property
    def showing(self) -> tuple[object, ...]:
        """What the player is showing. Once this changes, a click on its terms means nothing."""
        if self.page == "learn":
            return self.lesson, self.part, self.seed
        return self.page, self.source, self.target, self.aspect

    @property
    def source(self) -> str:
        """Names the scores that are open. A click on what was drawn from other scores means nothing."""
        return f"{self.data} {self.project} {self.relations} {self.predictor}"

    @property
    def columns(self) -> tuple[Column, ...]:
        """What the page's panels show."""
        return self.variants if self.page == "compare" else (Column(self.variant),)

    @property
    def first_step(self) -> int:
        """Compare opens on the result, since that is where its panels differ."""
        return -1 if self.page == "compare" else 0

    def choose(self, columns: tuple[Column, ...]) -> None:
        """Set the methods. Several become Compare's panels, and a single one becomes the other pages' method."""
        if len(columns) > 1:
            self.variants = columns
        elif columns[0].variant and not columns[0].predictor:
            self.variant = columns[0].variant
        else:
            raise DagvizError("Only Compare shows a finished result, or a predictor beside another.")

    def rename(self, old: str, new: str) -> None:
        """Follow a predictor or a result to its new name."""

        def renamed(name: str | None) -> str | None:
            return new if name == old else name

        self.predictor, self.baseline = renamed(self.predictor), None
        self.variants = tuple(Column(x.variant, renamed(x.predictor), renamed(x.result)) for x in self.variants)

    def open_data(self, data: str, project: str | None = None) -> None:
        self.data, self.project, self.files, self.relations = data, project, (), None
        self.view, self.find, self.baseline, self.predictor = None, None, None, None
        self.codes, self.targets, self.missing = EXPERIMENTAL, None, "fill"  # these answer questions about the old data
        if any(each.predictor or each.result for each in self.variants):
            self.variants = COMPARED
        self.open_target(None)

    def open_target(self, target: str | None, aspect: str | None = None) -> None:
        self.target, self.aspect = target, aspect
        self.terms, self.term, self.cell, self.edits, self.checksum = (), None, None, {}, None
        self.refocus(None if self.focus == "chosen" else self.focus)

    def refocus(self, focus: str | None) -> None:
        self.focus, self.picked, self.unfolded, self.trim = focus, None, (), True

    def focus_for(self, panels: int) -> str:
        """Return which terms the graph draws. By default, several methods side by side show their differences."""
        if panels == 1:
            return "violations" if self.focus in (None, "differences") else str(self.focus)
        return self.focus or "differences"

    def add_terms(self, *terms: str) -> None:
        self.terms = tuple(dict.fromkeys((*self.terms, *terms)))

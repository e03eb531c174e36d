"""The view: all that a link says. The browser's address is its only copy, and Python only reads it.

Each field is a link's parameter, and says all that the browser and the server need to know about it.
Stored links must open in every later release, so only ever add to these.

To add one that changes the picture on Explore and Compare:

1. Give `View` a field, with its default, its parser and the sections whose links carry it:
   `bold: bool = parameter(False, _flag, ONE_CASE)`. The browser and the caches need nothing more.
2. Read `view.bold` in scenes.py. What changes the boxes or their layout goes into the `GraphRequest` there, which
   drawing/graph/fit.py turns into a `Picture`. Opened folds and saved pages draw that picture again, in `unfolded` and
   in drawing/exports/page.py. Anything else goes into the `Scene`.
3. Give it a control in ui/widgets/focus.py: `link_controls.control("toggle", "Bold names", "bold")`.
"""

# ruff: noqa: RUF009  (`parameter` returns a field)

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, TypeVar

from dagviz.analysis.calls import CUTOFF
from dagviz.course.exercises import LAST_SEED
from dagviz.course.lessons import LESSONS
from dagviz.course.sandbox import LONGEST_TEXT
from dagviz.drawing.colours import COLOURS
from dagviz.drawing.graph.focus import FOCUSES, MAX_SIZE
from dagviz.drawing.graph.picture import LAYOUTS, SIZES
from dagviz.drawing.staging import VIEWS
from dagviz.formats.bundled import EXAMPLES, GO_RELATIONS, OWN
from dagviz.methods.column import Column
from dagviz.methods.folds import FOLDS
from dagviz.methods.labels import TARGET_SETS
from dagviz.methods.variant import MISSING, PARAMETERS, Variant
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.evidence import EXPERIMENTAL, parse_codes

T = TypeVar("T")
SERVED = "files"  # the data that was named on the command line
LONGEST_NAME = 500
PAGES = {
    "explore": "Explore",
    "calls": "Calls",
    "overview": "Overview",
    "compare": "Compare",
    "learn": "Learn",
    "data": "Your data",
}
TABS = {"differ": "Where they differ", "better": "Which is better", "tuning": "Tuning"}  # Compare's
RANKINGS = {"gap": "worst gap", "gained": "calls gained", "lost": "calls lost"}  # Overview's columns
EXPLORE_TABLES = {"violations": "Violations before", "terms": "All terms", "calls": "Calls"}
ROWS = {"all": "All rows", "drawn": "Drawn terms", "selected": "Selected term"}
TUNED = {
    "threshold": "Threshold t",
    "weight": "Weight w",
    "tau": "Share τ of the children, on descendants",
    "fmax": "A threshold per term, for the best F-score",
    "percentile:10": "A threshold per term, the 10th percentile of its positives",
    "percentile:50": "A threshold per term, the median of its positives",
}

# Sections of the app, as `View.section` names them.
ONE_CASE = "explore compare"
ANY_DATA = f"{ONE_CASE} calls overview accuracy"
COURSE = "lesson practice sandbox"
# Parameters that make others meaningless when they change.
DATA = "data project"
CASE = f"{DATA} predictor target aspect"
PART = "lesson part seed"
STUDY = f"{DATA} predictor relations codes aspect method {' '.join(PARAMETERS)} variant missing"
PANELS, MANY = range(2, max(SIZES) + 1), range(1, MAX_SIZE + 1)


class Parameter(NamedTuple):
    parse: Callable[[str], Any]
    on: str  # the sections whose links carry it
    cleared_by: str = ""  # the browser drops it when one of these parameters changes…
    if_it_has: str = ""  # …and its value matches this regular expression
    draws: bool = True  # False saves making the picture or the list of calls again when it changes
    name: str = ""  # in a link, if that is not the field's name
    times: range | None = None  # that it may be repeated. Its field is then a tuple.
    longest: int = LONGEST_NAME


def parameter(default: T, *facts: Any, **more: Any) -> T:
    return field(default=default, metadata={"parameter": Parameter(*facts, **more)})


def one_of(choices: Collection[str]) -> Callable[[str], str]:
    def check(text: str) -> str:
        if text not in choices:
            raise DagvizError(f"it must be one of {quoted(list(choices), 12)}.")
        return text

    return check


def between(low: float, high: float, kind: Callable[[str], Any] = int) -> Callable[[str], Any]:
    def check(text: str) -> Any:
        try:
            if low <= kind(text) <= high:
                return kind(text)
        except ValueError:
            pass
        raise DagvizError(f"it must be a {'whole ' if kind is int else ''}number from {low} to {high}.")

    return check


_share = between(0, 1, lambda text: round(float(text), 2))


def _flag(text: str) -> bool:
    return one_of(("0", "1"))(text) == "1"


def _codes(text: str) -> str:
    codes = parse_codes(text)
    return codes if isinstance(codes, str) else ",".join(sorted(codes))


def _relations(text: str) -> tuple[str, ...]:
    names = set(map(one_of(GO_RELATIONS), text.split(",")))
    if "is_a" not in names:
        raise DagvizError("is_a must be among them.")
    return tuple(name for name in GO_RELATIONS if name in names)


class Edit(NamedTuple):
    term: str
    score: float

    @classmethod
    def parse(cls, text: str) -> "Edit":
        term, _, score = text.rpartition("=")
        return cls(term, between(0, 1, float)(score))

    def __str__(self) -> str:
        return f"{self.term}={self.score}"


class Room(NamedTuple):
    """The pixels that a graph has in a small window, in this view and with this many panels."""

    view: str
    panels: int
    size: tuple[int, int]

    @classmethod
    def parse(cls, text: str) -> "Room":
        view, panels, width, height = [*text.split(","), "", "", ""][:4]
        side = between(100, 10**5)
        return cls(view, between(1, max(SIZES))(panels), (side(width), side(height)))


@dataclass(frozen=True)
class View:
    page: str = "explore"
    lesson: str = parameter("rule", one_of([*LESSONS, "practice", "sandbox"]), COURSE)
    part: int = parameter(1, between(1, 9), "lesson", "lesson")
    # Flat scores, where they were dragged.
    moved: tuple[Edit, ...] = parameter(
        (), Edit.parse, "lesson sandbox", f"{PART} edges scores", name="move", times=MANY
    )
    slider: float | None = parameter(None, _share, "lesson", PART)  # the parameter that a lesson is about

    data: str = parameter("small", one_of([*EXAMPLES, OWN, SERVED]), f"{ANY_DATA} data")
    project: str | None = parameter(None, str, f"{ANY_DATA} data", "data")
    # The project's files, by which another browser finds its own, and those of another's link that this one lacks.
    files: tuple[str, ...] = parameter((), str, f"{ANY_DATA} data", DATA, draws=False, name="file", times=MANY)
    needs: tuple[str, ...] = parameter((), str, f"{ANY_DATA} data", DATA, draws=False, times=MANY)
    came_from: str | None = parameter(None, one_of(PAGES), "data", draws=False, name="from")
    relations: tuple[str, ...] | None = parameter(None, _relations, ANY_DATA, DATA)  # of the bundled GO
    predictor: str | None = parameter(None, str, ANY_DATA, DATA)  # None is the first
    codes: str = parameter(EXPERIMENTAL, _codes, ANY_DATA, DATA)  # the evidence that counts as truth
    target: str | None = parameter(None, str, f"{ONE_CASE} calls data", DATA)
    aspect: str | None = parameter(None, str, f"{ONE_CASE} accuracy", f"{DATA} target")

    # The method's own parameters stand beside it in a link. Compare has it only until its panels are chosen.
    variant: Variant = parameter(Variant(), Variant.parse, f"{ANY_DATA} data practice sandbox", name="method")
    variants: tuple[Column, ...] = parameter(
        (), Column.parse, "compare accuracy", DATA, if_it_has="predictor=|result=", name="variant", times=PANELS
    )
    # A method and its baseline, which a click on a helped or hurt target shows in the place of the panels.
    pair: tuple[Column, ...] = parameter((), Column.parse, "compare", f"{DATA} variant tab", times=PANELS)
    tab: str = parameter("differ", one_of(TABS), "compare accuracy", draws=False)
    baseline: str | None = parameter(None, str, "accuracy", f"{DATA} predictor")  # a row. None is the predictor's Max.
    gain: str | None = parameter(None, str, "accuracy", DATA)  # the row whose gain is broken down. None is the best.
    missing: str = parameter("fill", one_of(MISSING), f"{ANY_DATA} data sandbox", DATA)
    targets: str | None = parameter(None, one_of(TARGET_SETS), "accuracy", DATA)  # that count in a comparison
    panel: int | None = parameter(None, between(1, max(SIZES)), "accuracy")  # whose method is tuned
    tune: str = parameter("weight", one_of(TUNED), "accuracy")
    folds: int = parameter(FOLDS, between(2, 10), "accuracy")
    fold_seed: int = parameter(0, between(0, 10**6), "accuracy")
    run: bool = parameter(False, _flag, "accuracy", f"{STUDY} panel tune folds fold_seed")

    cutoff: float = parameter(CUTOFF, _share, ANY_DATA)
    # The predictors that have a cut-off of their own, each as NAME=SCORE.
    cutoff_of: tuple[Edit, ...] = parameter((), Edit.parse, f"{ONE_CASE} calls overview", DATA, times=MANY)
    agreed: bool = parameter(False, _flag, "calls overview", DATA)  # only calls on which predictors agree
    precision: float = parameter(0.8, _share, "explore calls overview", draws=False)  # that is wanted of a cut-off
    rank: str = parameter("gap", one_of(RANKINGS), "overview", draws=False)
    within: str | None = parameter(None, str, "overview", DATA, draws=False)  # an aspect. None is all.
    search: str = parameter("", str, "overview", DATA, draws=False)
    gap: float = parameter(0.0, _share, "overview", DATA, draws=False)  # smaller violations are ignored
    # Narrows the calls to those below a term, to an aspect, or to "other" and an aspect.
    cell: str | None = parameter(None, str, "calls", f"{DATA} target")
    only: str = parameter("all", one_of(("all", "new", "changed", "flagged", "unreviewed")), "calls", draws=False)
    order: str = parameter("aspect", one_of(("aspect", "score", "changed")), "calls", draws=False)
    export: str = parameter("0", one_of(("0", "1", "gaf")), "calls", "page", draws=False)
    first: int = parameter(0, between(0, 10**9), "calls", "export")  # of the targets in the GAF's form

    view: str | None = parameter(None, one_of(VIEWS), ONE_CASE, DATA)  # None leaves it to the DAG's size
    colour: str | None = parameter(None, one_of(COLOURS), f"{ONE_CASE} lesson", PART, draws=False)
    find: str | None = parameter(None, str, ONE_CASE, DATA, draws=False)  # words whose matches the map marks
    focus: str | None = parameter(None, one_of(FOCUSES), ONE_CASE, CASE, if_it_has="chosen")  # None is the page's own
    ranked_by: Variant = parameter(Variant(), Variant.parse, ONE_CASE, "focus")  # for "largest changes"
    size: int | None = parameter(None, between(1, MAX_SIZE), ONE_CASE)
    trim: bool = parameter(True, _flag, ONE_CASE, f"{CASE} focus view")  # draw only what is readable
    seed: int = parameter(1, between(1, LAST_SEED), "practice")
    layout: str | None = parameter(None, one_of(LAYOUTS), f"{ONE_CASE} {COURSE}", "lesson part")
    # Terms that are drawn on top of the focus: chosen ones, the last that was picked on the map, and folded ancestors.
    terms: tuple[str, ...] = parameter((), str, ONE_CASE, CASE, name="show", times=MANY)
    pick: str | None = parameter(None, str, ONE_CASE, f"{CASE} focus")
    unfolded: tuple[str, ...] = parameter((), str, ONE_CASE, f"{CASE} focus", name="unfold", times=MANY)
    term: str | None = parameter(
        None, str, f"{ONE_CASE} lesson sandbox", f"{DATA} target aspect {PART} edges", draws=False
    )
    # The project keeps the edits. A link shows them, and brings them to a project when it is first opened.
    edits: tuple[Edit, ...] = parameter((), Edit.parse, ONE_CASE, CASE, draws=False, name="edit", times=MANY)
    # The checksum is of the flat scores that the edits were made on.
    checksum: str | None = parameter(None, str, ONE_CASE, CASE, draws=False)
    by_term: bool = parameter(False, _flag, f"{ONE_CASE} lesson sandbox")
    table: str = parameter("violations", one_of(EXPLORE_TABLES), "explore", draws=False)
    rows: str = parameter("all", one_of(ROWS), "explore", draws=False)

    quiz: bool = parameter(False, _flag, "lesson sandbox")
    splits: bool = parameter(True, _flag, "sandbox")
    edges: str | None = parameter(None, str, "sandbox", longest=LONGEST_TEXT)
    scores: str | None = parameter(None, str, "sandbox", longest=LONGEST_TEXT)
    title: str = parameter("", str, "sandbox", draws=False, longest=80)  # of slides and worksheets
    short: bool = parameter(False, _flag, COURSE, draws=False)  # only the lessons for a 45-minute class
    present: bool = parameter(False, _flag, COURSE, "page", draws=False)
    step: int | None = parameter(None, between(-1, 9999), f"{ONE_CASE} {COURSE}", f"{CASE} {PART} tab", draws=False)

    # Only a request has these. While a slider is dragged, the graph keeps the boxes of the panels as they were.
    rooms: tuple[Room, ...] = parameter((), Room.parse, "", name="room", times=MANY)
    laid_out_for: tuple[Column, ...] = parameter((), Column.parse, "", times=range(1, max(SIZES) + 1))

    @property
    def section(self) -> str:
        """The page, or a part of one: accuracy on Compare; lesson, practice or sandbox on Learn."""
        if self.page == "compare" and self.tab != "differ":
            return "accuracy"
        if self.page != "learn":
            return self.page
        return "lesson" if self.lesson in LESSONS else self.lesson

    @property
    def columns(self) -> tuple[Column, ...]:
        """What the page's panels show. Compare's usual ones take the parameters of the other pages' method."""
        if self.page != "compare":
            return (Column(self.variant),)
        parameters = {name: getattr(self.variant, name) for name in PARAMETERS}
        usual = Variant("htd"), Variant("tpr", **parameters), Variant("iso-tpr", **parameters)
        return self.pair or self.variants or tuple(map(Column, usual))

    @property
    def drawn(self) -> "View":
        """Only what the picture depends on. Pictures are made from this, and cached by it."""
        return View(self.page, **{name: getattr(self, name) for name, each in FIELDS.items() if each.draws})

    def focus_for(self, panels: int) -> str:
        """Return which terms the graph draws. By default, several methods side by side show their differences."""
        if panels == 1:
            return "violations" if self.focus in (None, "differences") else str(self.focus)
        return self.focus or "differences"

    def room(self, view: str, panels: int) -> tuple[int, int] | None:
        return next((each.size for each in self.rooms if each[:2] == (view, panels)), None)


FIELDS: dict[str, Parameter] = {
    each.name: (facts := each.metadata["parameter"])._replace(name=facts.name or each.name) for each in fields(View)[1:]
}

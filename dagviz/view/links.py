"""The view as URL parameters, and back. Stored links must open in every later release: only ever add to these."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import parse_qs, urlencode, urlsplit

from dagviz.analysis.evaluation import TARGET_SETS
from dagviz.course.exercises import LAST_SEED
from dagviz.course.lessons import LESSONS
from dagviz.course.sandbox import LONGEST_TEXT
from dagviz.drawing.colours import COLOURS
from dagviz.drawing.graph.focus import FOCUSES, MAX_SIZE
from dagviz.drawing.graph.picture import LAYOUTS, SIZES
from dagviz.drawing.staging import VIEWS
from dagviz.formats.bundled import EXAMPLES, GO_RELATIONS
from dagviz.methods.column import Column
from dagviz.methods.variant import MISSING, Variant
from dagviz.methods.variant import PARAMETERS as METHOD_PARAMETERS
from dagviz.model.errors import DagvizError, quoted, shorten
from dagviz.model.evidence import parse_codes
from dagviz.projects.project import OWN
from dagviz.view.view import FILTERS, ORDERS, PAGES, RANKINGS, SERVED, TABS, View

Parameters = Mapping[str, Sequence[str]]
LONGEST_NAME = 500
SECTIONS = (*LESSONS, "practice", "sandbox")


def _one_of(choices: Collection[str]) -> Callable[[str], str]:
    def check(text: str) -> str:
        if text not in choices:
            raise DagvizError(f"it must be one of {quoted(list(choices), 12)}.")
        return text

    return check


def _between(kind: Callable[[str], Any], low: float, high: float) -> Callable[[str], Any]:
    def check(text: str) -> Any:
        try:
            if low <= kind(text) <= high:
                return kind(text)
        except ValueError:
            pass
        raise DagvizError(f"it must be a {'whole ' if kind is int else ''}number from {low} to {high}.")

    return check


def _flag(text: str) -> bool:
    return _one_of(("0", "1"))(text) == "1"


def _edit(text: str) -> tuple[str, float]:
    term, _, score = text.rpartition("=")
    return term, _between(float, 0, 1)(score)


def _codes(text: str) -> str:
    codes = parse_codes(text)
    return codes if isinstance(codes, str) else ",".join(sorted(codes))


def parse_relations(text: str) -> tuple[str, ...]:
    names = set(map(_one_of(GO_RELATIONS), text.split(",")))
    if "is_a" not in names:
        raise DagvizError("is_a must be among them.")
    return tuple(name for name in GO_RELATIONS if name in names)


class Parameter(NamedTuple):
    field: str  # of View
    parse: Callable[[str], Any]
    gather: Callable[[Any], Any] | None = None  # for one that is repeated
    counts: range = range(1, MAX_SIZE + 1)
    longest: int = LONGEST_NAME


PARAMETERS = {
    "data": Parameter("data", _one_of([*EXAMPLES, OWN, SERVED])),
    "project": Parameter("project", str),
    "file": Parameter("files", str, tuple),
    "checksum": Parameter("checksum", str),
    "relations": Parameter("relations", parse_relations),
    "predictor": Parameter("predictor", str),
    "target": Parameter("target", str),
    "aspect": Parameter("aspect", str),
    "variant": Parameter("variants", Column.parse, tuple, range(2, max(SIZES) + 1)),
    "tab": Parameter("tab", _one_of(TABS)),
    "baseline": Parameter("baseline", str),
    "missing": Parameter("missing", _one_of(MISSING)),
    "codes": Parameter("codes", _codes),
    "targets": Parameter("targets", _one_of(TARGET_SETS)),
    "cutoff": Parameter("cutoff", _between(lambda text: round(float(text), 2), 0, 1)),
    "rank": Parameter("rank", _one_of(RANKINGS)),
    "cell": Parameter("cell", str),
    "only": Parameter("only", _one_of(FILTERS)),
    "order": Parameter("order", _one_of(ORDERS)),
    "export": Parameter("exporting", _flag),
    "view": Parameter("view", _one_of(VIEWS)),
    "colour": Parameter("colour", _one_of(COLOURS)),
    "find": Parameter("find", str),
    "focus": Parameter("focus", _one_of(FOCUSES)),
    "ranked_by": Parameter("ranked_by", Variant.parse),
    "size": Parameter("size", _between(int, 1, MAX_SIZE)),
    "trim": Parameter("trim", _flag),
    "layout": Parameter("layout", _one_of(LAYOUTS)),
    "show": Parameter("terms", str, tuple),
    "pick": Parameter("picked", str),
    "unfold": Parameter("unfolded", str, tuple),
    "term": Parameter("term", str),
    "edit": Parameter("edits", _edit, dict),
    "by_term": Parameter("by_term", _flag),
    "lesson": Parameter("lesson", _one_of(SECTIONS)),
    "part": Parameter("part", _between(int, 1, 9)),
    "move": Parameter("moved", _edit, dict),
    "splits": Parameter("splits", _flag),
    "quiz": Parameter("quiz", _flag),
    "seed": Parameter("seed", _between(int, 1, LAST_SEED)),
    "edges": Parameter("edges", str, longest=LONGEST_TEXT),
    "scores": Parameter("scores", str, longest=LONGEST_TEXT),
    "step": Parameter("step", _between(int, 0, 9999)),
}
_DRAWING = (
    *("cutoff", "view", "colour", "find", "focus", "ranked_by", "size", "trim", "layout"),
    *("show", "pick", "unfold", "term", "edit", "checksum", "by_term"),
)
_DATA = ("data", "project", "file", "relations", "predictor", "codes")
# What each section's links carry. "method" stands for the variant, with its parameters.
WRITTEN = {
    "explore": (*_DATA, "target", "aspect", "method", "missing", *_DRAWING),
    "calls": (*_DATA, "target", "method", "missing", "cutoff", "cell", "only", "order", "export"),
    "overview": (*_DATA, "method", "missing", "cutoff", "rank"),
    "compare": (*_DATA, "target", "aspect", "variant", "tab", "missing", *_DRAWING),
    "accuracy": (*_DATA, "aspect", "variant", "tab", "baseline", "missing", "targets"),
    "lesson": ("lesson", "part", "move", "layout", "term", "by_term", "quiz"),
    "practice": ("lesson", "method", "seed", "layout"),
    "sandbox": ("lesson", "method", "missing", "layout", "term", "by_term", "quiz", "splits", "edges", "scores"),
    "data": ("project", "file"),
}


def parse(link: str) -> tuple[str, dict[str, list[str]]]:
    """Split a link into its page and its parameters.

    >>> parse("/dagviz/compare?variant=htd&variant=tpr")
    ('compare', {'variant': ['htd', 'tpr']})
    """
    parts = urlsplit(link)
    page = parts.path.rpartition("/")[2]
    return page if page in PAGES else View.page, parse_qs(parts.query, keep_blank_values=True)


def follow(view: View, page: str, given: Parameters, defaults: View) -> list[str]:
    """Make the view show this link, and return a notice for each part that cannot be used.

    What the link's page could carry and does not goes back to its default. The rest stays, for the other pages.
    """
    values, notices = _values(given)
    section = View(page=page, lesson=values.get("lesson", defaults.lesson), tab=values.get("tab", defaults.tab)).section
    fields = {"variant" if name == "method" else PARAMETERS[name].field for name in (*WRITTEN[section], "step")}
    values = {name: getattr(defaults, name) for name in fields - {"edits"}} | values
    data = values["data"] = OWN if values.get("project") else values.get("data", view.data)
    if (data, values.get("project", view.project)) != (view.data, view.project):
        view.open_data(data)
    if values.get("target", view.target) != view.target:
        view.open_target(values["target"])
    vars(view).update(values, page=page)
    return notices


def _values(given: Parameters) -> tuple[dict[str, Any], list[str]]:
    """Return the parameters' values by the view's field names, and a notice for each that cannot be used."""
    values: dict[str, Any] = {}
    notices = []

    def refuse(name: str, cause: object) -> None:
        notices.append(f"The link’s {name} ('{shorten(given[name][-1], 40)}') was ignored: {cause}")

    for name in [name for name in given if name in PARAMETERS]:
        field, parse, gather, counts, longest = PARAMETERS[name]
        try:
            if len(given[name]) not in counts:
                raise DagvizError(f"it must be given {counts[0]} to {counts[-1]} times.")
            if any(len(text) > longest for text in given[name]):
                raise DagvizError(f"it is longer than {longest:,} characters.")
            values[field] = gather(map(parse, given[name])) if gather else parse(given[name][-1])
        except DagvizError as error:
            refuse(name, error)
    # One at a time, so that a bad parameter does not take the method with it.
    for name in [name for name in ("method", *METHOD_PARAMETERS) if name in given]:
        text, so_far = given[name][-1][:LONGEST_NAME], values.get("variant", Variant())
        try:
            values["variant"] = Variant.parse(text if name == "method" else f"{so_far},{name}={text}")
        except DagvizError as error:
            refuse(name, shorten(str(error), 200))
    return values, notices


def link_to(view: View) -> str:
    """Return the view's link, relative to the app's root.

    The method and the data are always written, so that a link never depends on a default.

    >>> link_to(View(page="overview", variant=Variant("tpr", weight=0.7)))
    './overview?data=small&method=tpr&weight=0.7'
    """
    written: dict[str, list[str]] = {}
    defaults = View()
    for name in WRITTEN[view.section]:
        if name == "method":
            changed = [each for each in METHOD_PARAMETERS if getattr(view.variant, each) != getattr(Variant, each)]
            written |= {each: [_text(getattr(view.variant, each))] for each in ("method", *changed)}
            continue
        field, _, gather, *_ = PARAMETERS[name]
        value = getattr(view, field)
        if value != getattr(defaults, field) or name in ("data", "variant", "lesson", "seed"):
            values = [f"{term}={score}" for term, score in value.items()] if gather is dict else value
            written[name] = [_text(each) for each in (values if gather else [value])]
    return f"{path_to(view.page)}?{urlencode(written, doseq=True)}".removesuffix("?")


def path_to(page: str) -> str:
    return "./" if page == View.page else f"./{page}"


def _text(value: object) -> str:
    if type(value) is tuple:  # and not a Column, which is a named tuple
        return ",".join(value)
    return str(int(value) if isinstance(value, bool) else value)

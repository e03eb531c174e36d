"""Reading a view from a link, and writing one. web/shell/link.js is the browser's side."""

from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import parse_qs, urlencode, urlsplit

from dagviz.methods.variant import PARAMETERS as METHOD_PARAMETERS
from dagviz.methods.variant import Variant
from dagviz.model.errors import DagvizError, shorten
from dagviz.view.view import FIELDS, LONGEST_NAME, PAGES, View

Parameters = Mapping[str, Sequence[str]]
# What a click does to the address. shell/types.d.ts describes it.
Change = dict[str, list[str]]
ALWAYS_WRITTEN = ("data", "method", "lesson", "seed")  # so that a link does not depend on their defaults
PARAMETERS = {
    name: each
    for each in FIELDS.values()
    for name in (each.name, *(METHOD_PARAMETERS if each.name == "method" else ()))
}
# What the browser needs to know in order to change a link.
RULES = {name: [each.on, each.cleared_by, each.if_it_has, each.draws] for name, each in PARAMETERS.items()}


def split(link: str) -> tuple[str, dict[str, list[str]]]:
    """Split a link into its page and its parameters.

    >>> split("/dagviz/compare?variant=htd&variant=tpr")
    ('compare', {'variant': ['htd', 'tpr']})
    """
    parts = urlsplit(link)
    page = parts.path.rpartition("/")[2]
    return page if page in PAGES else View.page, parse_qs(parts.query, keep_blank_values=True)


def read(page: str, given: Parameters) -> tuple[View, list[str]]:
    """Return the view, and a notice for each parameter that cannot be used."""
    values: dict[str, Any] = {}
    notices = []

    def refuse(name: str, cause: object) -> None:
        notices.append(f"The link’s {name} ('{shorten(given[name][-1], 40)}') was ignored: {cause}")

    for field, each in FIELDS.items():
        if not (texts := given.get(each.name)) or each.name == "method":
            continue
        try:
            if each.times and len(texts) not in each.times:
                raise DagvizError(f"it must be given {each.times[0]} to {each.times[-1]} times.")
            if any(len(text) > each.longest for text in texts):
                raise DagvizError(f"it is longer than {each.longest:,} characters.")
            values[field] = tuple(map(each.parse, texts)) if each.times else each.parse(texts[-1])
        except DagvizError as error:
            refuse(each.name, error)
    # One at a time, so that a bad parameter does not take the method with it.
    for name in [name for name in ("method", *METHOD_PARAMETERS) if given.get(name)]:
        text, so_far = given[name][-1][:LONGEST_NAME], values.get("variant", Variant())
        try:
            values["variant"] = Variant.parse(text if name == "method" else f"{so_far},{name}={text}")
        except DagvizError as error:
            refuse(name, shorten(str(error), 200))
    return View(page, **values), notices


def change(**values: Any) -> Change:
    """Return the change that gives these parameters these values. None takes a parameter out of the link.

    >>> change(show=["a", "b"], size=None, trim=False)
    {'show': ['a', 'b'], 'size': [], 'trim': ['0']}
    """
    if isinstance(variant := values.get("method"), Variant):
        values |= {name: getattr(variant, name) for name in ("method", *METHOD_PARAMETERS)}
        values |= {name: None for name in METHOD_PARAMETERS if values[name] == getattr(Variant, name)}
    if relations := values.get("relations"):
        values["relations"] = ",".join(relations)
    lists = {name: value if type(value) in (list, tuple) else [value] for name, value in values.items()}
    return {name: [_text(each) for each in some if each is not None] for name, some in lists.items()}


def _text(value: object) -> str:
    return repr(float(value)).removesuffix(".0") if isinstance(value, bool | float) else str(value)


def default_of(name: str) -> str | None:
    """Return the value that a parameter has where a link leaves it out."""
    (field,) = (field for field, each in FIELDS.items() if each.name == name)
    return None if name in ALWAYS_WRITTEN else next(iter(change(x=getattr(View, field))["x"]), None)


def parameters_of(view: View) -> Change:
    """Return the parameters that the view's link carries."""
    values = {
        each.name: getattr(view, field)
        for field, each in FIELDS.items()
        if view.section in each.on.split()
        and (each.name in ALWAYS_WRITTEN or getattr(view, field) != getattr(View, field))
    }
    if "variant" in values:
        del values["method"]
    every = change(**values)
    return {name: every[name] for name in PARAMETERS if every.get(name)}


def link_to(view: View) -> str:
    """Return the view's link, relative to the app's root.

    >>> link_to(View(page="overview", variant=Variant("tpr", weight=0.7)))
    './overview?data=small&method=tpr&weight=0.7'
    """
    return f"{path_to(view.page)}?{urlencode(parameters_of(view), doseq=True)}"


def path_to(page: str) -> str:
    return "./" if page == View.page else f"./{page}"

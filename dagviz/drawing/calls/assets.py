"""The list's script and styles, each as one text."""

from functools import cache

from dagviz.web import files as assets

FOLDER = assets.FOLDER.with_name("calls")


def script() -> str:
    """It defines the class `CallList`."""
    return assets.joined(
        FOLDER.with_name("dom.js"), *(FOLDER / f"{name}.js" for name in ("ribbon", "row", "undo", "list"))
    )


@cache
def styles() -> str:
    return assets.palette() + (FOLDER / "calls.css").read_text(encoding="utf-8")

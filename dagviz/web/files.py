"""The player's script and styles, each as one text."""

import re
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).with_name("player")
# Each module comes after those that it imports.
MODULES = (
    *("../dom", "terms", "colours", "tip", "view", "sliders", "graph", "icicle", "zoom", "paint", "map"),
    *("notes", "why", "keys", "quiz", "toolbar", "footer", "panel", "player"),
)


def _read(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


@cache
def joined(*modules: Path) -> str:
    """As one script, which is all the building there is."""
    text = "\n".join(module.read_text(encoding="utf-8") for module in modules)
    return re.sub(r"^import [^;]*;\n|^export (?!default)", "", text, flags=re.MULTILINE)


def script(*more: str) -> str:
    """It defines the class `Player`."""
    return joined(*(FOLDER / f"{name}.js" for name in (*MODULES, *more)))


@cache
def styles() -> str:
    return "".join(_read(f"{name}.css") for name in ("picture", "player", "map", "notes"))


def palette() -> str:
    """The rule that gives the class `picture` its colours."""
    return "".join(_read("picture.css").partition("}")[:2])


@cache
def still_styles() -> str:
    """The picture's styles in their light colours, without what drawing programs do not understand."""
    text = re.sub(r"/\*.*?\*/", "", _read("picture.css"), flags=re.DOTALL)
    colours = dict(re.findall(r"(--[\w-]+): light-dark\((#\w+),", text))
    rules = text[text.index("}") + 1 :]
    return " ".join(re.sub(r"var\((--[\w-]+)\)", lambda name: colours[name[1]], rules).split())

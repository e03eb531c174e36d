"""Reading the scripts and styles, for the server to hand out and for saved pages to carry."""

import base64
import posixpath
import re
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent
PLAYER_STYLES = (
    "colours.css",
    "base.css",
    *(f"player/{name}.css" for name in ("picture", "player", "graph", "map", "notes")),
)


@cache
def sources() -> dict[str, str]:
    """Return every script and style sheet, by its path within this folder."""
    paths = sorted(path for path in FOLDER.rglob("*") if path.suffix in (".js", ".css"))
    return {path.relative_to(FOLDER).as_posix(): path.read_text(encoding="utf-8") for path in paths}


@cache
def import_map(entry: str) -> dict[str, dict[str, str]]:
    """Return an import map that holds a module and all that it imports, each under "dagviz/" and its path.

    Each module becomes a data URL. Such a URL has no folder, so a module's relative imports are given their full names.
    """
    imports, waiting = {}, [entry]
    for name in waiting:
        text = sources()[name]
        for relative in re.findall(r' from "(\.[^"]+)";', text):
            other = posixpath.normpath(posixpath.join(posixpath.dirname(name), relative))
            text = text.replace(f' from "{relative}";', f' from "dagviz/{other}";')
            if other not in waiting:
                waiting.append(other)
        imports[f"dagviz/{name}"] = f"data:text/javascript;base64,{base64.b64encode(text.encode()).decode()}"
    return {"imports": imports}


@cache
def light_colours() -> dict[str, str]:
    """Return the colours that colours.css defines, by their names, as they are on white paper."""
    return dict(re.findall(r"--([\w-]+): light-dark\((#\w+),", sources()["colours.css"]))


@cache
def still_styles() -> str:
    """Return the picture's styles in their light colours, without what drawing programs do not understand."""
    rules = re.sub(r"/\*.*?\*/", "", sources()["player/picture.css"], flags=re.DOTALL)
    return " ".join(re.sub(r"var\(--([\w-]+)\)", lambda name: light_colours()[name[1]], rules).split())

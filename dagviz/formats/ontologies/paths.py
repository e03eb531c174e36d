"""Trees written as FunCat-style paths: 01.01.03 or words joined by slashes, with or without a name."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.table import Table
from dagviz.formats.tables.text import SPACES
from dagviz.model.draft import Draft, Term
from dagviz.model.errors import quoted
from dagviz.model.limits import check_limit

NAME = "paths"
_NUMBERED = re.compile(r"[A-Z]?[0-9]+([./][0-9]+)*")
_PATH_HEADING, _NAME_HEADING = r"(.* )?(path|id|code|category|funcat|class)", r"(.* )?(name|label|description|title)"
_HEADING = f"({_PATH_HEADING}|{_NAME_HEADING}|(.* )?(taxonomy|hierarchy)|term|node|categorie|classe)s?"


def is_path(text: str) -> bool:
    return bool(_NUMBERED.fullmatch(text) or ("/" in text and "://" not in text))


def has_heading(table: Table) -> bool:
    columns = [k for k, cell in enumerate(table.sample[0].cells) if heading(cell) in ("path", "funcat")]
    cells = [row.cell(k) for k in columns[:1] for row in table.sample[1:]]
    return any(is_path(cell) and not cell.isalnum() for cell in cells) and not re.search(r">|\[", "".join(cells))


def are_paths(table: Table) -> bool:
    """Not if the names are paths too, as in a list of edges."""
    paths, names = zip(*map(_splitter(table), table.sample), strict=True)
    partners = sum(name in paths or (is_path(name) and " " not in name) for name in names)
    mostly = 2 * sum(map(is_path, paths)) >= len(paths) or 2 * sum(map(bool, names)) < len(paths)
    return any(is_path(path) and not path.isalnum() for path in paths) and mostly and 2 * partners < len(paths)


def read(file: OntologyFile, draft: Draft) -> None:
    table, split = file.table, _splitter(file.table)
    paths = {row.line: split(row)[0] for row in table.sample}
    example = next((path for path in paths.values() if is_path(path) and not path.isalnum()), "a/b")
    is_numbered, tops = _NUMBERED.fullmatch(example), {path.split("/")[0] for path in paths.values() if "/" in path}
    first = next((line for line, path in paths.items() if is_path(path) or path in tops), 0)
    # Just above the first sure path, a row is a term without children, unless it reads as a heading or a title.
    while not is_numbered and (above := paths.get(first - 1)) and not re.fullmatch(_HEADING, heading(above)):
        first -= 1
    for row in table.rows(first):
        path, name = split(row)
        parts = re.split("[./]", path) if is_numbered else path.strip("/").split("/")
        if not all(parts) or (is_numbered and not _NUMBERED.fullmatch(path)):
            raise table.source.error(row.line, f"{quoted([path])} is not a path like {quoted([example])}.")
        add_path(draft, parts, "/" if "/" in example else ".", name)


def add_path(draft: Draft, parts: Sequence[str], mark: str, name: str = "") -> None:
    """Add a term, with every term on the way to it."""
    check_limit("levels", len(parts) - 1, draft.source)
    is_numbered = _NUMBERED.fullmatch(".".join(parts))
    for depth in range(1, len(parts) + 1):
        if (term := mark.join(parts[:depth])) not in draft.terms:
            draft.terms[term] = Term("" if is_numbered else parts[depth - 1])
            draft.add(term, parent=mark.join(parts[: depth - 1]) or None)
            draft.alternatives[("." if mark == "/" else "/").join(parts[:depth])] = term
    draft.terms |= {mark.join(parts): Term(name)} if name else {}


def _splitter(table: Table) -> Callable[[Row], tuple[str, str]]:
    """Return what gives a row's path and name. A header that names both decides. Otherwise the path comes first."""
    for titles in (list(map(heading, row.cells)) for row in table.sample[:5] if table.separator != SPACES):
        paths, names = (
            [k for k, x in enumerate(titles) if re.fullmatch(each, x)] for each in (_PATH_HEADING, _NAME_HEADING)
        )
        if names and paths and (paths[0], names[0], len(titles)) != (0, 1, 2):
            return lambda row: (row.cell(paths[0]), row.cell(names[0]))
    are_second = all(_NUMBERED.fullmatch(row.cell(1)) and not is_path(row.cells[0]) for row in table.sample)
    if are_second and any(row.cell(1).count(".") > 1 for row in table.sample):  # as in MeSH
        return lambda row: (row.cell(1), row.cell(0))
    return partial(_path_then_name, separator=table.separator)


def _path_then_name(row: Row, separator: str) -> tuple[str, str]:
    """Names hold spaces and commas, which may have been taken for the separator."""
    glue, (first, *rest) = {SPACES: " ", ",": ", "}.get(separator), row.filled or [""]
    if separator == SPACES and not _NUMBERED.fullmatch(first) and ("/" not in first or "/" in row.cells[-1]):
        return " ".join(row.filled), ""
    number, _, words = first.partition(" ")
    path, names = (number, [words.strip(), *rest]) if words and _NUMBERED.fullmatch(number) else (first, rest)
    return path, glue.join(names) if glue else "".join(names[:1])

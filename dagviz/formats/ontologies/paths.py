"""Trees written as FunCat-style paths: 01.01.03 or words joined by slashes, with or without a name."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.numbers import number
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.table import Table
from dagviz.formats.tables.text import SPACES
from dagviz.model.draft import Draft, Edge, Term
from dagviz.model.errors import quoted
from dagviz.model.limits import check_limit

NAME = "paths"
_NUMBERED = re.compile(r"[A-Z]?[0-9]+([./][0-9]+)*")
_PATH_HEADING, _NAME_HEADING = r"(.* )?(path|id|code|category|funcat|class)", r"(.* )?(name|label|description|title)"


def is_path(text: str) -> bool:
    return bool(_NUMBERED.fullmatch(text) or ("/" in text and "://" not in text))


def has_heading(table: Table) -> bool:
    column = next((k for k, cell in enumerate(table.sample[0].cells) if heading(cell) in ("path", "funcat")), None)
    cells = [] if column is None else [row.cell(column) for row in table.sample[1:]]
    return any(is_path(cell) and not cell.isalnum() for cell in cells) and ">" not in "".join(cells)


def are_paths(file: OntologyFile) -> bool:
    split = list(map(_splitter(file.table), file.table.sample))
    paths = {path for path, _ in split}
    # Paths in the second column too make it an edge list.
    partners = sum(
        name in paths or bool(_NUMBERED.fullmatch(name)) or (is_path(name) and " " not in name) for _, name in split
    )
    mostly = 2 * sum(is_path(path) for path, _ in split) >= len(split) or 2 * sum(
        bool(name) for _, name in split
    ) < len(split)
    return any(is_path(path) and re.search("[./]", path) for path in paths) and mostly and 2 * partners < len(split)


def read(file: OntologyFile) -> Draft:
    table, split = file.table, _splitter(file.table)
    paths = [split(row)[0] for row in table.sample]
    example = next((path for path in paths if is_path(path) and re.search("[./]", path)), "a/b")
    mark, numbered = "/" if "/" in example else ".", bool(_NUMBERED.fullmatch(example))
    draft = Draft(table.source.name, reading=table.reading)
    for row in table.rows(_first_row(table, paths, numbered).line):
        path, name = split(row)
        parts = re.split("[./]", path) if numbered else path.strip("/").split("/")
        if not all(parts) or (numbered and not _NUMBERED.fullmatch(path)):
            raise table.source.error(row.line, f"{quoted([path])} is not a path like {quoted([example])}.")
        add_path(draft, parts, mark, name)
    draft.findings += table.tally.findings
    return draft


def add_path(draft: Draft, parts: Sequence[str], mark: str, name: str = "") -> None:
    """With every term on the way to it."""
    check_limit("levels", len(parts) - 1, draft.source)
    numbered = bool(_NUMBERED.fullmatch(".".join(parts)))
    for depth in range(1, len(parts) + 1):
        term = mark.join(parts[:depth])
        if term not in draft.terms:
            draft.terms[term] = Term("" if numbered else parts[depth - 1])
            draft.alternatives[("." if mark == "/" else "/").join(parts[:depth])] = term
            if depth > 1:
                draft.edges.append(Edge(mark.join(parts[: depth - 1]), term))
    if name:
        draft.terms[mark.join(parts)] = Term(name)
    check_limit("terms", len(draft.terms), draft.source)


def _first_row(table: Table, paths: Sequence[str], numbered: bool) -> Row:
    """Above the first sure path, a row is a term without children, unless it reads as a heading or a title."""
    rows, tops = table.sample, {path.strip("/").split("/")[0] for path in paths if "/" in path}
    first = next((k for k, path in enumerate(paths) if is_path(path) or path in tops), 0)
    spaced = any(" " in path for path in paths[first:])
    while first and not numbered and rows[first - 1].line == rows[first].line - 1:
        row, path = rows[first - 1], paths[first - 1]
        titled = re.fullmatch(
            f"({_PATH_HEADING}|{_NAME_HEADING}|taxonomy|hierarchy|term|node|categorie|classe)s?", heading(path)
        )
        if (
            titled
            or path.endswith(":")
            or (not spaced and (" " in path or (table.separator == SPACES and len(row.filled) > 1)))
        ):
            break
        first -= 1
    return rows[first]


def _splitter(table: Table) -> Callable[[Row], tuple[str, str]]:
    """A header that names both columns decides. Otherwise the path comes first."""
    for header in table.sample[:5] if table.separator != SPACES else ():
        titles = list(enumerate(map(heading, header.cells)))
        names = [k for k, title in titles if re.fullmatch(_NAME_HEADING, title)]
        paths = [k for k, title in titles if re.fullmatch(_PATH_HEADING, title)]
        if names and paths and (paths[0], names[0], len(titles)) != (0, 1, 2):
            return lambda row: (row.cell(paths[0]), row.cell(names[0]))
    second = [row.cell(1) for row in table.sample]
    worded = not any(is_path(row.cells[0]) or number(row.cells[0]) is not None for row in table.sample)
    if worded and all(map(_NUMBERED.fullmatch, second)) and any(each.count(".") > 1 for each in second):
        return lambda row: (row.cell(1), row.cell(0))  # as in MeSH
    return partial(_path_then_name, separator=table.separator)


def _path_then_name(row: Row, separator: str) -> tuple[str, str]:
    cells = row.filled
    if separator == SPACES and "/" in cells[-1] and not _NUMBERED.fullmatch(cells[0]):
        return " ".join(cells), ""
    # Names hold spaces and commas, which may have been taken for the separator.
    glue = {SPACES: " ", ",": ", "}.get(separator)
    path, name = cells[0], glue.join(cells[1:]) if glue else "".join(cells[1:2])
    first, _, rest = path.partition(" ")
    if rest and _NUMBERED.fullmatch(first):
        return first, ", ".join(filter(None, [rest.strip(), name]))
    return path, name

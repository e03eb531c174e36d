"""Every row is a path of names from the top: with a column for each level, as in HiClass, or in one cell."""

import re
from collections import Counter, defaultdict
from itertools import groupby
from typing import NamedTuple

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.first_row import counts_rows, is_header
from dagviz.formats.ontologies.lineages import Path, add_lineages, one_term_or_several
from dagviz.formats.tables.headings import column_labels, find_column, heading
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.table import Table
from dagviz.model.draft import Draft
from dagviz.model.errors import SuggestedFix, quoted

NAME = "a column per level"
_NUMBERED = re.compile(r"((?:\w+ )?(?:level|lvl|lev|l|y|tier|depth|rank|cat|category|class|label)) ?([0-9]+)")
# What parts the steps of a path, written as "a > b" or as a list of names
_STEP = re.compile(r""" +> +|(?<=[\w)])>(?=\S)|^\[["']|["'], ["']|["']\]$""")
_PATH = re.compile(r".*(path|category|taxonomy|hierarchy|breadcrumbs?|lineage|name)")
_MAIN = ("domain", "kingdom", "phylum", "division", "class", "order", "family", "tribe", "genus", "species", "category")
_RANKS = [prefix + rank for rank in _MAIN for prefix in ("super", "", "sub", "subsub", "infra")]


class Levels(NamedTuple):
    header: Row | None
    columns: list[int]  # from the top level down; a single column holds whole paths


def by_headings(table: Table) -> Levels | None:
    for row in table.sample[:5]:
        titles = list(map(heading, row.cells))
        numbered = {k: each for k, title in enumerate(titles) if (each := _NUMBERED.fullmatch(title))}
        if len({each[2] for each in numbered.values()}) == len(numbered) > 1:
            return Levels(row, sorted(numbered, key=lambda k: float(numbered[k][2])))
        lowest = "" if "species" in titles else "species"
        titles = [title.removesuffix(" name").replace("scientific", lowest).replace(" ", "") for title in titles]
        ranked = [k for k, title in enumerate(titles) if title in _RANKS]
        if len(ranked) > 2 or (len(ranked) == 2 and "sub" in "".join(titles)):
            return Levels(row, sorted(ranked, key=lambda k: _RANKS.index(titles[k])))
    return None


def column_of_paths(table: Table) -> int | None:
    """Return the first column whose cells are paths such as "a > b > c", or lists that are headed as paths."""
    rows = table.sample[:200]
    columns = [
        k
        for k in range(min(len(rows[-1].cells), 20))
        if rows[-1].cell(k)[:1] not in ("[", "{") or _PATH.fullmatch(heading(rows[0].cell(k)))
    ]
    return next((k for k in columns if 3 * sum(bool(_STEP.search(row.cell(k))) for row in rows) > len(rows)), None)


def likely_levels(table: Table) -> list[SuggestedFix]:
    """Offer the columns that look like levels, in either order, under a header whose words are not known."""
    header, *rows = [row for row in table.sample if len(row.filled) > 1]
    labels = column_labels(header.cells, len(header.cells))
    order = range(len(labels))
    chosen, backwards = _dividing_columns(rows, order), _dividing_columns(rows, order[::-1])
    if backwards == list(order[::-1]) and len({row.cells[0] for row in rows}) == len(rows):
        chosen = backwards  # from fine to coarse
    ways = [chosen] if chosen[1:] and 2 * len({row.cell(chosen[0]) for row in rows}) <= len(rows) else []
    # Each numbered level may have two columns, for its name and its code.
    numbered = [(int(x[2]), k) for k, cell in enumerate(header.cells) if (x := _NUMBERED.search(heading(cell)))]
    if len(dict(numbered)) > 1:
        ways = [[k for _, k in sorted(dict(each).items())] for each in (numbered[::-1], numbered)]
    every = dict.fromkeys(",".join(labels[k] for k in way) for way in ways)
    return [
        SuggestedFix(f"Levels from the columns {quoted(x.split(','), 9)}", {"level_columns": x, "header": True})
        for x in every
    ]


def _dividing_columns(rows: list[Row], order: range) -> list[int]:
    """Return the columns that each part the rows further. One that differs on every row can only be the last."""
    chosen, parts = list[int](), 1
    for k in sorted(order, key=lambda k: len({row.cell(k) for row in rows}) == len(rows)):
        count = len({tuple(map(row.cell, (*chosen, k))) for row in rows})
        if count > parts and not rows[0].cell(k).startswith(("[", "0.")):
            chosen, parts = [*chosen, k], count
    return chosen


def _columns(file: OntologyFile) -> Levels:
    sample, width = file.table.sample, max(len(row.cells) for row in file.table.sample)
    header, columns = by_headings(file.table) or (None, list(range(counts_rows(sample), width)))
    top = header or next((row for row in sample if len(row.filled) > 1), sample[0])
    if file.level_columns:
        names = str(file.level_columns).split(",")
        columns = [find_column(name, top.cells, width, file.source.name) for name in names]
        header = top if set(names) <= set(top.cells) and not "".join(names).isdigit() else header
    elif not header and (joined := column_of_paths(file.table)) is not None:
        is_headed = file.header or _PATH.fullmatch(heading(sample[0].cell(joined)))
        return Levels(sample[0] if is_headed else None, [joined])
    if header or file.header or top is not sample[0]:
        return Levels(top if file.header else header, columns)
    tops = Counter(row.cell(columns[0]) for row in sample[1:])
    return Levels(top if is_header(file, sample, columns, min(tops.values(), default=0) > 2) else None, columns)


def _path_on(file: OntologyFile, row: Row, columns: list[int], may_skip: bool) -> Path:
    cells = [row.cell(k) for k in columns] if columns[1:] else list(filter(None, _STEP.split(row.cell(columns[0]))))
    filled = [cell for cell in cells if cell not in ("", "NA", "nan", "NaN", "None", "-")]
    if filled and cells[: len(filled)] != filled and not (may_skip and cells[0] == filled[0]):
        raise file.source.error(row.line, "a level is empty, though a deeper one is not. Fill in every level.")
    return tuple(name for name, _ in groupby(filled))  # a short path may be padded with its last name


def read(file: OntologyFile, draft: Draft) -> None:
    table, (header, columns) = file.table, _columns(file)
    # A lineage may skip a rank. Among numbered levels, a gap is more likely a merged cell.
    is_ranked = header and heading(header.cell(columns[0])).replace(" ", "").removesuffix("name") in _RANKS
    first_line, codes, paths = header.line + 1 if header else 0, defaultdict(set), dict[Path, None]()
    for row in table.rows(first_line, header):
        path = _path_on(file, row, columns, may_skip=bool(is_ranked))
        paths[path] = None
        codes[row.cells[0]].add(path)
    chained = {path[0] for path in paths if path} & {path[1] for path in paths if path[1:]}
    if len(columns) == 2 and chained and not file.repeats:  # so the two columns may be the ends of edges
        raise one_term_or_several(draft.source, min(chained))
    ids = add_lineages(draft, paths, file.repeats or "apart")
    # A column of codes before the levels gives the terms other ids.
    draft.alternatives |= {
        code: ids[x] for code, (x, *more) in codes.items() if min(columns) and code and x and not more
    }
    roles = {k: f"level {n}" if columns[1:] else "path" for n, k in enumerate(columns, 1)}
    draft.preview = table.preview(first_line, header.cells if header else (), roles)

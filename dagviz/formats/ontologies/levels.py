"""Every row is a path of names from the top: with a column for each level, as in HiClass, or with arrows."""

import re
from collections import Counter
from itertools import groupby

from dagviz.formats.ontologies.edge_columns import counts_rows
from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.lineages import Path, add_lineages
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.table import Table
from dagviz.formats.tables.text import ARROWS
from dagviz.model.draft import Draft
from dagviz.model.errors import found

NAME = "a column per level"
_NUMBERED = re.compile(r"((?:\w+ )?(?:level|lvl|lev|l|y|tier|depth|rank|cat|category|class|label)) ?([0-9]+)")
_STEP = re.compile(r" +> +|(?<=[\w)])>(?=\S)")
_PATH = re.compile(r".*(path|category|taxonomy|hierarchy|breadcrumbs?|lineage|name)")
_MAIN = ("domain", "kingdom", "phylum", "division", "class", "order", "family", "tribe", "genus", "species", "category")
_RANKS = [prefix + rank for rank in _MAIN for prefix in ("super", "", "sub", "subsub", "infra")]


def by_headings(table: Table) -> tuple[Row, list[int]] | None:
    """With the columns, from the top level down."""
    for row in table.sample[:5]:
        titles = list(map(heading, row.cells))
        numbered = {k: each for k, title in enumerate(titles) if (each := _NUMBERED.fullmatch(title))}
        if len({each[2] for each in numbered.values()}) == len(numbered) > 1:
            return row, sorted(numbered, key=lambda k: float(numbered[k][2]))
        titles = [
            title.removesuffix(" name").replace("scientific", ("species" if "species" not in titles else ""))
            for title in titles
        ]
        ranked = [k for k, title in enumerate(titles) if title.replace(" ", "") in _RANKS]
        if len(ranked) > 2 or (len(ranked) == 2 and "sub" in "".join(titles)):
            return row, sorted(ranked, key=lambda k: _RANKS.index(titles[k].replace(" ", "")))
    return None


def column_of_paths(table: Table) -> int | None:
    """The first whose cells are paths such as "a > b > c"."""
    rows = table.sample[:200]
    columns = range(min(len(rows[-1].cells), 20))
    return next((k for k in columns if 3 * sum(bool(_STEP.search(row.cell(k))) for row in rows) > len(rows)), None)


def read(file: OntologyFile) -> Draft:
    table, draft = file.table, Draft(file.source.name, reading=file.table.reading)
    header, columns = by_headings(table) or (None, None)
    first, skipped, arrows = table.sample[0], int(counts_rows(table.sample)), table.separator in ARROWS
    joined = None if header else column_of_paths(table)
    if joined is not None:
        header = first if _PATH.fullmatch(heading(first.cell(joined))) else None
    elif not header and len(table.sample) > 3 and (not first.cells[0] or len(first.filled) > 1):
        # Where every other top term has several rows, a first row whose cells never come again is a header.
        tops = Counter(row.cell(skipped) for row in table.sample[1:])
        alone = not any(set(first.filled) & set(row.filled[skipped:]) for row in table.sample[1:])
        if not first.cells[0] or (alone and min(tops.values()) > 2):
            header = first
            draft.findings += found("header", "warning", "Cells of the first row, taken as a header", first.filled)

    # A lineage may skip a rank. Among numbered levels, a gap is more likely a merged cell.
    ranked = bool(header and columns and not _NUMBERED.fullmatch(heading(header.cells[columns[0]])))
    first_line = header.line + 1 if header else first.line
    numbers: dict[str, Path] = {}
    paths: dict[Path, None] = {}
    for row in table.rows(first_line, header):
        cells = [row.cell(k) for k in columns] if columns else row.cells[skipped:]
        cells = cells if joined is None else _STEP.split(row.cell(joined))
        filled = [cell for cell in cells if cell not in ("", "NA", "nan", "NaN", "None", "-")]
        if filled and cells[: len(filled)] != filled and not (ranked and cells[0] == filled[0]):
            cause = "a level is empty, though a deeper one is not. Fill in every level above."
            raise file.source.error(row.line, cause)
        own = re.fullmatch(r"([0-9]+) - (.+)", filled[0]) if filled and arrows else None
        filled[:1] = [own[2]] if own else filled[:1]  # Google's taxonomy starts each path with the id of its end
        path = tuple(name for name, _ in groupby(filled))  # a short path may be padded with its last name
        numbers |= {own[1]: path} if own else {}
        numbers |= {row.cells[0]: path} if joined and path and row.cells[0].isdigit() else {}
        paths[path] = None

    # In the sandbox's text a chain may start anywhere, and a name is always the same term.
    lower = {name for path in paths for name in path[1:]}
    chains = arrows and all(len(path) > 1 for path in paths) and any(path[0] in lower for path in paths)
    repeats = file.repeats or ("merge" if chains else "apart")
    ids = add_lineages(draft, paths, repeats, sure=bool(file.repeats or file.form) or chains or not arrows)
    draft.alternatives |= {number: ids[path] for number, path in numbers.items()}
    draft.findings += table.tally.findings
    used = columns or range(skipped, max(len(row.cells) for row in table.sample))
    roles = {k: f"level {n}" for n, k in enumerate(used, 1)} if joined is None else {joined: "path"}
    draft.preview = table.preview(first_line, header, roles)
    return draft

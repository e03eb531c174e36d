"""Which columns of an edge list hold the parent and the child: by the options, the headings, or the defaults."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.first_row import counts_rows, is_header
from dagviz.formats.tables.headings import find_column, heading
from dagviz.formats.tables.rows import Row
from dagviz.model.draft import DIRECTIONS, KNOWN_RELATIONS, Draft, Edge, relation_name
from dagviz.model.errors import DagvizError, SuggestedFix, quoted
from dagviz.model.ids import id_shape

_ID = r"s?( ?(id|term|node|class))*"
_UPPER = "(parent|super ?class|broader|ancestor|object)"
_LOWER = "(child|children|sub ?class|narrower|subject)"
# Headings as `heading` reduces them. A column has the first role that fits, and a role takes its first column.
HEADINGS = {
    "parent": _UPPER + _ID + " ?[0-9]*|is a",
    "child": _LOWER + _ID + " ?[0-9]*",
    "from": "(source|from)" + _ID + "|(v|node|term) ?1|head (id|node|entity)",
    "to": "(target|to)" + _ID + "|(v|node|term) ?2|tail (id|node|entity)",
    "id": "(term|node|id|go|hpo)" + _ID + "|(class|code|category|concept) ?id",
    "kind": "(class|code|category|concept)" + _ID,
    "relation": "(relation(ship)?|rel|predicate|edge)( type)?",
    "type": "type",
    "parent name": _UPPER + " ?(name|label)",
    "child name": _LOWER + " ?(name|label)",
    "name": "((term|preferred) )?(name|label)|meaning",
}
# Only on the first row, since "single parent" could as well be a term.
_LOOSE = {"parent": r"(?!is |has )(.* )?parr?ent(?! count)( .*)?", "child": r"(?!is |has )(.* )?child(?! count)( .*)?"}
POINTERS = {">": "parent-child", "->": "parent-child", "→": "parent-child", "<": "child-parent", "<-": "child-parent"}


@dataclass
class EdgeColumns:
    first_line: int
    parents: list[int]  # as they most likely are; `orient` has the last word
    children: list[int]
    stated: bool = False  # whether the file or the user says which end is the parent
    header: Row | None = None
    relation: int | None = None
    names: dict[int, int] = field(default_factory=dict)  # the column of names for a column of ids

    def orient(self, draft: Draft, direction: str | None) -> None:
        """Settle the direction of a draft whose edges run from `parents` to `children`. The columns follow it."""
        likely = "parent-child" if self.parents < self.children else "child-parent"
        if likely == "child-parent":  # `Draft.orient` takes the edges as they are written
            draft.edges = [Edge(child, parent, relation) for parent, child, relation in draft.edges]
        draft.orient(direction, likely if self.stated else None, likely, typed=self.relation is not None)
        if draft.reading["direction"] != likely:
            self.parents, self.children = self.children, self.parents


def edge_columns(file: OntologyFile) -> EdgeColumns:
    named = {str(each).casefold() for each in file.columns.values() if not str(each).isdigit()}
    header = next((row for row in _headers(file) if named & set(map(str.casefold, row.cells))), None)
    columns = by_headings(file) or _by_default(file, header)
    cells, width = columns.header.cells if columns.header else [], max(len(row.cells) for row in file.table.sample)
    chosen = {role: find_column(x, cells, width, file.source.name) for role, x in file.columns.items() if x != "none"}
    if chosen.keys() & {"parent", "child"}:
        ends = columns.parents[0], columns.children[0]
        parent = chosen.get("parent", ends[chosen.get("child") == ends[0]])
        child = chosen.get("child", ends[parent != ends[1]])
        if parent == child:
            raise DagvizError("The parents and the children must be in different columns.")
        columns.stated = True
        if (parent, child) != ends:
            columns.parents, columns.children = [parent], [child]
    if not (columns.header or columns.names):
        _find_header(file, columns)
    if file.name_column is not None:
        columns.names = {columns.children[0]: chosen["name"]} if "name" in chosen else {}
    columns.names = {ids: k for ids, k in columns.names.items() if k not in (*columns.parents, *columns.children)}
    return columns


def _headers(file: OntologyFile) -> list[Row]:
    """Return the rows that may be one. R writes no heading above its row names."""
    sample = file.table.sample
    rows = [] if file.header is False else list(filter(None, [*sample[:20], file.table.row_above(sample[0].line)]))
    is_short = [{len(each.cells) for each in sample if each.line > row.line} == {len(row.cells) + 1} for row in rows]
    return [row._replace(cells=[""] * short + row.cells) for row, short in zip(rows, is_short, strict=True)]


def by_headings(file: OntologyFile) -> EdgeColumns | None:
    for row in _headers(file):
        below = [each for each in file.table.sample if each.line > row.line]
        is_first = all(len(each.filled) < 2 for each in file.table.sample[: -len(below) - 1]) and len(row.filled) > 1
        roles = _roles(row, loose=is_first)
        columns = _headed_columns(row, roles, below[:500])
        ends = [row.cells[k] for k in (columns.parents[0], columns.children[0])] if columns else []
        # In a graph of terms called "parent" and "child", such a row is an edge like any other.
        if columns and not any(end in each.cells and each.cells != row.cells for end in ends for each in below):
            return columns
    return None


def _roles(row: Row, loose: bool) -> dict[str, list[int]]:
    """Return the columns of each role. There are several for headings such as parent1 and parent2."""
    titles, roles = list(map(heading, row.cells)), defaultdict[str, list[int]](list)
    stems = [title.rstrip("0123456789 ") for title in titles]
    for k, title in enumerate(titles):
        role = next((role for role, words in HEADINGS.items() if re.fullmatch(words, title)), "")
        if not roles[role] or (role in ("parent", "child") and stems[k] == stems[roles[role][0]]):
            roles[role].append(k)
    for role, words in _LOOSE.items() if loose and not (roles["parent"] or roles["from"]) else ():
        roles[role] = roles[role] or [k for k, title in enumerate(titles) if re.fullmatch(words, title)][:1]
    return roles


def _headed_columns(row: Row, roles: dict[str, list[int]], below: Sequence[Row]) -> EdgeColumns | None:
    parents, children, own = roles["parent"], roles["child"], roles["id"] or roles["kind"]
    if parents:
        children = _column_of_ids(below, parents[0], len(row.cells), children or own or roles["name"])
    is_stated = bool(children)
    if not (parents and children):
        parents, children = roles["from"] or (own if children else []), roles["to"] or children
    if not (parents and children):
        return None
    names = {parents[0]: roles["parent name"], children[0]: roles["child name"] or roles["name"]}
    relation = roles["relation"] or [k for k in roles["type"] if k == relation_column(below)]
    named = {ids: some[0] for ids, some in names.items() if some}
    return EdgeColumns(row.line + 1, parents, children, is_stated, row, next(iter(relation), None), named)


def _column_of_ids(rows: Sequence[Row], parent: int, width: int, headed: list[int]) -> list[int]:
    """Return the column that is `headed` as the terms, unless the parents occur only in another, of unique values."""
    cells = {k: {row.cell(k) for row in rows} - {""} for k in range(min(width, 50))}
    parents, own = cells.pop(parent, set()), cells.get(headed[0], ()) if headed else ()
    holding = [k for k, each in cells.items() if each & parents and each != parents and 2 * len(each) > len(own)]
    if set(headed) & set(holding) or not holding:
        return headed
    return [max(holding, key=lambda k: (len(cells[k] & parents), len(cells[k])))]


def _by_default(file: OntologyFile, header: Row | None) -> EdgeColumns:
    """Take the first two columns of ids. Row numbers and relations are not ids."""
    sample = [row for row in file.table.sample if not header or row.line > header.line]
    rows = full_rows(sample)
    body, is_numbered = rows[1:] or rows, counts_rows(rows)
    relation = relation_column(body)
    columns = range(is_numbered, len(rows[0].cells)) if rows else ()
    if len(ids := [k for k in columns if k != relation and any(row.cell(k) for row in body)]) < 2:
        raise DagvizError(
            f"{file.source.name} has no edges: no tab or comma parts its rows, such as "
            f"{quoted(file.table.sample[-1].cells)}. Give a parent and a child on each row, or indent the children."
        )
    if relation is not None and ids[0] < relation < ids[1]:
        pointer = POINTERS.get(body[0].cells[relation])
        parent, child = ids[:2] if pointer == "parent-child" else ids[1::-1]  # as in "kinase is_a enzyme"
        return EdgeColumns(rows[0].line, [parent], [child], True, header, None if pointer else relation)
    if relation is None and not is_numbered and (after_name := parent_after_name(sample)):
        return EdgeColumns(sample[0].line, [after_name], [0], True, header, names={0: 1})
    return EdgeColumns(rows[0].line, ids[:1], ids[1:2], header=header, relation=relation)


def _find_header(file: OntologyFile, columns: EdgeColumns) -> None:
    rows, ends = full_rows(file.table.sample), sorted(columns.parents + columns.children)
    left, right = ({row.cell(k) for row in rows[1:]} for k in ends)
    ways = {} if columns.stated or file.direction else dict(zip(DIRECTIONS, map(rows[0].cell, ends), strict=True))
    words = "It is a header, with the parents under"
    fixes = [SuggestedFix(f"{words} {quoted([x])}", {"header": True, "direction": way}) for way, x in ways.items()]
    if is_header(file, rows, ends, len(rows) > 2 and len(left - right) == 1, *fixes):
        columns.first_line, columns.header = rows[0].line + 1, rows[0]


def full_rows(rows: Sequence[Row]) -> list[Row]:
    """Return the rows of several cells that have the usual width."""
    rows = [row for row in rows if len(row.filled) > 1]
    usual = [width for width, _ in Counter(len(row.cells) for row in reversed(rows)).most_common(1)]
    return [row for row in rows if len(row.cells) in usual]


def relation_column(rows: Sequence[Row]) -> int | None:
    def is_relation(cell: str) -> bool:
        return cell in POINTERS or relation_name(cell or "?") in KNOWN_RELATIONS

    columns = range(min(max((len(row.cells) for row in rows), default=0), 20))
    return next((k for k in columns if 2 * sum(is_relation(row.cell(k)) for row in rows) > len(rows)), None)


def parent_after_name(rows: Sequence[Row]) -> int | None:
    """Return the column of parents, if each row is a term, its name and then its parent."""
    ids, some = {row.cells[0] for row in rows}, rows[:200]

    def pointing(column: int, among: Sequence[Row]) -> int:
        return sum(row.cell(column) in ids and row.cell(column) != row.cells[0] for row in among)

    shapes = {shape for shape in map(id_shape, ids) if "0" in shape}
    if len(ids) < len(rows) or pointing(1, rows) or all(id_shape(row.cell(1)) in shapes for row in rows):
        return None
    columns = range(2, min(max(len(row.cells) for row in rows), 20))
    return next((k for k in columns if 2 * pointing(k, some) > len(some)), None)

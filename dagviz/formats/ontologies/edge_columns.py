"""Which columns of an edge list hold the parent and the child: by the options, the headings, or the defaults."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.headings import find_column, heading
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.table import Table
from dagviz.formats.tables.text import ARROWS
from dagviz.model.draft import KNOWN_RELATIONS, relation_name
from dagviz.model.errors import DagvizError, Finding, SuggestedFix, guessed, quoted
from dagviz.model.ids import id_shape

_ID = r"s?( ?(id|term|node|class))*"
_UPPER, _LOWER = "(parent|super ?class|broader|ancestor|object)", "(child|children|sub ?class|narrower|subject)"
# Headings as `heading` reduces them. A column has the first role that fits, and a role takes its first column.
HEADINGS = {
    "parent": _UPPER + _ID + " ?[0-9]*|is a",
    "child": _LOWER + _ID + " ?[0-9]*",
    "from": "(source|from)" + _ID + "|(v|node|term) ?1",
    "to": "(target|to)" + _ID + "|(v|node|term) ?2",
    "id": "(term|node|id|go|hpo)" + _ID + "|(class|code|category|concept) ?id",
    "kind": "(class|code|category|concept)" + _ID,
    "relation": "(relation(ship)?|rel|predicate|edge)( type)?|type",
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
    parents: list[int]  # as they most likely are; `Draft.orient` has the last word
    children: list[int]
    stated: bool = False  # whether the file or the user says which end is the parent
    header: Row | None = None
    relation: int | None = None
    names: dict[int, int] = field(default_factory=dict)  # the column of names for a column of ids
    findings: list[Finding] = field(default_factory=list)


def edge_columns(file: OntologyFile) -> EdgeColumns:
    named = [str(each).casefold() for each in file.columns.values() if not str(each).isdigit()]
    header = next((row for row in _headers(file.table) if set(named) & set(map(str.casefold, row.cells))), None)
    columns = by_headings(file.table) or _by_default(file.table, header)
    cells, width = columns.header.cells if columns.header else [], max(len(row.cells) for row in file.table.sample)
    chosen = {
        role: find_column(each, cells, width, file.source.name)
        for role, each in file.columns.items()
        if (role, each) != ("name", "none")
    }
    if chosen.keys() & {"parent", "child"}:
        ends = columns.parents[0], columns.children[0]
        parent = chosen.get("parent", ends[chosen.get("child") == ends[0]])
        child = chosen.get("child", ends[parent != ends[1]])
        if parent == child:
            raise DagvizError("The parents and the children must be in different columns.")
        if (parent, child) != ends:
            columns.parents, columns.children = [parent], [child]
        columns.stated, columns.findings = True, [each for each in columns.findings if not each.fixes]
    columns.names = {ids: k for ids, k in columns.names.items() if k not in (*columns.parents, *columns.children)}
    if file.name_column is not None:
        columns.names = {columns.children[0]: chosen["name"]} if "name" in chosen else {}
    return columns


def _headers(table: Table) -> list[Row]:
    """The rows that may be one. R writes no heading above its row names."""
    rows = list(filter(None, [*table.sample[:20], table.row_above(table.sample[0].line)]))
    for k, row in enumerate(rows):
        if {len(each.cells) for each in table.sample if each.line > row.line} == {len(row.cells) + 1}:
            rows[k] = row._replace(cells=["", *row.cells])
    return rows


def by_headings(table: Table) -> EdgeColumns | None:
    for row in _headers(table):
        titles, below = list(map(heading, row.cells)), [each for each in table.sample if each.line > row.line]
        fits = [next((role for role, words in HEADINGS.items() if re.fullmatch(words, each)), "") for each in titles]
        roles = {role: fits.index(role) for role in fits}
        if not roles.keys() & {"parent", "from"} and all(
            len(each.filled) < 2 for each in table.sample[: -len(below) - 1]
        ):
            loose = {role: [k for k, each in enumerate(titles) if re.fullmatch(_LOOSE[role], each)] for role in _LOOSE}
            roles = {role: some[0] for role, some in loose.items() if some and len(row.filled) > 1} | roles
        own, parent, child = roles.get("id", roles.get("kind")), roles.get("parent"), roles.get("child")
        if parent is not None and child is None:
            child = _column_of_ids(below[:500], parent, len(titles), roles.get("name") if own is None else own)
        stated = child is not None
        if parent is None or child is None:
            parent, child = roles.get("from", own if stated else None), roles.get("to", child)
        if parent is None or child is None:
            continue
        # In a graph of terms called "parent" and "child", such a row is an edge like any other.
        if any(row.cells[end] in each.cells and each.cells != row.cells for end in (parent, child) for each in below):
            continue
        stems = [title.rstrip("0123456789 ") for title in titles]  # as in parent1, parent2
        parents, children = (
            [k for k, stem in enumerate(stems) if k == end or (k > end and stem == stems[end] and fits[end] == role)]
            for role, end in (("parent", parent), ("child", child))
        )
        names = {parent: roles.get("parent name"), child: roles.get("child name", roles.get("name"))}
        named = {ids: column for ids, column in names.items() if column is not None and column != ids}
        return EdgeColumns(row.line + 1, parents, children, stated, row, roles.get("relation"), named)
    return None


def _column_of_ids(rows: Sequence[Row], parent: int, width: int, headed: int | None) -> int | None:
    """Return the column of ids. That is `headed`, unless the parents occur only in another column of unique values."""
    cells = {k: {row.cell(k) for row in rows} - {""} for k in range(min(width, 50))}
    parents, own = cells.pop(parent, set()), cells.get(-1 if headed is None else headed, set())
    holding = [k for k, each in cells.items() if each & parents and each != parents and 2 * len(each) > len(own)]
    if headed in holding or not holding:
        return headed
    return max(holding, key=lambda k: (len(cells[k] & parents), len(cells[k])))


def _by_default(table: Table, header: Row | None) -> EdgeColumns:
    """The first two columns of ids. Row numbers and relations are not ids."""
    sample = [row for row in table.sample if not header or row.line > header.line]
    width = usual_width(sample)
    rows = [row for row in sample if len(row.cells) == width and len(row.filled) > 1]
    body = rows[1:] or rows
    relation, numbered = relation_column(body), counts_rows(rows)
    ids = [k for k in range(numbered, width) if k != relation and any(row.cell(k) for row in body)]
    if len(ids) < 2:
        raise DagvizError(
            f"{table.source.name} has no edges: its rows, such as {quoted(table.sample[-1].cells)}, hold one term "
            "each. Give a parent and a child on each row, or indent each term under its parent."
        )
    columns = EdgeColumns(rows[0].line, ids[:1], ids[1:2], header=header, relation=relation)
    if relation is not None and ids[0] < relation < ids[1]:
        pointer = POINTERS.get(body[0].cells[relation])
        columns.stated, columns.relation = True, None if pointer else relation
        if pointer != "parent-child":  # as in "kinase is_a enzyme"
            columns.parents, columns.children = columns.children, columns.parents
    elif relation is None and not numbered and (parent := parent_after_name(sample)):
        return EdgeColumns(sample[0].line, [parent], [0], True, header, names={0: 1})
    columns.stated |= table.separator in ARROWS and "->" not in table.source.head()
    if not header and len(rows) > 1:
        _settle_first_row(columns, rows, ids[:2])
    return columns


def _settle_first_row(columns: EdgeColumns, rows: Sequence[Row], ends: Sequence[int]) -> None:
    """Decide whether the first row is an edge or a header. It may be a header if its cells occur nowhere else."""
    first = [rows[0].cells[k] for k in ends]
    left, right = ([row.cells[k] for row in rows[1:]] for k in ends)
    uses = Counter(left + right)
    foreign = len(rows) > 2 and not uses.keys() & first
    wordy = not re.search("[0-9]", "".join(first)) and all(re.search("[0-9]", each) for each in uses if each)
    if (not rows[0].cells[0] and ends[0]) or (foreign and (wordy or len(set(left) - set(right)) == 1)):
        columns.first_line, columns.header = rows[1].line, rows[0]
        message = f"The first row, {quoted(rows[0].cells)}, was taken as a header. "
        advice = "Call the columns parent and child to be sure."
        if rows[0].cells[0]:
            columns.findings.append(Finding("header", "warning", message + advice))
    elif foreign and all(uses[a] + uses[b] > 2 for a, b in zip(left, right, strict=True)):
        reading = f"The first row, {quoted(first)}, was taken as an edge, though it shares no term with any other."
        roles = ("parent_column", "child_column")[:: 1 if columns.parents < columns.children else -1]
        taken = dict(zip(roles, (str(k + 1) for k in ends), strict=True))
        headed = (
            SuggestedFix(
                f"It is a header, with the parents under {quoted([a])}", {"parent_column": a, "child_column": b}
            )
            for a, b in (first, first[::-1])
        )
        columns.findings.append(guessed(reading, taken, *headed))


def usual_width(rows: Sequence[Row]) -> int:
    widths = Counter(len(row.cells) for row in reversed(rows) if len(row.filled) > 1)
    return widths.most_common(1)[0][0] if widths else 1


def relation_column(rows: Sequence[Row]) -> int | None:
    def is_relation(cell: str) -> bool:
        return cell in POINTERS or relation_name(cell or "?") in KNOWN_RELATIONS

    columns = range(min(max((len(row.cells) for row in rows), default=0), 20))
    return next((k for k in columns if 2 * sum(is_relation(row.cell(k)) for row in rows) > len(rows)), None)


def counts_rows(rows: Sequence[Row]) -> bool:
    """Whether the first column only numbers the rows, as a data frame's index does."""
    body = [row for row in rows if row.cells[0]]
    if len(body) < 2 or min(len(row.filled) for row in body) < 3 or not all(row.cells[0].isdigit() for row in body):
        return False
    own = {row.cells[0] for row in body}
    headed = not rows[0].cells[0]
    counted = [row.cells[0] for row in body] in ([str(k) for k in range(s, s + len(body))] for s in (0, 1))
    return len(own) == len(body) and (headed or (counted and not any(own & set(row.cells[1:]) for row in body)))


def are_alike(ids: Iterable[str], cells: Iterable[str]) -> bool:
    """Whether these cells are built as the ids are, around numbers."""
    shapes = {shape for shape in map(id_shape, ids) if "0" in shape}
    return all(id_shape(cell) in shapes for cell in cells)


def parent_after_name(rows: Sequence[Row]) -> int | None:
    """In a list of terms, each with its name and then its parent."""
    ids, some = {row.cells[0] for row in rows}, rows[:200]

    def pointing(column: int, among: Sequence[Row]) -> int:
        return sum(row.cell(column) in ids and row.cell(column) != row.cells[0] for row in among)

    if len(ids) < len(rows) or pointing(1, rows) or are_alike(ids, (row.cell(1) for row in rows)):
        return None
    columns = range(2, min(max(len(row.cells) for row in rows), 20))
    return next((k for k in columns if 2 * pointing(k, some) > len(some)), None)

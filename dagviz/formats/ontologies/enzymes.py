"""A list or a table of EC numbers. 1.1.1.1 lies under 1.1.1.-."""

import re
from collections.abc import Sequence

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.rows import Row
from dagviz.model.draft import Draft, Obsolete, Term

NAME = "EC numbers"
NUMBER = r"[1-7](?:\. ?(?:[1-9][0-9]{0,2}|-)){2}\. ?(?:n?[1-9][0-9]{0,3}|-)(?![\w.])"
IN_TEXT = re.compile(rf"(?:EC:? ?)?(?<![0-9.]){NUMBER}")
_CELL = re.compile(rf"(?:EC[: ]? ?)?({NUMBER})\s*(.*)")


def are_numbers(rows: Sequence[Row]) -> bool:
    """Two numbers on a row are an edge, and 1.1 beside 1.1.1.1 is a path."""
    numbered = sum(any(map(_CELL.match, row.cells[:3])) for row in rows)
    short = any(re.fullmatch(r"[0-9]+(\.[0-9]+){0,2}|[0-9]+(\.[0-9]+){4,}", row.cells[0]) for row in rows)
    pairs = sum(sum(bool(re.fullmatch(rf"(EC:)?{NUMBER}", cell)) for cell in row.cells) > 1 for row in rows)
    return 2 * numbered >= len(rows) and not short and 4 * pairs < len(rows)


def read(file: OntologyFile, draft: Draft) -> None:
    glue, others = {" ": " ", ",": ", "}.get(file.table.separator), []  # a name may hold the separator
    for row in file.table.rows(0):
        k, cell = next(((k, each) for k, text in enumerate(row.cells[:3]) if (each := _CELL.match(text))), (0, None))
        if cell:
            after = list(filter(None, [cell[2], *row.cells[k + 1 :]]))
            words = after or [each for each in row.cells[:k] if each != "EC"]
            add_number(draft, cell[1], glue.join(words) if glue else "".join(words[:1]))
        else:
            others.append(f"line {row.line}")
    draft.note("no-number", "warning" if len(others) > 1 else "info", "Rows with no EC number, skipped", others)


def add_number(draft: Draft, number: str, name: str) -> None:
    """Add a number, with the classes above it."""
    parts = [part.strip() for part in number.split(".") if "-" not in part]
    ids = [".".join([*parts[:depth], *"-" * (4 - depth)]) for depth in range(1, len(parts) + 1)]
    if name.startswith(("Transferred entry", "Deleted entry")):
        draft.obsolete[ids[-1]] = Obsolete(tuple(re.findall(NUMBER, name.rstrip("."))))
        return
    for parent, term in zip([None, *ids], ids, strict=False):
        if term not in draft.terms:
            draft.add(term, parent)
    if name:
        draft.terms[ids[-1]] = Term(name.removesuffix("."))

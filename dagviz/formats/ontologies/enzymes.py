"""EC numbers: a list or a table of them, or ExPASy's enzclass.txt and enzyme.dat. 1.1.1.1 lies under 1.1.1.-."""

import re
from collections.abc import Iterator, Sequence

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.rows import Row
from dagviz.model.draft import Draft, Edge, Obsolete, Term
from dagviz.model.errors import make_finding
from dagviz.model.limits import check_limit

NAME = "EC numbers"
NUMBER = r"[1-7](?:\. ?(?:[1-9][0-9]{0,2}|-)){2}\. ?(?:n?[1-9][0-9]{0,3}|-)(?![\w.])"
IN_TEXT = re.compile(rf"(?:EC:? ?)?(?<![0-9.]){NUMBER}")
_CELL = re.compile(rf"(?:EC[: ]? ?)?({NUMBER})\s*(.*)")
_ENTRY = re.compile(rf"(?m)^ID   ({NUMBER})\n((?:DE   .*\n)*)")
_CLASS = re.compile(r"(?m)^([1-7]\. ?[-0-9]+\. ?[-0-9]+\.-)  +(.*(?:\n {5,}\S.*)*)")


def accepts(file: OntologyFile) -> bool:
    """ExPASy's own files."""
    return bool(_ENTRY.search(file.source.head) or re.search(r"(?m)^[1-7]\. -\. -\.-  ", file.source.head))


def are_numbers(rows: Sequence[Row]) -> bool:
    """Two numbers on a row are an edge, and 1.1 beside 1.1.1.1 is a path."""
    numbered = sum(any(map(_CELL.match, row.cells[:3])) for row in rows)
    short = any(re.fullmatch(r"[0-9]+(\.[0-9]+){0,2}|[0-9]+(\.[0-9]+){4,}", row.cells[0]) for row in rows)
    pairs = sum(sum(bool(re.fullmatch(rf"(EC:)?{NUMBER}", cell)) for cell in row.cells) > 1 for row in rows)
    return 2 * numbered >= len(rows) and not short and 4 * pairs < len(rows)


def read(file: OntologyFile) -> Draft:
    draft, others = Draft(file.source.name), list[str]()
    for number, name in _numbers(file, others):
        parts = [part.strip() for part in number.split(".") if "-" not in part]
        ids = [".".join([*parts[:depth], *"-" * (4 - depth)]) for depth in range(1, len(parts) + 1)]
        if name.startswith(("Transferred entry", "Deleted entry")):
            draft.obsolete[ids[-1]] = Obsolete(tuple(re.findall(NUMBER, name.rstrip("."))))
            continue
        for depth, term in enumerate(ids):
            if term not in draft.terms:
                draft.terms[term] = Term()
                if depth > 0:
                    draft.edges.append(Edge(ids[depth - 1], term))
        if name:
            draft.terms[ids[-1]] = Term(name.removesuffix("."))
        check_limit("terms", len(draft.terms), draft.source)
    draft.findings += make_finding(
        "no-number", "warning" if len(others) > 1 else "info", "Rows with no EC number, skipped", others
    )
    return draft


def _numbers(file: OntologyFile, others: list[str]) -> Iterator[tuple[str, str]]:
    """Each with its name."""
    if accepts(file):
        for number, name in (_ENTRY if _ENTRY.search(file.source.head) else _CLASS).findall(file.source.text()):
            yield number, " ".join(re.sub(r"(?<=-)\nDE   |^DE   ", "", name).replace("\nDE   ", " ").split())
        return
    glue = {" ": " ", ",": ", "}.get(file.table.separator)
    for row in file.table.rows(0):
        k, cell = next(((k, each) for k, text in enumerate(row.cells[:3]) if (each := _CELL.match(text))), (0, None))
        if cell:
            words = list(filter(None, [cell[2], *row.cells[k + 1 :]])) or [
                each for each in row.cells[:k] if each != "EC"
            ]
            yield cell[1], glue.join(words) if glue else "".join(words[:1])
        else:
            others.append(f"line {row.line}")

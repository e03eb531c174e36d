"""Outlines: a term lies under the nearest line above it that is indented less."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.lineages import Path, add_lineages, can_merge
from dagviz.formats.ontologies.paths import is_path
from dagviz.formats.tables.numbers import number
from dagviz.formats.tables.rows import COMMENT_MARKS
from dagviz.model.draft import Draft, Term
from dagviz.model.errors import quoted
from dagviz.model.limits import check_limit

NAME = "outline"
# Spaces, bullets, dashes, and the lines that the `tree` command draws.
_INDENT = re.compile(r"(?:[\s\u2500-\u257f•◦▪‣–—]|[|`+\\]-+|-(?![0-9])|[^\w\s]++(?=\s))*")
_NUMBER = re.compile(r"^[0-9]+[.)]\s+")
_HEADING = re.compile(r"(#{1,6}) +(.*)")
_BULLET = re.compile(r"\s*([-*+]|[0-9]+[.)]) ")
_FRONT_MATTER, _LINK = re.compile(r"---\n(\w+:.*\n)+---\n"), re.compile(r"\[([^\[\]\n]+)\]\([^()\s]*\)")
_CODE = re.compile(r"[{}\[;,]$|^[\])]|^<.*>$")
_ID = r"[A-Za-z]\w*:[0-9]+"
_ID_AND_NAME = (
    re.compile(rf"(?P<id>{_ID})[\s,;:!-]+(?P<name>.+)"),
    re.compile(rf"(?P<name>.+?) *[(\[](?P<id>{_ID})[)\]]"),
)


class _Item(NamedTuple):
    line: int
    depth: int
    text: str


def _items(text: str) -> Iterator[_Item]:
    front = _FRONT_MATTER.match(text)
    every = _LINK.sub(r"\1", "\n" * front[0].count("\n") + text[front.end() :] if front else text).split("\n")
    lines = [(k, line.rstrip()) for k, line in enumerate(every, 1) if line.strip()]
    plain = {k for k, line in lines if not line.lstrip().startswith(COMMENT_MARKS)}
    bullets = {k for k, line in lines if _BULLET.match(line)}
    # Beside a list of bullets, a paragraph is prose. A lone first line is the top term.
    has_prose = 2 * len(bullets) >= len(plain) > 0 and (front or plain - bullets != {lines[0][0]})
    prose = {k for k in plain - bullets if has_prose and k + 1 not in bullets and not every[k - 1][0].isspace()}
    # In Markdown, headings are the top levels. Elsewhere, and in a block at the start, they are comments.
    headings = [(k, len(each[1])) for k, (_, line) in enumerate(lines) if (each := _HEADING.fullmatch(line))]
    nested = len(headings) > 1 and (len({level for _, level in headings}) > 1 or headings[-1][0] >= len(headings))
    for k, line in lines:
        if nested and plain == bullets | prose and (title := _HEADING.fullmatch(line)):
            yield _Item(k, len(title[1]) - 7, title[2])  # below 0, so that every bullet lies under it
        elif k in plain and k not in prose and (rest := _INDENT.sub("", line, count=1)):
            yield _Item(k, len(line[: -len(rest)].expandtabs(4)), _NUMBER.sub("", rest))


def _staggered(file: OntologyFile) -> bool:
    """In a spreadsheet, an outline has one cell on each row, further right for each level."""
    return all(len(row.filled) == 1 for row in file.table.sample) and any(not row.cells[0] for row in file.table.sample)


def is_outline(file: OntologyFile) -> bool:
    items = list(_items(file.source.head))[:500]
    if len({item.depth for item in items}) < 2:
        return _staggered(file)
    paths = sum(is_path(item.text.split()[0]) for item in items)
    return items[0].depth < max(item.depth for item in items) and 2 * paths <= len(items) and not _is_table(items)


def _is_table(items: Sequence[_Item]) -> bool:
    """Rows of edges may be indented too. They share terms, or hold only numbers."""
    for separator in (r"\s*[\t,;|]\s*", r"\s+"):
        rows = [cells for item in items if len(cells := re.split(separator, item.text)) > 1]
        regular = len(rows) == len(items) and len(set(map(len, rows))) == 1
        first, second = ({row[k] for row in rows} for k in (0, 1))
        linked = first & second or min(len(first), len(second)) < len(rows)
        fits = regular if separator == r"\s+" else 2 * len(rows) > len(items)
        if fits and (linked or None not in map(number, first)):
            return True
    return False


def read(file: OntologyFile, draft: Draft) -> None:
    text = file.plain_text() if file.source.head else ""
    items = list(_items(text))
    if len({item.depth for item in items}) < 2 and _staggered(file):
        items = [_Item(row.line, row.cells.index(row.filled[0]), row.filled[0]) for row in file.table.rows(0)]
    # A title stands apart, and is not needed to join the top terms.
    tops = [item for item in items[1:] if item.depth <= items[1].depth]
    is_apart = items[2:] and items[0].depth == 0 and items[1].line > items[0].line + 1
    items = items[1:] if is_apart and (not items[1].depth or len(tops) == 1) else items
    if 4 * len(code := [item for item in items if _CODE.search(item.text)]) > len(items):
        raise file.source.error(code[0].line, f"{quoted([code[0].text])} looks like code, and not like a term.")
    paths = list(_paths(items, draft))
    add_lineages(draft, paths, file.repeats or ("merge" if can_merge(paths) else "apart"), tree=True)
    used = {item.line for item in items}
    prose = [f"line {k}" for k, line in enumerate(text.split("\n"), 1) if k not in used and re.search(r"\w", line)]
    draft.note("comments", "info", "Titles, comments and paragraphs, skipped", prose)


def _paths(items: Sequence[_Item], draft: Draft) -> Iterator[Path]:
    above, uneven = list[tuple[int, str]](), []
    for line, depth, words in items:
        closed = depth
        while above and above[-1][0] >= depth:
            closed = above.pop()[0]
        uneven += [f"line {line}"] * (closed != depth >= 0)
        above.append((depth, _term(words, draft)))
        check_limit("levels", len(above) - 1, draft.source)
        yield tuple(term for _, term in above)
    message = "Lines whose indentation matches no line above them, put under the nearest that is indented less"
    draft.note("indentation", "warning", message, uneven)


def _term(text: str, draft: Draft) -> str:
    text = re.sub(r"^(\*\*|`)(.+)\1$", r"\2", text.removesuffix(":"))
    if named := next(filter(None, (pattern.fullmatch(text) for pattern in _ID_AND_NAME)), None):
        draft.terms[named["id"]] = Term(named["name"])
        return named["id"]
    return text

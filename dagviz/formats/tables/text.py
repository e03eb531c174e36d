"""The rows of delimited text, and which separator it has."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dagviz.formats.tables.numbers import number
from dagviz.formats.tables.rows import COMMENT_MARKS, Block, Row, to_numpy
from dagviz.formats.tables.source import Source
from dagviz.model.parallel import in_parallel

SPACES = " "  # any run of spaces and tabs
_UNTIDY = " \r\x0b\x0c\x1c\x1d\x1e\x1f'\"" + "".join(mark[0] for mark in COMMENT_MARKS)
ARROWS = (" (?:-{0,2}>|→) ", "-{0,2}>|→")  # as patterns: with spaces, and without
MARKDOWN = "|…|"
_FIRST_CELL = re.compile(r"[^,;>]*[,;]\S")  # before any arrow; in a name, a space would follow the comma
_RULE = r"^\s*\|?\s*:?-+:?\s*(\|\s*:?-+:?\s*)+\|?\s*$"  # under the header of a Markdown table
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", " | ": "bars", "|": "bars", SPACES: "spaces"}


def split_block(text: str, separator: str, first_line: int = 1, quotes: bool = True) -> Block:
    """Arrow splits plain text; text with quotes goes through the slower csv module."""
    if separator == "\t" and text.isascii() and not any(map(text.__contains__, _UNTIDY)):
        return _tidy_block(text.encode(), first_line)
    lines = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    if separator == MARKDOWN:
        return Block.listed([_markdown_row(line, k) for k, line in enumerate(lines.to_pylist(), first_line)])
    if quotes and '"' in text and len(separator) == 1:
        return Block.listed(list(_quoted_rows(lines.to_pylist(), separator, first_line)))
    bare = pc.utf8_trim_whitespace(lines)
    comment = np.any([to_numpy(pc.starts_with(bare, mark)) for mark in COMMENT_MARKS], axis=0)
    split = pc.split_pattern_regex if separator in ARROWS else pc.split_pattern
    rows = pc.utf8_split_whitespace(bare) if separator == SPACES else split(lines, separator)
    return Block.of(rows, np.arange(len(lines)) + first_line, comment)


def _markdown_row(text: str, line: int) -> Row:
    """The prose around the table counts as comments."""
    cells = [] if re.match(_RULE, text) else re.split(r"(?<!\\)\|", text.strip().removeprefix("|").removesuffix("|"))
    plain = (re.sub(r"^(\*\*|`)(.+)\1$|^\[(.+)\]\(\S+\)$", r"\2\3", cell.strip()) for cell in cells)
    return Row(line, [re.sub(r"\\([|_*])", r"\1", cell) for cell in plain], "|" not in text)


def _tidy_block(text: bytes, first_line: int) -> Block:
    """Tab-separated text as programs write it, cut in one pass."""
    codes = np.frombuffer(text + b"\n", np.uint8)
    ends = np.flatnonzero((codes == ord("\t")) | (codes == ord("\n")))
    offsets = np.concatenate([[0], ends - np.arange(len(ends))])
    cells = pa.LargeStringArray.from_buffers(
        len(ends), pa.py_buffer(offsets), pa.py_buffer(text.translate(None, b"\t\n"))
    )
    start = np.concatenate([[0], np.flatnonzero(codes[ends] == ord("\n")) + 1])
    count = len(start) - 1
    return Block.of(
        pa.LargeListArray.from_arrays(start, cells), np.arange(count) + first_line, np.zeros(count, np.bool_), tidy=True
    )


def _quoted_rows(lines: list[str], separator: str, first_line: int) -> Iterator[Row]:
    if separator == SPACES:
        lines = [line.replace("\t", " ").strip() for line in lines]
    counts = Counter(line.count(separator) for line in lines[:1000] if '"' not in line and separator in line)
    k, usual = 0, max(counts, key=counts.__getitem__, default=0)
    while k < len(lines):
        comment, taken = lines[k].lstrip().startswith(COMMENT_MARKS), 1
        cells = lines[k].split() if separator == SPACES else lines[k].split(separator)
        if '"' in lines[k] and not comment:
            # A quoted cell may run over a few lines. A quote that never closes is only a character.
            for ahead, strict in ((1, True), (20, True), (1, False)):
                text = (line + "\n" for line in lines[k : k + ahead])
                reader = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=strict)
                try:
                    if strict or lines[k].count('"') % 2 == 0:
                        read, run = next(reader), lines[k : k + reader.line_num]
                        # Whole rows that begin and end with a stray quote are not one cell.
                        if len(run) == 1 or not usual or min(run[0].count(separator), run[-1].count(separator)) < usual:
                            cells, taken = read, len(run)
                            break
                except csv.Error:
                    continue
        yield Row(first_line + k, cells, comment)
        k += taken


def text_blocks(source: Source, separator: str, quotes: bool = True) -> Iterator[Block]:
    return in_parallel(
        lambda piece: split_block(piece[0], separator, piece[1], quotes), _pieces(source, quotes), ahead=2
    )


def _pieces(source: Source, quotes: bool) -> Iterator[tuple[str, int]]:
    """Whole rows, with the number of the first line."""
    line, held = 1, ""
    for block in source.blocks():
        text, held = held + block, ""
        if quotes and '"' in text and text.count('"') % 2:
            # Perhaps a quoted cell runs on into the next block: keep its row whole.
            cut = text.rfind("\n", 0, text.rfind('"')) + 1
            if cut:
                text, held = text[:cut], text[cut:]
        yield text, line
        line += text.count("\n")
    if held:
        yield held, line


def _has_arrows_in_names(lines: Sequence[str]) -> bool:
    """Return whether these lines are a regular table with names such as "age>50" or "C>T" in its cells."""

    def is_regular(separator: str) -> bool:
        counts = {len(re.findall(separator, line.strip())) for line in lines}
        return len(counts) == 1 and counts != {0}

    # Among paths, a line without an arrow is a top term, and so comes again on another line.
    paths = [re.split(ARROWS[1], line) for line in lines]
    terms = {part.strip() for path in paths if len(path) > 1 for part in path}
    has_other_lines = any(path[0].strip() not in terms for path in paths)
    return is_regular(r"[,;]\S") or (has_other_lines and (is_regular("[,;|]") or is_regular(r"\s+")))


def separator_of(lines: Sequence[str], has_term: Callable[[str], bool] | None) -> str:
    """`has_term` tells the cells that hold a term; the right separator is the one that sets them free."""
    if any(re.match(_RULE, line) for line in lines) or all(re.fullmatch(r"\s*\|.*\|.*\|\s*", line) for line in lines):
        return MARKDOWN
    if has_term is None and not any("\t" in line.strip() for line in lines) and not all(map(_FIRST_CELL.match, lines)):
        spaced, tight = (sum(bool(re.search(arrow, line)) for line in lines) for arrow in ARROWS)
        if (
            spaced < tight
            and (tight == len(lines) or (not spaced and 3 * tight > len(lines)))
            and not any("<" in line for line in lines)
            and not _has_arrows_in_names(lines)
        ):
            return ARROWS[1]
        if 3 * spaced > len(lines):
            return ARROWS[0]
    sides = [[side.strip() for side in line.rpartition("=")] for line in lines]
    if has_term and all(number(score) is not None for *_, score in sides) and any(has_term(each[0]) for each in sides):
        return "="  # as in the sandbox
    tables = {mark: [row.cells for row in split_block("\n".join(lines), mark).rows()] for mark in SEPARATORS}

    def regularity(mark: str) -> float:
        widths = Counter(len(cells) for cells in tables[mark] if len(cells) > 1)
        return max(widths.values(), default=0) / max(1, len(lines))

    def merit(mark: str) -> tuple[float, ...]:
        rows = [cells[:30] for cells in tables[mark] if len(cells) > 1]
        if mark == SPACES and rows and all(cells[0].endswith((",", ";")) for cells in rows):
            return (0,)  # these spaces only follow the real separator
        terms = sum(any(map(has_term, cells)) for cells in rows) if has_term else 0
        numbers = sum(any(number(cell) is not None for cell in cells) for cells in rows) if terms else 0
        # Spaces and bars stand inside ids and names too, so they must do clearly better.
        handicap = 0.5 if mark in (SPACES, "|") else 1
        # Of two that set the terms free, as in "p,GO:1;GO:2", the right one also sets the first cell free.
        glued = sum(any(each in cells[0] for each in ",;") for cells in rows) if terms else 0
        return (2 * terms + numbers) * (0.5 + handicap / 2), -glued, regularity(mark) * handicap

    tabbed = sum("\t" in line.strip() for line in lines)
    stray = 2 * tabbed <= len(lines) and 1 in (regularity(","), regularity(";"))
    if 3 * tabbed >= len(lines) and not stray:
        mixed = regularity(SPACES) == 1 and any("\t" not in line or "\t\t" in line.strip() for line in lines)
        return SPACES if mixed and regularity("\t") < 1 else "\t"
    return max(SEPARATORS, key=merit)

"""The rows of delimited text."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import pyarrow as pa
import pyarrow.csv

from dagviz.formats.tables.rows import COMMENT_MARKS, TEXT, Block, Row
from dagviz.formats.tables.source import LONGEST_LINE, Source, line_ends
from dagviz.model.parallel import in_parallel

SPACES = " "  # any run of spaces and tabs
GAPS = "  "  # runs of at least two spaces, between cells that hold single ones
MARKDOWN = "|…|"
HEADER_RULE = re.compile(r"\s*\|?\s*:?-+:?\s*(\|\s*:?-+:?\s*)+\|?\s*")  # under the header of a Markdown table
csv.field_size_limit(LONGEST_LINE)


def text_blocks(source: Source, separator: str, quotes: bool = True) -> Iterator[Block]:
    return in_parallel(lambda piece: _split(*piece, separator, quotes), _pieces(source), ahead=2)


def _pieces(source: Source) -> Iterator[tuple[str, int]]:
    """Yield whole rows, with the number of the first line."""
    line, held = 1, ""
    for block in source.blocks():
        text = held + block
        # After an odd number of quotes, a quoted cell may run on into the next block. Its row waits for that.
        end = (text.rfind("\n", 0, text.rfind('"')) + 1 if '"' in text and text.count('"') % 2 else 0) or len(text)
        yield text[:end], line
        line, held = line + line_ends(text[:end].encode()), text[end:]
    yield held, line


def _split(text: str, first_line: int, separator: str, quotes: bool) -> Block:
    """Arrow is many times as fast as the csv module, but takes only regular rows, a line each."""
    names = [str(k) for k in range(text[: text.find("\n")].count(separator) + 1)]
    is_padded = separator == SPACES and any(each in f"\n{text}" for each in ("  ", "\t", "\n ", " \n"))
    has_odd_quotes = '"' in text and re.search(r' "|"[#!`]', text)
    if 1 < len(names) <= 200 and len(separator) == 1 and not (is_padded or has_odd_quotes):
        with suppress(pa.ArrowInvalid):
            table = pyarrow.csv.read_csv(
                pa.py_buffer(content := text.encode()),
                pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(content) + 1),
                pyarrow.csv.ParseOptions(delimiter=separator, quote_char=quotes and '"', ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, TEXT), check_utf8=False),
            )
            if len(table) == line_ends(content) + (text[-1] != "\n"):
                marks = [mark for mark in COMMENT_MARKS if mark[0] in text]
                return Block.of_columns([each.combine_chunks() for each in table.columns], first_line, marks)
    return Block.of_rows(text_rows(text.split("\n"), separator, first_line, quotes))


def text_rows(lines: Sequence[str], separator: str, first_line: int = 1, quotes: bool = True) -> Iterator[Row]:
    if separator == MARKDOWN:
        yield from (_markdown_row(text, line) for line, text in enumerate(lines, first_line))
        return
    if separator == GAPS:
        lines, separator = [re.sub("  +", "\t", line.strip(" ")) for line in lines], "\t"
    if separator == SPACES:
        lines = [line.replace("\t", " ").strip(" ") for line in lines]
    plain = csv.reader(lines, delimiter=separator, skipinitialspace=True, quoting=csv.QUOTE_NONE)
    end, width = 0, 0
    for k, cells in enumerate(plain):
        if k < end:
            continue
        end, is_comment = k + 1, lines[k].lstrip().startswith(COMMENT_MARKS)
        if quotes and '"' in lines[k] and not is_comment:
            reader = csv.reader((f"{line}\n" for line in lines[k : k + 50]), delimiter=separator, skipinitialspace=True)
            quoted, last = next(reader), lines[k + reader.line_num - 1]
            # A quote that would take in whole rows, or that never closes, is only a character.
            takes_rows = min(len(cells), last.count(separator) + 1) >= max(width, len(quoted), 2) or '"' not in last
            if reader.line_num == 1 or not takes_rows:
                cells, end = quoted, k + reader.line_num
        width = len(cells)
        yield Row(first_line + k, cells, is_comment)


def _markdown_row(text: str, line: int) -> Row:
    """The prose around the table counts as comments."""
    cells = (
        [] if HEADER_RULE.fullmatch(text) else re.split(r"(?<!\\)\|", text.strip().removeprefix("|").removesuffix("|"))
    )
    plain = (re.sub(r"^(\*\*|`)(.+)\1$|^\[(.+)\]\(\S+\)$", r"\2\3", cell.strip()) for cell in cells)
    return Row(line, [re.sub(r"\\([|_*])", r"\1", cell) for cell in plain], "|" not in text)

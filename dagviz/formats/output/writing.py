"""Tables for other programs. The rule holds in the file as it does in memory."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import astuple
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dagviz.formats.tables.rows import COMMENT_MARKS, FORMULA
from dagviz.model.arrays import Floats, Indices
from dagviz.model.ontology import Ontology
from dagviz.model.parallel import in_parallel
from dagviz.model.scores import Scores
from dagviz.model.verdicts import FIELDS, Verdict

FORMATS = ("table", "cafa", "submission", "wide")
SUBMITTED_TERMS = 1500  # for each target, as CAFA allows
WIDE_CELLS = 1_000_000  # written at a time
TAB = "\t"
_FORMULA, _NEEDS_QUOTES = re.compile(FORMULA), re.compile(r'["\t\n\r]')


def cell(text: str, separator: str = TAB) -> str:
    """Text that a spreadsheet will not run, and that dagviz reads back as it was.

    >>> cell("=1+1"), cell("#7"), cell("TP53")
    ("'=1+1", '"#7"', 'TP53')
    """
    text = "'" + text if _FORMULA.match(text.lstrip()) else text
    is_quoted = separator in text or _NEEDS_QUOTES.search(text) or text.startswith(COMMENT_MARKS)
    return '"' + text.replace('"', '""') + '"' if is_quoted else text


def _texts(texts: Iterable[str], separator: str) -> pa.Array:
    return pa.array([cell(text, separator).encode(errors="replace") for text in texts], pa.large_string())


def _numbers(values: Floats) -> pa.Array:
    """The shortest digits that read back as the same number; nothing for NaN."""
    return pa.array(values, from_pandas=True).cast(pa.large_string()).fill_null("")


def _scalar(text: str) -> pa.Scalar:
    return pa.scalar(text, pa.large_string())


def _lines(separator: str, *columns: pa.Array) -> bytes:
    ends = [_scalar(separator)] * (len(columns) - 1) + [_scalar("\n")]
    return _end_to_end(pc.binary_join_element_wise(*chain.from_iterable(zip(columns, ends, strict=True)), _scalar("")))


def _end_to_end(texts: pa.Array) -> bytes:
    """Return the texts of a new array as they lie in its buffer."""
    return bytes(texts.buffers()[2][: np.frombuffer(texts.buffers()[1], np.int64)[len(texts)]]) if len(texts) else b""


def corrected_text(
    ontology: Ontology, pieces: Iterable[tuple[Scores, Scores]], form: str, terms: Indices, separator: str = TAB
) -> Iterator[bytes]:
    """`pieces` are the flat and the corrected scores of a few targets each. `terms` are all that they will hold."""
    ids = _texts((ontology.ids[term] for term in terms.tolist()), separator)
    if form == "table":
        names = _texts((ontology.names[term] for term in terms.tolist()), separator)
        yield separator.join(["target", "term", "name", "flat", "corrected"]).encode() + b"\n"
    elif form == "wide":
        yield separator.join(["target", *ids.to_pylist()]).encode() + b"\n"
        yield from (rows for _, fixed in pieces for rows in _wide_rows(fixed, terms, separator))
        return
    place = np.zeros(len(ontology), np.int32)
    place[terms] = np.arange(len(terms))

    def long_rows(piece: tuple[Scores, Scores]) -> bytes:
        flat, fixed = piece
        if form != "table":
            return _best_first(fixed, ids, place[fixed.terms], form == "submission", separator)
        rows, places = fixed.rows, place[fixed.terms]
        scores = _numbers(flat.at(rows, fixed.terms)), _numbers(fixed.values)
        targets = _texts(fixed.targets, separator).take(rows)
        return _lines(separator, targets, ids.take(places), names.take(places), *scores)

    yield from in_parallel(long_rows, pieces, ahead=1)


def _best_first(scores: Scores, ids: pa.Array, places: Indices, is_submission: bool, separator: str) -> bytes:
    """Write each target's rows from its highest score down, with parents first on ties.

    CAFA's evaluator may keep only a target's first rows. In this order they are the best, and hold their own ancestors.
    """
    # Correction leaves many ties, so each distinct score is rounded and written only once.
    encoded = pa.array(scores.values).dictionary_encode()
    values = encoded.dictionary.to_numpy()
    if is_submission:
        values = np.array([float(f"{value:.3g}") for value in values.tolist()])
    distinct, rank = np.unique(-values, return_inverse=True)
    distinct = np.abs(distinct)
    # Sorting one whole number for each row is several times as fast as sorting by three columns.
    rows, shape = scores.rows, (len(scores.targets), len(distinct), len(ids))
    keys = np.sort((rows * np.int64(shape[1]) + rank[encoded.indices.to_numpy()]) * shape[2] + places)
    ranks, columns = np.divmod(keys - rows * np.int64(shape[1] * shape[2]), shape[2])
    if is_submission:
        kept = (distinct[ranks] > 0) & (np.arange(len(rows)) - scores.start[rows] < SUBMITTED_TERMS)
        rows, ranks, columns = rows[kept], ranks[kept], columns[kept]
    positional = (np.format_float_positional(x, trim="-") for x in distinct)
    texts = _texts(positional, separator) if is_submission else _numbers(distinct)
    # With each distinct cell and its separator in one array, a single `take` lays out all the rows.
    kinds = zip((_texts(scores.targets, separator), ids, texts), (separator, separator, "\n"), strict=True)
    cells = pa.concat_arrays([pc.binary_join_element_wise(each, _scalar(""), _scalar(end)) for each, end in kinds])
    picked = np.stack([rows, columns + shape[0], ranks + shape[0] + len(ids)], axis=1, dtype=np.int32)
    return _end_to_end(cells.take(picked.ravel()))


def _wide_rows(scores: Scores, terms: Indices, separator: str) -> Iterator[bytes]:
    step = max(1, WIDE_CELLS // len(terms))
    for first in range(0, len(scores.targets), step):
        some = scores.take(range(first, min(first + step, len(scores.targets))))
        matrix = np.full((len(some.targets), len(terms)), np.nan)
        matrix[some.rows, np.searchsorted(terms, some.terms)] = some.values
        rows = pa.LargeListArray.from_arrays(np.arange(len(matrix) + 1) * len(terms), _numbers(matrix.ravel()))
        yield _lines(separator, _texts(some.targets, separator), pc.binary_join(rows, _scalar(separator)))


def frame_text(frame: pd.DataFrame, separator: str = TAB, header: bool = True) -> bytes:
    """Any table as TSV or CSV, without its index."""
    cells = [_column_cells(frame.iloc[:, k], separator) for k in range(frame.shape[1])]
    top = separator.join(cell(str(name), separator) for name in frame.columns).encode() + b"\n"
    return (top if header else b"") + _lines(separator, *cells)


def _column_cells(column: "pd.Series[Any]", separator: str) -> pa.Array:
    if column.dtype.kind in "fiu":
        return _numbers(column.to_numpy(np.float64))
    codes, values = pd.factorize(column.astype(object).fillna(""))
    return _texts(map(str, values), separator).take(codes)


def verdicts_text(verdicts: Iterable[Verdict], separator: str = TAB) -> bytes:
    said = [astuple(each) for each in verdicts if each.says_something]
    return frame_text(pd.DataFrame(said, columns=FIELDS).astype({"score": float}), separator)

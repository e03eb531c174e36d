"""Keeping the evidence, the gene products and the NOT annotations of a file of known annotations."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from dagviz.formats.entries.layout import TableLayout
from dagviz.formats.tables.rows import Block, to_numpy
from dagviz.model.annotations import Statement
from dagviz.model.arrays import Offsets, offsets_of
from dagviz.model.evidence import codes_in
from dagviz.model.scores import Details, Scores

# Headings as `heading` reduces them.
TITLES = {
    "evidence": "(go )?evidence( code)?",
    "reference": "(db )?references?|pmids?|pub ?med( ids?)?",
    "database": "(gene product )?db",
    "id": "(gene product|db object) id",
    "symbol": "(gene |db object )?symbol|gene names primary",
    "name": "(protein|gene product|db object) names?",
    "taxon": "(ncbi )?tax(on|onomy)? ?(id)?|organism id",
    "object_type": "(gene product|db object) type",
}
TEXTS = ("target", "term", *TITLES)
_SCHEMA = pa.schema([*((name, pa.dictionary(pa.int32(), pa.string())) for name in TEXTS), ("denied", pa.bool_())])


def detail_columns(layout: TableLayout) -> dict[str, int | str]:
    """Return the column of each detail, or its text if the form has the same for all rows.

    Evidence codes come under many headings, or none, so their column is the one whose cells are mostly such codes.
    """
    found = {field: layout.titled(title) for field, title in TITLES.items()}
    coded = [k for k in (*found["evidence"], *layout.free) if layout.share(codes_in, k) > 0.5]
    found["evidence"] = coded or found["evidence"]
    return {field: columns[0] for field, columns in found.items() if columns} | layout.details


def statements(
    block: Block, columns: dict[str, int | str], rows: Offsets, targets: pa.Array, terms: pa.Array, denied: bool
) -> pa.Table:
    """`targets` has a cell for each row of the block, and `terms` one for each of `rows`."""

    def cells(given: int | str) -> pa.Array:
        return pa.repeat(given, len(rows)) if isinstance(given, str) else block.column(given).take(rows)

    texts = [targets.take(rows), terms, *(cells(columns.get(field, "")) for field in TITLES)]
    coded = [each.cast(pa.string()).dictionary_encode() for each in texts]
    return pa.table([*coded, pa.repeat(denied, len(rows))], schema=_SCHEMA)


def details_of(listed: Sequence[tuple[frozenset[str], Scores]], pieces: Sequence[pa.Table]) -> Details:
    table = pa.concat_tables([_SCHEMA.empty_table(), *pieces]).unify_dictionaries().combine_chunks()
    targets = table["target"].combine_chunks()
    codes = to_numpy(targets.indices)
    start = offsets_of(np.bincount(codes, minlength=len(targets.dictionary))).tolist()
    spans = {name: (start[k], start[k + 1] - start[k]) for k, name in enumerate(targets.dictionary.to_pylist())}
    # A target that has only NOT annotations is not among the scores of 1, so its symbol is not known there.
    for row in table.filter(table["denied"]).select(["target", "symbol"]).to_pylist():
        spans.setdefault(row["symbol"], spans[row["target"]])
    return Details(listed, table.take(np.argsort(codes, kind="stable")).select(Statement._fields), spans)

"""The rows of a Parquet file."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from dagviz.formats.tables.rows import TEXT, Block, Row, readable
from dagviz.formats.tables.source import Source
from dagviz.model.limits import declare

CELLS_PER_BLOCK = 1_000_000


def parquet_blocks(source: Source) -> Iterator[Block]:
    import pyarrow.parquet

    with readable(source, "Parquet file"), source.open() as stream:
        about = pyarrow.parquet.read_metadata(stream)
        groups = [about.row_group(k) for k in range(about.num_row_groups)]
        values = sum(group.column(k).num_values for group in groups for k in range(group.num_columns))
        declare("unpacked bytes", sum(group.total_byte_size for group in groups) + 8 * values)
        # Repeated texts stay packed until their size is known.
        file = pyarrow.parquet.ParquetFile(stream, metadata=about, read_dictionary=range(about.num_columns))
        names = [name.replace("__index_level_0__", "index") for name in file.schema_arrow.names]
        yield Block.of_rows([Row(0, names)])
        line = 1
        for batch in file.iter_batches(max(1, CELLS_PER_BLOCK // len(names))):
            declare("bytes of cells", sum(map(_unpacked_size, batch.columns)))
            yield Block.of_columns(list(map(_column_text, batch.columns)), line)
            line += len(batch)
            source.report(line / file.metadata.num_rows)


def _unpacked_size(column: pa.Array) -> int:
    if pa.types.is_list(column.type):
        return _unpacked_size(column.values)
    if pa.types.is_dictionary(column.type):
        return pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0
    return 0


def _column_text(column: pa.Array) -> pa.Array:
    if pa.types.is_nested(column.type):
        column = pa.array([None if value is None else str(value) for value in column.to_pylist()])
    return column.cast(TEXT).fill_null("")

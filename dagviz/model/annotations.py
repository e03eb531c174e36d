"""What a file of annotations says beyond its targets and terms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import pyarrow as pa

    from dagviz.model.scores import Scores


class Statement(NamedTuple):
    """One row of the file. A text is empty where the file has no such column."""

    term: str  # as the file spells it
    denied: bool  # it is a NOT annotation
    evidence: str
    reference: str
    database: str
    id: str
    symbol: str
    name: str
    taxon: str
    object_type: str


@dataclass(frozen=True, eq=False)
class Details:
    # The annotations before they were propagated, in groups with the same evidence codes. Those may be none.
    listed: Sequence[tuple[frozenset[str], Scores]]
    table: pa.Table  # with the fields of Statement, and each target's rows together
    spans: Mapping[str, tuple[int, int]]  # each target's first row, and how many it has

    def statements(self, target: str) -> list[Statement]:
        rows = self.table.slice(*self.spans[target]).to_pylist() if target in self.spans else []
        return [Statement(**row) for row in rows]

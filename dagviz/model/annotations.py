"""What a row of known annotations says beyond its target and term."""

from typing import NamedTuple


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

"""A table of per-term thresholds."""

from typing import Any

from dagviz.formats.reading import read_flat
from dagviz.formats.tables.source import PathOrFile
from dagviz.model.errors import DagvizError
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores


def read_thresholds(path: PathOrFile, ontology: Ontology, **options: Any) -> Scores:
    """It has the form of one target's scores: a term and a number on each row."""
    table = read_flat(path, ontology, **{"unknown": "skip", **options})
    if len(table.targets) != 1 or any(finding.code == "no-scores" for finding in table.findings):
        raise DagvizError(f"{table.source} is not a table of thresholds, which has a term and a number on each row.")
    return table

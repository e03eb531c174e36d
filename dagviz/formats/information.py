"""Each term's information accretion, in bits, as CAFA supplies it: a term and a number on each row."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from dagviz.formats.reading import read_per_term
from dagviz.formats.tables.source import PathOrFile
from dagviz.model.errors import DagvizError
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores


def read_information(path: PathOrFile, ontology: Ontology, **options: Any) -> Scores:
    table = read_per_term(path, _unmapped(ontology), "weights", any_range=True, **options)
    return _checked(replace(table, ontology=ontology))


def information_from(given: Mapping[Any, float] | pd.Series[float], ontology: Ontology) -> Scores:
    series, source = pd.to_numeric(pd.Series(given), errors="coerce"), "the weights"
    terms, findings = _unmapped(ontology).index.match(list(map(str, series.index)), source, ontology.title)
    values, terms = series.to_numpy(np.float64)[terms >= 0], terms[terms >= 0]
    table = Scores.from_entries(ontology, [source], np.zeros_like(terms), terms, values)
    return _checked(replace(table, source=source, findings=(*findings, *table.findings)))


def _unmapped(ontology: Ontology) -> Ontology:
    """An obsolete term's weight says nothing of its replacement."""
    return replace(ontology, index=replace(ontology.index, alternatives={}, obsolete={}), again=None)


def _checked(table: Scores) -> Scores:
    if len(bad := np.flatnonzero(~(table.values > -1e-9) | np.isinf(table.values))):
        term, value = table.ontology.ids[table.terms[bad[0]]], table.values[bad[0]]
        raise DagvizError(f"{term} has the weight {value:g} in {table.source}. A weight is a number from 0 up.")
    return replace(table, values=table.values.clip(0))

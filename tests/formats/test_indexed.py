"""The bundled ontologies' indexes, against their OBO files."""

import pickle
from dataclasses import fields

import numpy as np
import pytest

import dagviz
from dagviz.formats.bundled import ONTOLOGIES, bundled_path
from dagviz.formats.tables.source import open_source


@pytest.mark.slow
@pytest.mark.parametrize("name", ONTOLOGIES)
def test_an_index_gives_what_parsing_gives(name):
    title, file, release = ONTOLOGIES[name]
    quick, parsed = dagviz.read_ontology(name), dagviz.read_ontology(open_source(bundled_path(file), title))
    for field in {each.name for each in fields(parsed)} - {"again", "index", "terms", "other_edges"}:
        ours, theirs = getattr(quick, field), getattr(parsed, field)
        assert np.array_equal(ours, theirs) and ours.dtype == theirs.dtype if hasattr(ours, "dtype") else ours == theirs
    np.testing.assert_equal(dict(quick.other_edges), dict(parsed.other_edges))
    assert (tuple(quick.terms), quick.release) == (parsed.terms, release)
    assert (quick.index.obsolete, quick.index.alternatives) == (parsed.index.obsolete, parsed.index.alternatives)


def test_an_ontology_is_cheap_to_send(go, small):
    assert (len(pickle.dumps(go)) < 200, pickle.loads(pickle.dumps(go))) == (True, go)
    copy = pickle.loads(pickle.dumps(small))
    assert (copy.levels, copy.terms, copy.index.find("ex_02").term) == (small.levels, small.terms, 1)

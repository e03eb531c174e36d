"""Hierarchies and scores in the forms that a notebook holds them in."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dagviz
from dagviz import DagvizError, Ontology
from tests.helpers import dag, edges

PAIRS = [("r", "a"), ("r", "c"), ("a", "b"), ("c", "b"), ("a", "d")]
TERMS = pd.DataFrame({"id": list("rabc"), "parent": [None, "r", "a", "r"], "name": ["top", "one", "two, or so", "3"]})


@pytest.mark.parametrize(
    "given",
    [
        PAIRS,
        set(PAIRS),
        [(None, "r"), *PAIRS, *PAIRS],
        np.array(PAIRS),
        nx.DiGraph(PAIRS).edges,
        pd.DataFrame(PAIRS),
        pd.DataFrame(PAIRS, columns=["parent", "child"]),
        pd.DataFrame(PAIRS, columns=["parent", "child"])[["child", "parent"]][::-1],
        pd.DataFrame(PAIRS, columns=["parent", "child"], dtype="category").set_index("child"),
        pd.DataFrame(PAIRS, columns=["chapter", "block"]),
        nx.to_pandas_edgelist(nx.DiGraph(PAIRS)),
    ],
)
def test_edges_in_every_form(given):
    assert edges(Ontology.from_edges(given)) == set(PAIRS)


@pytest.mark.parametrize("table", [TERMS, TERMS.set_index("id"), TERMS.set_index("id").rename_axis(None)])
def test_a_table_of_terms_gives_their_names(table):
    ontology = Ontology.from_edges(table)
    assert edges(ontology) == {("r", "a"), ("a", "b"), ("r", "c")}
    assert ontology.labels == ("top", "one", "3", "two, or so")


@pytest.mark.parametrize("columns", [["parent", "child"], None])
def test_numbers_stay_whole_beside_an_empty_cell(columns):
    ontology = Ontology.from_edges(pd.DataFrame([(None, 1), (1, 2), (2, 3), (1, 4)], columns=columns))
    assert dagviz.correct(ontology, pd.Series({3: 0.5})).to_dict() == {3: 0.5, 1: 1, 2: 0.5}


def test_edges_from_child_to_parent():
    upward = [(child, "r") for child in "abc"]
    for given in (upward, pd.DataFrame(upward, columns=["x", "y"])):
        assert Ontology.from_edges(given, direction="child-parent").levels == {"r": 0, "a": 1, "b": 1, "c": 1}
    with pytest.raises(DagvizError, match="direction='child-parent'"):
        Ontology.from_edges(pd.DataFrame(upward, columns=["x", "y"]))


PATHS = [["pet", "cat", "manx"], ["pet", "dog"], ["wild"]]
PADDED = [["pet", "cat", "manx"], ["pet", "dog", ""], ["wild", "", ""]]


@pytest.mark.parametrize(
    "given",
    [
        PATHS,
        pd.Series(PATHS),
        pd.DataFrame(PADDED).replace("", None),
        np.array(PADDED),
        np.array([PADDED[:2], [PADDED[2], ["", "", ""]]]),  # several paths for each target
        [["pet", "cat", "manx"], ["pet", "dog", "dog"], ["wild", np.nan, pd.NA]],
    ],
)
def test_paths_in_every_form(given):
    ontology = Ontology.from_paths(given)
    assert edges(ontology) == {("pet", "cat"), ("cat", "manx"), ("pet", "dog")}
    assert ontology.levels == {"pet": 1, "wild": 1, "cat": 2, "dog": 2, "manx": 3}


def test_a_label_in_several_places_is_found_by_its_path():
    paths = [["pet", "other"], ["wild", "other"], ["other"]]
    flat = pd.Series({"pet > other": 0.9, "wild > other > other": 0.2, "other": 0.1})
    fixed = dagviz.correct(Ontology.from_paths(paths), flat)
    assert fixed.to_dict() == {**flat, "pet": 0.9, "wild": 0.2}
    assert edges(Ontology.from_paths(paths, repeats="merge")) == {("pet", "other"), ("wild", "other")}


@pytest.mark.parametrize(
    ("make", "given", "words"),
    [
        (Ontology.from_edges, ["ab", "bc"], "pairs. This has 'ab'"),
        (Ontology.from_edges, {"a": ["b", "c"]}, "pairs. This has {'a'"),
        (Ontology.from_edges, [("a", "b", "c")], "An edge is a .parent, child. pair"),
        (Ontology.from_edges, [("a", ["b", "c"])], "An edge is a .parent, child. pair"),
        (Ontology.from_edges, [("a", "b"), ("b", "a")], "cycle"),
        (Ontology.from_edges, [], "no terms"),
        (Ontology.from_paths, ["a/b", "a/c"], "from the top down. This has 'a/b'"),
        (Ontology.from_paths, [["a", None, "c"]], "a level is empty"),
        (Ontology.from_paths, [], "no terms"),
        (lambda given: dagviz.correct(given, TERMS), PAIRS, "Ontology.from_edges, from_paths"),
        (lambda given: dagviz.evaluate(dag("r a"), given, given), pd.Series(["a", "r"]), "pd.get_dummies"),
    ],
)
def test_what_cannot_be_meant_is_refused(make, given, words):
    with pytest.raises(DagvizError, match=words):
        make(given)


@pytest.mark.parametrize("kind", ["float64", "float32", "Float64", "object"])
def test_a_series_is_one_target(kind):
    chain, flat = dag("r a b"), pd.Series({"b": 0.8, "a": 0.2}, name="p", dtype=kind)
    pd.testing.assert_series_equal(dagviz.correct(chain, flat), pd.Series({"b": 0.5, "a": 0.5, "r": 1}, name="p"))
    assert dagviz.violations(chain, flat)[["target", "child"]].to_numpy().tolist() == [["p", "b"]]
    assert dagviz.calls(chain, flat, truth=pd.Series({"b": True}, name="p")).known.tolist() == [True]
    mine = {"mine": dagviz.correct(chain, flat, "htd")}
    assert repr(dagviz.animate(chain, flat, method=mine)) == "<Animation of mine on p: 2 steps>"
    assert dagviz.correct(chain, flat.rename(None)).name is None

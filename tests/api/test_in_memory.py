"""Hierarchies and scores in the forms that a notebook holds them in."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dagviz
from dagviz import DagvizError, Ontology
from tests.helpers import dag, edges, file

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


def test_cells_are_taken_as_they_are():
    pairs = [("Heart", "Heart > Failure, acute"), ("Heart", 'NA; "x"'), ("Heart > Failure, acute", "# a|b")]
    table = pd.DataFrame(pairs, columns=["broader", "narrower"])
    assert edges(Ontology.from_edges(table)) == set(pairs)
    assert edges(
        dagviz.read_ontology(file(table.assign(narrower=[pairs[0][1], "a > b", "c > d"]).to_csv(index=False)))
    ) == {
        pairs[0],
        ("Heart", "a > b"),
        (pairs[0][1], "c > d"),
    }
    lists = pd.DataFrame({"id": list("rabu"), "parents": [[], ["r"], ["r", "a"], None]})
    assert Ontology.from_edges(lists).levels == {"r": 1, "u": 1, "a": 2, "b": 3}
    odd = pd.DataFrame({"x": ["a", "b"], "note": ["one", "two"], "y": "r", "relation": ["is_a", "regulates"]})
    assert edges(Ontology.from_edges(odd, parent_column="y", child_column="x")) == {("r", "a")}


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
        [["pet", "cat", "manx"], ["pet", "dog", None], ["wild", np.nan, pd.NA]],
        [["pet", "cat", "manx"], ["pet", "dog", "dog"], ["wild", "wild", "wild"]],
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


@pytest.mark.parametrize("another", [["ear", "other", "acute"], ["eye", "", ""]])
def test_a_child_may_have_its_parents_label(another):
    ontology = Ontology.from_paths([["ear", "other", "other"], another])
    flat = pd.Series({"ear > other > ": 0.2, "ear > other > other": 0.8})
    assert dagviz.correct(ontology, flat, "htd")[flat.index].tolist() == [0.2, 0.2]


def test_a_name_may_hold_the_mark_that_parts_a_path():
    ontology = Ontology.from_paths([["ear", "loss > 40 dB", "left"], ["ear", "otitis", "left"]])
    flat = pd.Series({"ear > loss > 40 dB": 0.2, "ear > loss > 40 dB > left": 0.9})
    assert dagviz.correct(ontology, flat, "htd")[flat.index].tolist() == [0.2, 0.2]


def test_a_frame_that_has_lost_its_index_is_not_paired_by_chance():
    truth = pd.DataFrame({"a": [1, 1, 1], "b": [1, 0, 1]}, index=[2, 7, 0])
    for work in (dagviz.evaluate, dagviz.fit_thresholds, dagviz.show, lambda o, x, y: dagviz.calls(o, x, truth=y)):
        with pytest.raises(DagvizError, match="give both the same index"):
            work(dag("r a b"), truth.reset_index(drop=True), truth)


@pytest.mark.parametrize(
    ("make", "given", "words"),
    [
        (Ontology.from_edges, ["ab", "bc"], "pairs. This has 'ab'"),
        (Ontology.from_edges, {"a": ["b", "c"]}, "pairs. This has {'a'"),
        (Ontology.from_edges, [("a", "b", "c")], "An edge is a .parent, child. pair"),
        (Ontology.from_edges, [("a", ["b", "c"])], "An edge is a .parent, child. pair"),
        (Ontology.from_edges, [("a", "b"), ("b", "a")], "cycle"),
        (Ontology.from_edges, [], "no terms"),
        (Ontology.from_edges, TERMS[:0], "at least one row"),
        (lambda given: Ontology.from_edges(given, repeats="apart"), TERMS, "'repeats' is not an option"),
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

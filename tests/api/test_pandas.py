"""What a user of pandas and networkx expects."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import dagviz
from tests.helpers import dag, file

FORK = dag("r a b", "r c")


def test_repeated_row_labels_are_paired_by_position_or_refused():
    truth = pd.DataFrame({"a": [1, 0, 0, 1] * 2, "c": [0, 1, 1, 0] * 2}, [0, 1] * 4)
    assert dagviz.evaluate(FORK, truth, truth)[["fmax", "targets"]].iloc[0].tolist() == [1, 8]
    assert (
        dagviz.compare(FORK, truth, truth, "tpr,threshold=fmax").query("measure == 'fmax'").value[:3].tolist()
        == [1] * 3
    )
    assert dagviz.tune(FORK, truth, truth, parameter="fmax", folds=2).fmax.item() == 1
    assert dagviz.calls(FORK, truth, truth=truth).known.all()
    assert dagviz.fit_thresholds(FORK, 0.2 + 0.6 * truth, truth)["a"] == 0.2
    for work in (dagviz.evaluate, dagviz.fit_thresholds, dagviz.tune):
        with pytest.raises(dagviz.DagvizError, match="repeat the row labels '0', '1'"):
            work(FORK, truth[::-1], truth)


@pytest.mark.parametrize("nodes", [(0, 1, 2), (("x", 0), ("x", 1), ("y", 2)), ((), (1,), (1, 2)), ("root", 1.5, 2)])
def test_an_added_ancestor_is_labelled_by_its_own_node(nodes):
    ontology = dagviz.Ontology.from_networkx(nx.path_graph(nodes, nx.DiGraph))
    fixed = dagviz.correct(ontology, pd.DataFrame({nodes[2]: [0.5]}))
    assert dict(zip(fixed.columns, fixed.iloc[0], strict=True)) == dict(zip(nodes, [1, 0.5, 0.5], strict=True))
    assert list(dagviz.correct(ontology, pd.DataFrame({str(nodes[2]): [0.5]}))) == [str(nodes[k]) for k in (2, 0, 1)]


def test_numbers_from_a_file_follow_the_frames_labels():
    ontology = dagviz.read_ontology(file("parent,child\n10,20\n20,30\n"))
    assert list(dagviz.correct(ontology, pd.DataFrame({30: [0.5]}))) == [30, 10, 20]


def test_a_graph_that_looks_upside_down_is_told():
    graph = FORK.to_networkx().reverse()
    with pytest.warns(dagviz.DagvizWarning, match="upside down"):
        dagviz.Ontology.from_networkx(graph)
    assert dagviz.Ontology.from_networkx(graph, direction="parent-child").levels["r"] == 3


def test_refusals_say_what_to_do():
    with pytest.raises(dagviz.DagvizError, match=r"pd.DataFrame\(array, index=targets, columns=terms\)"):
        dagviz.correct(FORK, np.ones((2, 4)))
    for work, option, right in ((dagviz.animate, "wieght", "weight"), (dagviz.calls, "cut_off", "cutoff")):
        with pytest.raises(
            dagviz.DagvizError, match=f"'{option}' is not an option of {work.__name__}. Did you mean '{right}'"
        ):
            work(FORK, pd.DataFrame({"a": [1]}), **{option: 0.5})


def test_what_a_sparse_matrix_does_not_store_has_no_score():
    matrix, labels = sparse.csr_matrix([[0, 0.75, 0], [0.25, 0.5, 1]]), {"index": ["p", "q"], "columns": list("abc")}
    with pytest.raises(dagviz.DagvizError, match="from_spmatrix") as refusal:
        dagviz.correct(FORK, matrix)
    advice = str(refusal.value).partition("as in ")[2].rstrip(".")
    frame = eval(advice, {"pd": pd, "matrix": matrix, "targets": labels["index"], "terms": labels["columns"]})
    for each in (frame, pd.DataFrame(matrix.toarray(), **labels).astype(pd.SparseDtype(float, 0))):
        assert dagviz.correct(FORK, each, "htd").b.tolist() == [0.75, 0.25]


@pytest.mark.parametrize("kind", ["float32", "float16", "Float32", "float32[pyarrow]", pd.SparseDtype("float32")])
def test_a_narrow_float_is_the_decimal_that_it_stands_for(kind):
    flat = pd.DataFrame({"b": [0.7], "c": [0.69]}).astype(kind)
    for frame in (flat, flat.assign(a=0.9)):
        assert dagviz.calls(FORK, frame, "htd", cutoff=0.7).term.tolist() == ["b"]
    assert dagviz.calls(FORK, pd.DataFrame({"c": [0.3]}), cutoff=np.float32(0.3)).term.tolist() == ["c"]

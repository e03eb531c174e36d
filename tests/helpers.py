import io
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from hypothesis import strategies as st

import dagviz
from dagviz.methods.folds import result_terms
from dagviz.methods.variant import BOTTOM_UP_METHODS, METHOD_NAMES
from dagviz.model.verdicts import Verdict

ROOT = Path(__file__).parents[1]
# Other projects' files, which cannot be shipped. Tests that read them skip where they are absent.
OUTSIDE = ROOT.parent / "shared"
needs_outside_files = pytest.mark.skipif(not OUTSIDE.is_dir(), reason="other projects' sample files are not here")


def dag(*chains):
    """dag("r a b", "r c") has the edges r → a → b and r → c."""
    graph = nx.DiGraph()
    for chain in chains:
        nx.add_path(graph, chain.split())
    return dagviz.Ontology.from_networkx(graph, direction="parent-child")


def fixed(ontology, flat, *args, **options):
    """One target's corrected scores. A second target stands beside it, so that its root may be 0."""
    table = pd.DataFrame([flat, dict.fromkeys(flat, 1.0)])
    return dagviz.correct(ontology, table, *args, **options).iloc[0].dropna().to_dict()


def file(content, name="input.txt"):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def entries(scores):
    return scores.to_frame().stack().dropna().to_dict()


def codes(result):
    return {finding.code: finding for finding in result.findings}


def edges(ontology):
    return set(ontology.to_networkx().edges)


scores = st.one_of(st.sampled_from([0.0, 0.1, 0.3, 0.5, 0.7, 1.0]), st.floats(0, 1).map(lambda x: round(x, 6)))


@st.composite
def cases(draw, most=10, sparse=True):
    """A random DAG, perhaps with several roots, and one target's scores on it."""
    names = draw(st.permutations([f"t{k}" for k in range(draw(st.integers(1, most)))]))
    graph = nx.DiGraph()
    graph.add_nodes_from(names)
    for k, child in enumerate(names[1:], 1):
        parents = draw(st.lists(st.sampled_from(names[:k]), min_size=draw(st.integers(0, 5)) > 0, max_size=3))
        graph.add_edges_from((parent, child) for parent in parents)
    scored = (
        draw(st.lists(st.sampled_from(names), min_size=1, unique=True)) if sparse and draw(st.booleans()) else names
    )
    return graph, {term: draw(scores) for term in scored}


@st.composite
def variants(draw):
    options = {"method": draw(st.sampled_from(["tpr", *METHOD_NAMES]))}
    options["missing"] = draw(st.sampled_from(["fill", "zero"]))
    if options["method"] in BOTTOM_UP_METHODS:
        options["evidence"] = draw(st.sampled_from(["children", "descendants", "decay"]))
        options["threshold"] = draw(st.sampled_from([None, None, 0.0, 0.3, 0.5]))
        options["update_root"] = draw(st.booleans())
        mix = draw(st.sampled_from([None, "weight", "tau"][: 2 + (options["evidence"] == "descendants")]))
        options |= {mix: draw(st.sampled_from([0.0, 0.3, 1.0]))} if mix else {}
    return options


def verdict(term="GO:0003677", verdict="accepted", day=1, target="P1", **fields):
    about = "", "molecular_function", verdict, "", term, 0.75, "tpr", "Gene Ontology", "2022-07-01", "flat.tsv", "own"
    return replace(Verdict(target, term, *about, f"2026-12-{day:02}T10:00:00.000+00:00"), **fields)


def write_for_cafaeval(folder, scores, truth):
    """Write the part of the ontology that is used, and the scored targets' annotations. Return cafaeval's paths."""
    ontology, dag = scores.ontology, scores.ontology.dag[scores.terms[0]]
    truth = truth.where((ontology.dag[truth.terms] == dag) & (ontology.level[truth.terms] > 0))
    used = ontology.to_networkx().subgraph({ontology.ids[term] for term in (*result_terms(scores), *truth.terms)})
    stanzas = (
        f"[Term]\nid: {term}\nname: x\nnamespace: mf\n" + "".join(f"is_a: {parent} ! x\n" for parent in used.pred[term])
        for term in used
    )
    (folder / "go.obo").write_text("\n".join(stanzas))
    (folder / "predictions").mkdir()
    pairs = truth.to_frame().stack().dropna().reset_index().iloc[:, :2]
    pairs[pairs.target.isin(scores.targets)].to_csv(folder / "truth.tsv", sep="\t", header=False, index=False)
    return [str(folder / name) for name in ("go.obo", "predictions", "truth.tsv")]


def readings(read, *arguments, cause=None):
    """What each answer gives to the question that a reader asks. Each must settle it."""
    with pytest.raises(dagviz.DagvizError, match=cause) as question:
        read(*arguments)
    assert all(
        f"{name}={fix.options[name]!r}" in str(question.value) for fix in question.value.fixes for name in fix.options
    )
    results = [read(*arguments, **fix.options) for fix in question.value.fixes]
    return [(edges if isinstance(each, dagviz.Ontology) else entries)(each) for each in results]

import gzip
import json

import networkx as nx
import obonet
import pytest

import dagviz
from dagviz import DagvizError
from dagviz.formats.bundled import bundled_path
from tests.helpers import codes, edges, file, readings

DIAMOND = {("root", "a"), ("root", "b"), ("a", "c"), ("b", "c"), ("c", "007")}


def read(content, **options):
    return dagviz.read_ontology(file(content), **options)


def obo(*stanzas):
    return "format-version: 1.2\n" + "".join("\n[Term]\n" + stanza.replace("; ", "\n") + "\n" for stanza in stanzas)


def test_obo_syntax():
    ontology = read(
        "! a comment before the header\n# and another\ndata-version: x/releases/2020-02-03\n"
        + obo(
            "id: X:1; name: top ! a comment",
            'id: X:2 ! two; name: 5\\\' end\\! {source="y"}; def: "Says \\"hi\\"." [ref]; is_a: X:1 {by="z"} ! top',
            "id: X:3; relationship: BFO:0000050 X:2 ! two; relationship: RO:9 X:1",
        )
        + "\n[Typedef]\nid: RO:9\nname: develops from\nis_a: RO:8\n"
    )
    assert list(ontology.to_networkx().edges(data="relation")) == [("X:1", "X:2", "is_a"), ("X:2", "X:3", "part_of")]
    assert [term.name for term in ontology.terms] == ["top", "5' end!", ""]
    assert ontology.terms[1].definition == 'Says "hi".'
    assert (ontology.release, ontology.relations_found["develops_from"]) == ("2020-02-03", 1)


@pytest.mark.parametrize(
    ("stanza", "cause"),
    [
        ("name: x", "has no id"),
        ("id: X:2; id: X:3", "has several ids"),
        ("id: X:2; relationship: part_of", "has an incomplete"),
    ],
)
def test_a_broken_stanza_is_named_by_its_line(stanza, cause):
    with pytest.raises(DagvizError, match=rf"input.txt, line 6: the \[Term\] that starts here {cause}"):
        read(obo("id: X:1", stanza))


def test_an_undefined_parent_and_a_self_loop():
    ontology = read(obo("id: X:2; is_a: X:1; is_a: X:2"))
    assert edges(ontology) == {("X:1", "X:2")}
    assert (codes(ontology)["undefined"].cases, codes(ontology)["self-loop"].cases) == (("X:1",), ("X:2",))


def test_other_relations_make_no_cycle_unless_chosen():
    text = obo("id: X:1; relationship: has_part X:2; relationship: regulates X:2", "id: X:2; is_a: X:1")
    assert edges(read(text)) == {("X:1", "X:2")}
    assert codes(read(text))["other-relations"].count == 2
    with pytest.raises(DagvizError, match=r"cycle: X:1 has_part X:2 is_a X:1\. Choose relations without 'has_part'"):
        read(text, relations=["is_a", "has_part"])


def test_a_true_cycle_is_named_with_the_way_on():
    text = obo("id: X:0", "id: X:1; is_a: X:0; relationship: part_of X:3", "id: X:2; is_a: X:1", "id: X:3; is_a: X:2")
    with pytest.raises(DagvizError, match=r"X:1 part_of X:3 is_a X:2 is_a X:1\. Choose relations without 'part_of'"):
        read(text)
    assert read(text, relations=["is_a"]).levels["X:3"] == 3


def test_aspects_are_separate_and_a_slim_gets_added_roots():
    ontology = read(
        obo(
            "id: GO:1; namespace: biological_process",
            "id: GO:2; namespace: biological_process",
            "id: GO:3; namespace: molecular_function",
            "id: GO:4; namespace: molecular_function; is_a: GO:3; relationship: part_of GO:1",
        )
    )
    assert ontology.levels == {"GO:1": 1, "GO:2": 1, "GO:3": 0, "GO:4": 1}
    assert codes(ontology)["cross-aspect"].cases == ("GO:4 part_of GO:1",)
    assert codes(ontology)["added-root"].count == 2


def test_obo_graphs_json():
    uri = "http://purl.obolibrary.org/obo/{}".format
    nodes = [{"id": uri(f"X_{k}"), "lbl": f"term {k}", "type": "CLASS"} for k in (1, 2, 3)]
    nodes.append({"id": uri("BFO_0000050"), "lbl": "part of", "type": "PROPERTY"})
    links = [
        {"sub": uri("X_2"), "pred": "is_a", "obj": uri("X_1")},
        {"sub": uri("X_3"), "pred": uri("BFO_0000050"), "obj": uri("X_2")},
    ]
    ontology = read(json.dumps({"graphs": [{"nodes": nodes, "edges": links}]}))
    assert (ontology.levels, ontology.edge_relations) == ({"X:1": 0, "X:2": 1, "X:3": 2}, ("is_a", "part_of"))


def lines(form, header=""):
    return header + "".join(form.format(parent=parent, child=child) + "\n" for parent, child in sorted(DIAMOND))


@pytest.mark.parametrize(
    "content",
    [
        lines("{parent}\t{child}"),
        lines("{parent} {child}"),
        lines("{child},{parent}", "Child,Parent\n"),
        lines("x;{child};is_a;{parent}", "My taxonomy\n\nnote;term;relation;parent\n"),
        lines("{child} is_a {parent}"),
        lines('"{parent}","{child}"', '"from","to"\n').encode("utf-16"),
        gzip.compress(lines("{parent},{child}").encode()),
        "digraph g {\n" + lines('"{parent}" -> "{child}";') + "}",
        "\n".join(nx.generate_graphml(nx.DiGraph(DIAMOND))),
    ],
    ids=range(9),
)
def test_forms_of_one_graph(content):
    assert edges(read(content)) == DIAMOND


def test_edges_in_the_opposite_direction():
    text = "a root\nb root\nc a\nd a\ne b\n"
    turned, written = readings(read, text, cause="If 'a' is the parent of 'root', the graph has 3 roots and 1 leaf")
    assert (("root", "a") in turned, written) == (True, {edge[::-1] for edge in turned})
    assert edges(read("parent child\na root\nb root\n")) == {("a", "root"), ("b", "root")}
    assert read(text, direction="child-parent").levels["e"] == 2


def test_ids_that_look_alike_are_pointed_out():
    assert codes(read("parent,child\nroot,Kinase\nkinase,x\n"))["lookalikes"].cases == ("Kinase and kinase",)


@pytest.mark.parametrize(
    "content",
    [
        "01\tenergy\n01.10\tfats, oils\n01.1.03\n",
        "01 energy\n01.10 fats, oils\n01.1.03\n",
        'name,checked,path\nenergy,yes,01\n"fats, oils",no,01.10\n,no,01.1.03\n',
    ],
)
def test_paths(content):
    ontology = read(content)
    assert edges(ontology) == {("01", "01.10"), ("01", "01.1"), ("01.1", "01.1.03")}
    assert ontology.to_networkx().nodes["01.10"]["name"] == "fats, oils"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ('<?xml version="1.0"?>\n<rdf:RDF xmlns:owl="x">', "line 2: the XML is broken"),
        ("<!DOCTYPE html><html>", "web page"),
        ("P1\tGO:1\t0.5\nP2\tGO:2\t0.7\n", "looks like a table of scores"),
        ('{"graphs": [', "line 1: the JSON is broken"),
        ("graph { a -- b }", "not a directed graph"),
        (gzip.compress(b"a b\n" * 1000)[:-9], "cut short"),
        ("".join(f"t{k} t{k + 1}\n" for k in range(1001)), "limit of 1,000 levels"),
    ],
    ids=range(8),
)
def test_refusals(content, cause):
    with pytest.raises(DagvizError, match=f"input.txt.*{cause}"):
        read(content)


@pytest.mark.parametrize("name", ["go-basic.obo.gz", "hp.obo.xz"])
@pytest.mark.slow
def test_the_reader_agrees_with_obonet(name):
    theirs, ours = obonet.read_obo(bundled_path(name)), dagviz.read_ontology(bundled_path(name))
    aspect = dict(theirs.nodes(data="namespace"))
    kept = {
        (p, c)
        for c, p, relation in theirs.edges(keys=True)
        if relation in ("is_a", "part_of") and aspect[p] == aspect[c]
    }
    assert dict(ours.to_networkx().nodes(data="name")) == dict(theirs.nodes(data="name"))
    assert edges(ours) == kept


def test_a_graph_from_obonet_is_turned_round():
    graph = obonet.read_obo(bundled_path("small.obo"))
    assert {("EX:01", "EX:02"), ("EX:03", "EX:10")} <= edges(dagviz.Ontology.from_networkx(graph))

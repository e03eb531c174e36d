"""Outlines, Mermaid, JSON trees, RDF and arrows: what teachers and developers of methods bring."""

import json

import pytest

import dagviz
from dagviz import DagvizError
from dagviz.model.limits import LIMITS
from tests.formats.test_score_files import workbook
from tests.helpers import codes, edges, file, readings

TREE = {("r", "a"), ("a", "c"), ("r", "b")}
XML = """<?xml version="1.0" encoding="ISO-8859-1"?>{}
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#"
 xmlns:owl="http://www.w3.org/2002/07/owl#">{}</rdf:RDF>"""
TURTLE = """@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix obo: <http://purl.obolibrary.org/obo/> .
@prefix : <http://example.org/x#> .
"""
TREES = {
    "spaces": "r\n  a\n    c\n  b\n",
    "tabs": "# a comment\nr\n\ta\n\t\tc\n\n\tb\n",
    "bullets": "- r\n  - a\n    - c\n  - b\n",
    "bullets under a line": "r\n* a\n    * c\n* b\n",
    "bullets under a title": "Week 3\n\n- r\n  - a\n    - c\n  - b\n",
    "numbered": "1. r\n   1. a\n      1. c\n   2. b\n",
    "dashes": "r\n-a\n--c\n-b\n",
    "tree": "r\n├── a\n│   └── c\n└── b\n",
    "ascii tree": "r\n|-- a\n|   `-- c\n`-- b\n",
    "other rails": "r\n+-- a\n¦   +-- c\n+-- b\n",
    "headings": "# r\n## a\n### c\n## b\n",
    "headings and bullets": "# r\n\nSome words.\n\n## a\n- c\n## b\n",
    "a page": "---\ntitle: x\n---\n\nWords.\n\n- [r](/r/x.html)\n  - **a**\n    - `c`\n  - b\n",
    "staggered": "r,,\n,a,\n,,c\n,b,\n",
    "staggered sheet": workbook([["r"], ["", "a"], ["", "", "c"], ["", "b"]]),
    "mermaid": "graph TD; r-->a; a-->c; r-->b;",
    "mermaid chain": "%% top\nflowchart LR\n  r --> a -.-> c\n  r ==> b\n  b ~~~ c\n  style r fill:#f9f\n",
    "mermaid labels": 'graph TD\nr((x)) -- why --> a["y --> z"]:::k & b>w]\nsubgraph s [t]\nc <-- a\nend\n',
    "mermaid page": "Words\n```mermaid\ngraph TD\nr --> a & b\n```\nMore\n```mermaid\ngraph TD\na --> c\n```\n",
    "d3": json.dumps({"name": "r", "children": [{"name": "a", "children": [{"name": "c", "size": 3}]}, {"name": "b"}]}),
    "open images": json.dumps(
        {"LabelName": "r", "Subcategory": [{"LabelName": "a", "Part": [{"LabelName": "c"}]}, {"LabelName": "b"}]}
    ),
    "parent ids": json.dumps(
        {"version": 1, "data": [{"id": "r", "parentId": None}, *({"id": c, "parentId": p} for p, c in TREE)]}
    ),
    "records by key": json.dumps({"a": {"name": "x", "parents": ["r"]}, "b": {"parents": ["r"]}, "c": {"is_a": "a"}}),
    "records with fields": json.dumps([{"pk": c, "fields": {"parent": p, "slug": "x"}} for p, c in TREE]),
    "map of lists": json.dumps({"r": ["a", "b"], "a": ["c"]}),
    "fenced JSON": '```json\n{\n  "r": ["a", "b"],\n  "a": ["c"]\n}\n```\n',
    "map of maps": json.dumps({"r": {"a": {"c": {}}, "b": None}}),
    "map to parents": json.dumps({"r": None, "a": "r", "b": "r", "c": "a"}),
    "pairs": json.dumps(sorted(TREE)),
    "links": json.dumps({"nodes": [{"id": "r"}], "links": [{"source": p, "target": c} for p, c in TREE]}),
    "markdown table": "Words\n\n| child | parent |\n|:--|--:|\n| a | r |\n| `b` | r |\n| c | a |\n",
    "tight arrows": "r>a>c\nr → b\n",
    "tight paths": "r\nr>a\nr>a>c\nr>b\n",
    "chains": "r -> a\na -> c\nr --> b\n",
    "a column of paths": "id,path\n1,r\n2,r > a\n3,r > a > c\n4,r > b\n",
    "a column of tight paths": "slug,full path\nx,r>a>c\ny,r>b\n",
    "lists as paths": json.dumps([{"id": k, "path": list(path)} for k, path in enumerate(["r", "ra", "rac", "rb"])]),
    "paths with ids": "x/1   : r\nx/2   : r > a\nx/3   : r > a > c\nx/4   : r > b\n",
    "ranks": "family,genus,scientific name\nr,a,c\nr,b,\n",
    "any parent heading": "name,slug,parent_category\nr,1,\na,2,r\nb,3,r\nc,4,a\n",
    "headings with more words": "node id child,node id parent\na,r\nb,r\nc,a\n",
    "heads and tails": "id,edge_type,head_entity,tail_entity\n1,is_a,a,r\n2,is_a,b,r\n3,is_a,c,a\n",
    "no parent as NA": "id\tparent\nr\tNA\na\tr\nb\tr\nc\ta\n",
}


def read(content, **options):
    return dagviz.read_ontology(file(content), **options)


@pytest.mark.parametrize("name", TREES)
def test_one_tree_in_many_forms(name):
    ontology = read(TREES[name])
    assert (edges(ontology), len(ontology)) == (TREE, 4)
    assert [each for each in ontology.findings if each.severity == "warning"] == []


def names(ontology):
    return dict(zip(ontology.ids, ontology.names, strict=True))


def test_labels_are_names():
    assert names(read(TREES["mermaid labels"])) == {"r": "x", "a": "y --> z", "b": "w", "c": ""}
    assert names(read("X:1 top\n  lower (X:2)\n")) == {"X:1": "top", "X:2": "lower"}
    assert names(read("1\t|\t1\t|\tno rank\t|\n2\t|\t1\t|\tgenus\t|\n")) == {"1": "", "2": ""}
    assert read("graph TD\na -->|part of| b\nb -->|yes| c").relations_found == {"part_of": 1, "is_a": 1}


@pytest.mark.parametrize(
    ("content", "taken"),
    [
        ("r\n a\n  x\n b\n  x\n", "merge"),
        ("r\nr > a > x\nr > b > x\n", "apart"),
        (json.dumps({"r": {"a": ["x"], "b": ["x"]}}), "apart"),
    ],
)
def test_a_repeated_name_follows_the_forms_default(content, taken):
    top = {("r", "a"), ("r", "b")}
    meant = {"merge": top | {("a", "x"), ("b", "x")}, "apart": top | {("a", "r/a/x"), ("b", "r/b/x")}}
    assert edges(read(content)) == meant[taken]
    assert codes(read(content))["homonyms"].cases == ("x",)
    for repeats, expected in meant.items():
        assert edges(read(content, repeats=repeats)) == expected
    assert readings(read, "r > a > x\nr > b > x\n", cause="Is it one term") == list(meant.values())


def test_columns_of_an_edge_list_can_be_chosen():
    content = "was,wer,wo\nder Erste,a,r\nder Zweite,b,r\nder Dritte,c,a\n"
    chosen = read(content, parent_column="wo", child_column=2, name_column="was")
    assert (edges(chosen), names(chosen)["b"]) == (TREE, "der Zweite")
    assert chosen.preview.roles == {0: "name", 1: "child", 2: "parent"}
    assert edges(read("parent,child\na,b\n", parent_column="child")) == {("b", "a")}


def test_parents_that_pandas_wrote_as_floats():
    assert edges(read("id,parent\n1,\n2,1.0\n3,2.0\n")) == {("1", "2"), ("2", "3")}


def test_owl():
    ontology = read(
        TURTLE + ": a owl:Ontology ; owl:imports <http://127.0.0.1:1/o> ; owl:versionInfo '2025-01-02' .\n"
        "obo:X_1 a owl:Class ; rdfs:label 'Glied'@de, 'limb'@en ; rdfs:subClassOf owl:Thing .\n"
        ":toe rdfs:subClassOf [ owl:onProperty obo:BFO_0000050 ; owl:someValuesFrom obo:X_1 ],\n"
        "  [ owl:onProperty :eats ; owl:someValuesFrom :food ], [ owl:onProperty :in ; owl:allValuesFrom :shoe ] .\n"
        "obo:X_2 a owl:Class ; owl:deprecated true ; obo:IAO_0100001 obo:X_1 .\n"
    )
    toe = "http://example.org/x#toe"
    assert (edges(ontology), ontology.release) == ({("X:1", toe)}, "2025-01-02")
    assert names(ontology) == {"X:1": "limb", toe: "toe", "http://example.org/x#food": "food"}
    assert ontology.relations_found == {"part_of": 1, "eats": 1}
    assert codes(ontology)["imports"].cases == ("http://127.0.0.1:1/o",)
    assert codes(ontology)["not-inferred"].cases == (toe,)
    assert set(dagviz.read_scores(file("p toe 0.5\np X:2 0.2\n"), ontology).to_frame().columns) == {toe, "X:1"}


def test_skos_and_relative_iris():
    skos = read(TURTLE + "<a> skos:broader <r> ; skos:narrower <c> ; skos:prefLabel 'A' . <r> skos:narrower <a>, <b> .")
    assert (edges(skos), names(skos)["a"]) == (TREE, "A")
    body = '<owl:Class rdf:ID="é"><rdfs:subClassOf rdf:resource="#r"/></owl:Class>'
    assert edges(read(XML.format("", body).encode("latin-1"))) == {("r", "é")}


BOMB = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(9))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (XML.format('<!DOCTYPE r [<!ENTITY e SYSTEM "other.txt">]>', "&e;"), "entity 'e' from another file"),
        (XML.format(f'<!DOCTYPE r [<!ENTITY e0 "x">{BOMB}]>', "&e9;"), "an entity, 'e2', of over 300 characters"),
        (TURTLE + ":a a owl:Class .\n:b :c", "line 5: the Turtle is broken|not valid Turtle"),
        (TURTLE + ":a :b " + "[ :b " * 5000 + ":c" + "]" * 5000 + " .", "nested too deeply"),
        (TURTLE + ":a a owl:Class . : owl:imports :x .", "no subClassOf.*Merge its imports"),
        ('<Ontology xmlns="http://www.w3.org/2002/07/owl#">', "is OWL/XML"),
        ("Prefix(:=<http://x#>)\nOntology(\n)", "functional syntax"),
        ('{"@context": {}, "@graph": []}', "is JSON-LD"),
        ("((a:0.1,b:0.2)c,d)r;\n", "is a Newick"),
        ("name: r\nchildren:\n  - name: a\n", "is YAML"),
        ("graph TD\na --> b\nc -> d\n", "line 3: a node or an arrow was expected at '-> d'"),
        ("classDiagram\na <|-- b\n", "only flowcharts"),
        ("```mermaid\ngraph TD\na[x]-->b\n```\n```mermaid\ngraph TD\na[y]-->c\n```", "label 'a' differently"),
        ('{"p": {"GO:1": 0.9}}', "'GO:1' holds the value '0.9'"),
        ('{"1": "one", "2": "two"}', "not a hierarchy"),
        ('{"a":' * 5000 + "{}" + "}" * 5000, "nested too deeply"),
        ("".join(f"{' ' * k}t{k}\n" for k in range(1003)), "limit of 1,000 levels"),
        ("tree = {\n  r: [\n    a,\n  ]\n}\n", "looks like code"),
        ("a = b\nb = c\n", "'=' would be a term"),
        ("a\nb\nc\n", "has no edges"),
        ("parent,child\n", "holds no edges"),
        ("1\tapple\n2\tpear\n3\tfig\n", "pairs ids with names"),
        ("name,parent_id\nfruit,null\nplum,1\nfig,1\n", "no column gives each term's number"),
    ],
    ids=lambda each: each[:30],
)
def test_refusals_name_the_real_cause(content, cause):
    with pytest.raises(DagvizError, match=cause):
        read(content)


def test_rdf_has_a_size_limit(monkeypatch):
    monkeypatch.setitem(LIMITS, "bytes of RDF", 100)
    with pytest.raises(DagvizError, match="MB of RDF"):
        read(TURTLE)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("parent,child\nall,age>50\nage>50,age>60\nage>50,age>70\n", "all age>50;age>50 age>60;age>50 age>70"),
        ("age>50,age>60\nage>60,age>70\n", "age>50 age>60;age>60 age>70"),
        ("variants snv\nsnv C>T\nsnv G>A\n", "variants snv;snv C>T;snv G>A"),
        ("parent,child\nNA,US\nNA,CA\nEU,FR\n", "NA US;NA CA;EU FR"),
        ("parent,child\nall,base <10\nbase <10,low\n", "all base_<10;base_<10 low"),
        ("1,apple\n1,pear\n2,fig\n", "1 apple;1 pear;2 fig"),
        ("parent,child\n1.0,1\n1.0,2\n", "1.0 1;1.0 2"),
    ],
)
def test_names_that_look_like_syntax_stay_names(content, expected):
    pairs = {tuple(name.replace("_", " ") for name in pair.split()) for pair in expected.split(";")}
    assert edges(dagviz.read_ontology(file(content))) == pairs


def test_numbered_parents_are_refused_only_beside_a_column_of_names():
    assert edges(dagviz.read_ontology(file("parent,child\n1,a\n1,b\n,c\n"))) == {("1", "a"), ("1", "b")}
    with pytest.raises(DagvizError, match="no column gives each term's number"):
        read("parent,name\n1,a\n1,b\n,c\n")

"""The named forms, the kinds of table that the general reader takes or asks about, and several files as one."""

import datetime
import io
import json

import networkx as nx
import obonet
import openpyxl
import pytest

import dagviz
from dagviz import DagvizError
from dagviz.formats.bundled import bundled_path
from dagviz.model.limits import LIMITS
from tests.formats.test_score_files import GO, B, E, K, gaf, read
from tests.helpers import codes, edges, entries, file, readings

SCORED = {("p1", E): 0.25, ("p1", K): 0.75, ("p2", B): 0.5}
SPROF = (
    f"GO term id and name:\nMF:\n{K}; {E}\nkinase; enzyme\nBP:\n{B}\nbinding\n\np1\nMF:\n0.75; 0.25\n\np2\nBP:\n0.5\n"
)
PREDICTIONS = {
    "sprof-go": SPROF,
    "pannzer": "qpid\ttype\tscore\tPPV\tid\tdesc\np1\tqseq\tn.d.\tn.d.\tn.d.\tMKV\np1\tDE\t1\t0.9\t0.8\tKinase\n"
    f"p1\tMF_ARGOT\t9\t0.75\t0016301\tx\np1\tMF_RM3\t9\t0.99\t0016301\tx\np1\tEC_ARGOT\t9\t0.9\tEC:2.7.1.1\t{B}\n"
    "p1\tMF_ARGOT\t3\t0.25\t3824\tx\np2\tMF_ARGOT\t5\t0.5\t0005488\tx\n",
    "json": json.dumps({"p1": {E: 0.25, K: 0.75}, "p2": {B: 0.5}}),
    "dictionaries": f"id\tterms\np1\t{{'{E}': 0.25, '{K}': 0.75}}\np2\t{{'{B}': 0.5}}\n",
    "pairs in one cell": f"p1\t{E}|0.25;{K}|0.75\np2\t{B}|0.5\n",
    "parallel lists": f"id\tterms\tscores\np1\t{E};{K}\t0.25;0.75\np2\t{B}\t0.5\n",
    "top terms": f"id,term1,score1,term2,score2\np1,{K},0.75,{E},0.25\np2,{B},0.5,,\n",
    "blocks under a title": f"The results of today\np1\n{K} | 0.75\n{E} | 0.25\np2\n{B} | 0.5\n",
    "numbered headings": f"id,label_1,score_1,label_2,score_2\np1,{K},0.75,{E},0.25\np2,{B},0.5,,\n",
    "names with spaces": f"p1 {E} an enzyme 0.25\np1 {K} kinase 0.75\np2 {B} a binding site 0.5\n",
    "named headings": f"id,enzyme ({E}),kinase ({K}),binding ({B})\np1,0.25,0.75,\np2,,,0.5\n",
    "units": f"id,term,rank,score\n,,,0 to 1\np1,{E},2,0.25\np1,{K},1,0.75\np2,{B},1,0.5\n",
    "a row's own id": f"id;gene_id;go;score\n8;p1;{E};0.25\n3;p1;{K};0.75\n5;p2;{B};0.5\n",
    "negated": f"id,term,score,status\np1,{E},0.25,\np1,{K},0.75,\np2,{B},0.5,affirmed\np2,{K},0.9,negated\n",
    "beside the truth": f"id,term,score,observed\np1,{E},0.25,no\np1,{K},0.75,yes\np2,{B},0.5,no\n",
}


@pytest.mark.parametrize("name", PREDICTIONS)
def test_predictions(name):
    assert entries(read(PREDICTIONS[name])) == SCORED


ANNOTATIONS = {
    "topGO": f"g1\t{E}, {B}\ng2\t{E}\n",
    "topGO, by term": f"{E}\tg1, g2\n{B}\tg1\n",
    "rows by term": f"{E}\tg1\tg2\n{B}\tg1\n",
    "GMT with ids in its names": f"enzyme ({E})\t\tg1\tg2\nbinding ({B})\t\tg1\n",
    "NOT in a list": f"g1\t{E};{B}\ng2\t{E};NOT {B}\n",
    "present": f"gene,term,present\ng1,{E},yes\ng1,{B},yes\ng2,{E},yes\ng2,{B},no\n",
    "a column of the excluded": f"gene,terms,excluded terms\ng1,{E};{B},\ng2,{E},{B}\n",
    "stray quotes": f'gene\tterm\tnote\ng1\t{E}\t"open\ng1\t{B}\tplain\ng2\t{E}\tshut"\n',
    "hpoa's columns": f"database_id\tqualifier\thpo_id\tonset\tfrequency\ng1\t\t{E}\t{K}\t1/2\ng1\t\t{B}\t\t\n"
    f"g2\t\t{E}\t\t5%\ng2\tNOT\t{B}\t\t\ng2\t\t{K}\t\t0%\n",
}


@pytest.mark.parametrize("name", ANNOTATIONS)
def test_annotations(name):
    known = set(entries(dagviz.read_annotations(file(ANNOTATIONS[name]), GO)))
    assert known == {("g1", E), ("g1", B), ("g2", E), ("g1", "GO:0003674"), ("g2", "GO:0003674")}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"1\t{K}\t0.9\n2\t{E}\t0.5\n", [{("1", K): 0.9, ("2", E): 0.5}, {("input", K): 0.9, ("input", E): 0.5}]),
        (f"yeast\ta\t{K}\t1\nyeast\tb\t{E}\t0\n", [{("yeast", K): 1, ("yeast", E): 0}, {("a", K): 1, ("b", E): 0}]),
        (f"9\tkinase\t{K}\t1\n45\tenzyme\t{E}\t0\n", [{("9", K): 1, ("45", E): 0}, {("input", K): 1, ("input", E): 0}]),
        (f"p\t{K}\t1e-40\n", [{("p", K): 1e-40}, {("p", K): 1}]),
        (f"id,predicted,true\np,{K},{B}\n", [{("p", K): 1}, {("p", B): 1}, {("p", K): 1, ("p", B): 1}]),
    ],
)
def test_a_column_that_is_not_settled_is_asked_about(content, expected):
    assert readings(read, content, cause="does not say which column") == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"chr1\tx\tgene\t1\t90\t.\t+\t.\tID=g1;Ontology_term={K}\n", "is GFF3, which dagviz does not read"),
        (f"# p\n{K} 0.9\n# q\n{K} 0.4\n", "line 3: this line parts the terms"),
        (SPROF.replace("0.75; ", ""), "line 11: it has 1 scores, but MF: lists 2 terms"),
        (f"id,term,excluded\np,{K},perhaps\n", "'perhaps' under 'excluded' says neither yes nor no"),
    ],
)
def test_refusals_name_the_real_cause(content, cause):
    with pytest.raises(DagvizError, match=cause):
        read(content)


def test_what_a_reader_leaves_is_named():
    found = codes(read(f"id,term,score,length,parent\nq,{K},0.5,7,{E}\n"))
    assert (found["term-columns"].cases, found["score-column"].cases) == (("parent",), ("length",))
    odd = gaf("A", "enables", K).replace("ref", "NOT")
    assert codes(dagviz.read_annotations(file(odd), GO))["unread-negation"].cases == ("6",)


def test_one_predictor_in_several_files():
    files = [file(f"{K} 8\n{E} 2\n", "p_mf.txt"), file(f"{K} 4\n{E} 2\n{B} 1\n", "p.BP.txt"), file(f"{B} 6\n", "q.txt")]
    scores = dagviz.read_scores(files, GO, rescale="max", duplicates="max")
    assert entries(scores) == {("p", K): 1, ("p", E): 0.25, ("p", B): 0.125, ("q", B): 0.75}


@pytest.mark.parametrize(
    "contents", [[SPROF], [f"{E}\tg1, g2, g3\n"], [PREDICTIONS["json"]], [f"p {K} 1\n", f"q {K} 1\n", f"r {K} 1\n"]]
)
def test_the_limit_on_scores_holds_for_every_form(monkeypatch, contents):
    monkeypatch.setitem(LIMITS, "scores", 2)
    with pytest.raises(DagvizError, match="limit of 2 scores"):
        dagviz.read_scores(list(map(file, contents)), GO)


def test_a_workbook_is_read_as_it_is_seen():
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["old", K, 0.1])
    book.active.sheet_state, shown = "hidden", book.create_sheet("shown")
    shown.append([datetime.datetime(2026, 9, 2), K, 0.9])
    shown.append(["TP53", K, 0.8])
    book.active = shown
    book.save(out)
    scores = read(out.getvalue())
    assert entries(scores) == {("2026-09-02", K): 0.9, ("TP53", K): 0.8}
    assert (codes(scores)["sheets"].cases, codes(scores)["dates"].cases) == (("Sheet (hidden)",), ("2026-09-02",))
    assert codes(read(f"2-Sep,{K},0.5\nSEPT9,{K},0.5\n"))["dates"].cases == ("2-Sep",)


ONTOLOGIES = [
    ("----\nName: enzclass.txt\n\n1. -. -.-  Top.\n1.14. -.-   Acting, on x.\n----\n", "1.-.-.->1.14.-.-"),
    ("ID   1.2.3.n4\nDE   a name.\n//\n", "1.-.-.->1.2.-.- 1.2.-.->1.2.3.- 1.2.3.->1.2.3.n4"),
    ("@relation x\n@attribute class hierarchical root/a,root/b,a/c,b/c\n@data\n", "root>a root>b a>c b>c"),
    ("l1,l2,text\na,other,x\nb,other,y\n", "a>a/other b>b/other"),
    ("a,b,c\na,b,d\ne,f,g\n", "a>b b>c b>d e>f f>g"),
    ("a\na > b\na > b > c\n", "a>b b>c"),
    ("id,parent1,parent2\nr,,\na,r,\nc,a,r\n", "r>a r>c a>c"),
    ("term\tparents\nr\t[]\na\t['r']\nc\t['a', 'r']\n", "r>a r>c a>c"),
    ("topic_id,name,parent_id\n1,x,\n2,y,1\n3,y,2\n", "1>2 2>3"),
    ("Body;A01\nLimbs;A01.3\nLegs;A01.3.6\n", "A01>A01.3 A01.3>A01.3.6"),
    ("7 - a\n8 - a > b\n9 - a > b > c\n", "a>b b>c"),
    ("kingdomName,orderName,className\nk,o,c\nk,p,\n", "k>c c>o k>p"),
    ("parent: None child: Root child-description: x\nparent: Root child: C1 child-description: y z\n", "Root>C1"),
    ('digraph { a -> r [label="is_a"]; b -> r [label="is_a"] }', "r>a r>b"),
    ("parent\tchildren\nr\ta,b\n", "r>a r>b"),
    ("1\troot\t\n2\tenzyme\t1\n3\tkinase\t2\n", "1>2 2>3"),
    ('digraph { "%a" -> b:s; b -> %c; X:1 -> X:2; b -> X:1 [style=invis]; charset="latin1" }', "%a>b b>%c X:1>X:2"),
]


@pytest.mark.parametrize(("content", "expected"), ONTOLOGIES)
def test_ontologies(content, expected):
    assert edges(dagviz.read_ontology(file(content))) == {tuple(edge.split(">")) for edge in expected.split()}


def test_a_table_of_unclear_columns_is_asked_about():
    expected = [{("a", "b")}, {("a", "b"), ("a", "c")}, {("a", "b"), ("b", "c")}]
    assert readings(lambda **options: dagviz.read_ontology(file("a,b,c\n"), **options)) == expected


def test_a_first_path_without_children_is_no_title():
    assert set(dagviz.read_ontology(file("fungi\nanimal\nanimal/cat\n")).ids) == {"fungi", "animal", "animal/cat"}
    for title in ("My taxonomy\n", "path\n", "Life\n\n"):
        assert len(dagviz.read_ontology(file(f"{title}animal\nanimal/cat\n"))) == 2


def test_a_term_that_only_an_intersection_links_is_named():
    ontology = dagviz.read_ontology(file("[Term]\nid: X:1\n\n[Term]\nid: X:2\nintersection_of: X:1\n"))
    assert codes(ontology)["intersection"].cases == ("X:2",)


def test_a_graph_from_obonet_is_right_way_up_however_it_points(small):
    graph = obonet.read_obo(bundled_path("small.obo"))
    for given in (graph, graph.reverse(), graph.reverse().reverse(), nx.DiGraph(graph)):
        assert edges(dagviz.Ontology.from_networkx(given)) == edges(small)

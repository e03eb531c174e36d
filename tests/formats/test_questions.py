"""A file that can be read in several ways is refused, and each answer that is offered gives one of them."""

import io

import openpyxl
import pytest

import dagviz
from tests.formats.test_score_files import GO, B, E, K, read
from tests.helpers import codes, edges, entries, file, readings

FIRST, SECOND, BOTH = {("p", K): 0.25, ("p", E): 1}, {("p", K): 0.75}, {("p", K): 0.75, ("p", E): 1}


def ontology(content, **options):
    return dagviz.read_ontology(file(content), **options)


def book(**sheets):
    workbook, out = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        f"AUTHOR x\nMODEL 1\np {K} 0.25\np {E} 1\nMODEL 2\np {K} 0.75\nEND\n",
        f"MODEL 1\np\t{K}|0.25\t{E}|1\nMODEL 2\np\t{K}|0.75\n",
        f"protein,C,term,score\np,0.1,{K},0.25\np,0.1,{E},1\np,0.5,{K},0.75\n",
        f"protein,method,term,score\np,a,{K},0.25\np,a,{E},1\np,b,{K},0.75\n",
        f"p\t{K}\t0.25\tfold_a\np\t{E}\t1\tfold_a\np\t{K}\t0.75\tfold_b\n",
        f"protein,seed,{K},{E}\np,first,0.25,1\np,second,0.75,\n",
        "".join(
            f'{{"id": "p", "run": {k}, "term": "{x}", "score": {y}}}\n'
            for k, x, y in [(1, K, 0.25), (1, E, 1), (2, K, 0.75)]
        ),
        book(a=[["id", "term", "score"], ["p", K, 0.25], ["p", E, 1]], b=[["id", "term", "score"], ["p", K, 0.75]]),
    ],
    ids=range(8),
)
def test_several_predictors_in_one_file(content):
    assert readings(read, content, cause="'p' has two scores") == [FIRST, SECOND, BOTH]


def test_a_second_predictor_is_noticed_far_below_the_first_rows():
    rows = [f"p{k},{method},{K},{score}\n" for method, score in (("a", 0.25), ("b", 0.75)) for k in range(20_000)]
    answers = readings(read, "".join(["protein,method,term,score\n", *rows]))
    assert [(len(each), set(each.values())) for each in answers] == [(20_000, {x}) for x in (0.25, 0.75, 0.75)]


@pytest.mark.parametrize(
    "content",
    [
        f"p {K} 0.25\np {E} 1\np {K} 0.75\n",
        f"MODEL 1\np {K} 0.25\np {E} 1\nEND\nMODEL 1\np {K} 0.75\nEND\n",
        f"query,term,score,rank,evalue\np,{K},0.75,1,0.1\np,{E},1,2,0.2\np,{K},0.25,3,0.3\n",
        f"protein,method,term,score\np,a,{K},0.75\np,b,{E},1\np,b,{K},0.75\n",
    ],
)
def test_a_plain_repeat_keeps_the_greater_score(content):
    assert entries(read(content)) == BOTH


def test_files_that_disagree_or_share_a_placeholder():
    def files(target, second, **options):
        texts = {"one_MF.csv": f"{target},{K},0.25\n", "two_MF.csv": f"{target},{second},0.75\n"}
        return dagviz.read_scores([file(text, name) for name, text in texts.items()], GO, **options)

    assert readings(files, "p", K, cause="0.25 in one_MF.csv, and 0.75 in another file") == [SECOND]
    assert entries(files("p", B)) == {("p", K): 0.25, ("p", B): 0.75}
    apart, merged = readings(files, "query_prot", B, cause="same aspect of 'query_prot'")
    assert (apart, len(merged)) == ({("one", K): 0.25, ("two", B): 0.75}, 2)


def test_one_placeholder_for_several_aspects_is_one_protein(go):
    files = [file(f"query_prot,{term},0.5\n", f"x_{aspect}.csv") for aspect, term in (("MF", K), ("CC", "GO:0005634"))]
    assert dagviz.read_scores(files, go).targets == ("query_prot",)


def test_sheets_with_the_same_headings_are_joined():
    head, notes = ["protein", "term", "score"], [["Made on", "Monday"], ["By", "a tool"]]
    scores = read(book(About=notes, MF=[head, ["p", K, 0.75]], BP=[["A title"], head, ["p", E, 1]]))
    assert (entries(scores), scores.reading["sheet"], codes(scores)["sheets"].cases) == (BOTH, "MF, BP", ("About",))
    assert read(book(MF=[head[1:], [K, 1]], BP=[head[1:], [E, 1]])).targets == ("input",)
    tree = ontology(book(a=[["parent", "child"], ["r", "a"]], b=[["Parent", "Child"], ["a", "b"]]))
    assert edges(tree) == {("r", "a"), ("a", "b")}


def test_other_sheets_are_asked_about():
    content = book(long=[["protein", "term", "score"], ["p", K, 0.75]], wide=[["protein", E], ["p", 1]])
    assert readings(read, content, cause="different headings") == [SECOND, {("p", E): 1}, BOTH]
    with pytest.raises(dagviz.DagvizError, match="no one sheet 'other'"):
        read(content, sheet="other")


def test_choosing_the_parents_column_does_not_settle_the_header():
    def chosen(**options):
        return ontology("Node,Under\ndog,mammal\nmammal,animal\n", parent_column=2, **options)

    tree = {("mammal", "dog"), ("animal", "mammal")}
    assert readings(chosen, cause="may be a header") == [tree, tree | {("Under", "Node")}]


@pytest.mark.parametrize(
    ("content", "count"),
    [
        ("up,down\nX:1,X:2\nX:1,X:3\n", 2),
        ("X:8,X:9\nX:1,X:2\nX:1,X:3\n", 3),
        ("a,b\nc,d\n" + "c,e\n" * 4000 + "b,c\n", 4),
    ],
    ids=range(3),
)
def test_a_first_row_that_is_clear_needs_no_question(content, count):
    assert len(edges(ontology(content))) == count


@pytest.mark.parametrize(
    "form",
    [
        "a r\nb r\n",
        "a -> r\nb -> r\n",
        "graph BT\na --> r\nb --> r",
        "digraph { a -> r; b -> r }",
        '[["a", "r"], ["b", "r"]]',
    ],
)
def test_a_graph_that_looks_upside_down(form):
    assert readings(ontology, form, cause="upside down") == [{("r", "a"), ("r", "b")}, {("a", "r"), ("b", "r")}]


def test_mostly_unknown_terms():
    assert readings(read, f"p {K} 0.75\np GO:0000098 1\np GO:0000099 1\n", cause="2 are not in") == [SECOND]


def test_another_code_page():
    content = "parent,child\nжизнь,щит\nщит,ящик\n".encode("cp1251")
    with pytest.raises(dagviz.DagvizError, match=r"(?s)not in UTF-8.*Cyrillic: encoding='cp1251'"):
        ontology(content)
    assert edges(ontology(content, encoding="cp1251")) == {("жизнь", "щит"), ("щит", "ящик")}


def test_a_label_beside_a_prediction_may_be_the_truth():
    content = f"id,label,prediction,confidence\np,{E},{K},0.75\n"
    assert readings(read, content) == [{("p", E): 0.75}, SECOND, {("p", E): 0.75, ("p", K): 0.75}]


def test_two_columns_of_levels_may_be_the_ends_of_edges():
    joined, apart = readings(ontology, "Subcategory,Category\nmammal,animal\ncat,mammal\n", cause="Is it one term")
    assert (joined, apart) == (
        {("animal", "mammal"), ("mammal", "cat")},
        {("animal", "animal/mammal"), ("mammal", "cat")},
    )


def test_levels_may_run_from_fine_to_coarse():
    content = "fine,medium,coarse\na,m,x\nb,m,x\nc,n,x\nd,o,y\n"
    with pytest.raises(dagviz.DagvizError, match="level_columns='coarse,medium,fine'"):
        ontology(content)
    assert edges(ontology(content, level_columns="coarse,medium,fine")) == set(zip("xxymmno", "mnoabcd", strict=True))


def test_a_method_and_a_fold_are_chosen_one_after_the_other():
    content = "id,method,fold,term,score\n" + "".join(
        f"p,{x},{k},{K},0.{k}{n}\n" for n, x in enumerate("ab") for k in (1, 2)
    )
    answers = readings(lambda where="method=b", **options: read(content, where=where, **options))
    assert answers == [{("p", K): x} for x in (0.11, 0.21, 0.21)]


def test_records_without_an_id_may_be_a_target_each():
    content = f'[{{"label": "{K}", "score": 0.75}}]\n[{{"label": "{E}", "score": 1}}]\n'
    assert readings(read, content) == [{("line 1", K): 0.75, ("line 2", E): 1}, {("input", K): 0.75, ("input", E): 1}]


def test_wide_sheets_are_joined_and_a_note_that_names_a_term_is_no_table():
    content = book(Notes=[["GO ID", f"such as {B}"]], Function=[["id", K], ["p", 0.75]], Process=[["id", E], ["p", 1]])
    assert entries(read(content)) == BOTH


def test_levels_with_a_name_and_a_code_each():
    content = "name level 1,code level 1,name level 2,code level 2\nr,1,a,2\nr,1,b,3\n"
    with pytest.raises(dagviz.DagvizError) as question:
        ontology(content)
    answers = [edges(ontology(content, **fix.options)) for fix in question.value.fixes[:2]]
    assert answers == [{("r", "a"), ("r", "b")}, {("1", "2"), ("1", "3")}]


@pytest.mark.parametrize("content", [f"Entry,Gene Ontology IDs,0\np,{E},{K}\n", f"id,term,0,1\np,{E},{K},{B}\n"])
def test_predictions_beside_the_known_terms_are_not_passed_over(content):
    with pytest.raises(dagviz.DagvizError, match="which column is the term"):
        read(content)


def test_one_row_with_one_term_is_no_header_of_terms():
    assert entries(read(f"Sample\t{K}\ta protein\n")) == {("Sample", K): 1}

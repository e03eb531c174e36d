import csv
import gzip
import io
import json
import zipfile
from contextlib import suppress

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import dagviz
from dagviz import DagvizError
from dagviz.model.limits import LIMITS
from tests.helpers import codes, entries, file, readings

OBO = "data-version: 2024-01-01\n" + "".join(
    "\n[Term]\n" + stanza.replace("; ", "\n") + "\n"
    for stanza in [
        "id: GO:0003674; name: function; namespace: molecular_function",
        "id: GO:0003824; name: enzyme; is_a: GO:0003674",
        "id: GO:0016301; name: kinase; is_a: GO:0003824; alt_id: GO:0000011; alt_id: GO:0005488",
        "id: GO:0005488; name: binding; is_a: GO:0003674",
        "id: GO:0000021; is_obsolete: true; replaced_by: GO:0000022",
        "id: GO:0000022; is_obsolete: true; replaced_by: GO:0003824",
        "id: GO:0000031; is_obsolete: true; consider: GO:0005488",
    ]
)
GO = dagviz.read_ontology(file(OBO, "mini.obo"))
E, K, B = "GO:0003824", "GO:0016301", "GO:0005488"
CLEAN = {("Zoë", E): 0.25, ("Zoë", K): 0.875, ("007", E): 0.5, ("007", B): 0.125}
TABLES = {
    "long": [["target", "term", "score"], *([*key, score] for key, score in CLEAN.items())],
    "wide": [["protein", E, K, B], ["Zoë", 0.25, 0.875, ""], ["007", 0.5, "NA", 0.125]],
    "transposed": [["term", "Zoë", "007"], [E, 0.25, 0.5], [K, 0.875, ""], [B, "", 0.125]],
}


def read(content, **options):
    return dagviz.read_scores(file(content), GO, **options)


def text(rows, separator="\t", **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return out.getvalue()


def workbook(rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in [["Predictions"], [], *rows]:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


def zipped(rows):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("folder/scores.csv", text(rows, ","))
    return out.getvalue()


def numbers_as(form):
    return lambda rows: [[form(cell) if isinstance(cell, float) else cell for cell in row] for row in rows]


WAYS_TO_SAVE = {
    "tabs": text,
    "commas": lambda rows: text(rows, ","),
    "decimal commas": lambda rows: text(numbers_as(lambda x: str(x).replace(".", ","))(rows), ";"),
    "spaces": lambda rows: text([[cell or "NA" for cell in row] for row in rows], " ").replace(" ", "   "),
    "percent": lambda rows: text(numbers_as(lambda x: f"{100 * x}%")(rows)),
    "scientific": lambda rows: text(numbers_as("{:E}".format)(rows)),
    "quoted": lambda rows: text(rows, ",", quoting=csv.QUOTE_ALL),
    "padded": lambda rows: text([[f" {cell} " for cell in row] for row in rows], ","),
    "crlf": lambda rows: text(rows, lineterminator="\r\n"),
    "cr": lambda rows: text(rows, lineterminator="\r"),
    "empty rows": lambda rows: text(rows, ",", lineterminator="\n,,\n\n"),
    "title": lambda rows: "Predictions of May, run 2\n# a comment\n\n" + text(rows, ","),
    "markdown fence": lambda rows: f"```csv\n{text(rows, ',')}```\n",
    "upper-case header": lambda rows: text([[rows[0][0].upper(), *rows[0][1:]], *rows[1:]]),
    "reversed columns": lambda rows: text([row[::-1] for row in rows]),
    "extra column": lambda rows: text([[*row, "checked" if k else "note"] for k, row in enumerate(rows)]),
    "bom": lambda rows: text(rows).encode("utf-8-sig"),
    "utf-16": lambda rows: text(rows).encode("utf-16"),
    "windows-1252": lambda rows: text(rows).encode("cp1252"),
    "gzip": lambda rows: gzip.compress(text(rows).encode()),
    "zip": zipped,
    "xlsx": workbook,
    "parquet": lambda rows: pd.DataFrame(rows[1:], columns=rows[0]).astype(str).to_parquet(),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
@pytest.mark.parametrize("form", TABLES)
def test_tables_however_they_are_saved(form, way):
    assert entries(read(WAYS_TO_SAVE[way](TABLES[form]))) == CLEAN


PREDICTORS = {
    "cafa": f"AUTHOR x\nMODEL 1\nKEYWORDS a, b.\np\t{E}\t0.25\nq\t{B}\t0.5\np\tText\t0.1\tWords.\np\t{K}\t0.75\nEND\n",
    "cafa text without words": f"p\t{E}\t0.25\nq\t{B}\t0.5\np\tText\t0.1\np\t{K}\t0.75\n",
    "r": '"GO.0003824" "GO.0016301" "GO.0005488"\n"p" 0.25 0.75 NA\n"q" NA NA 0.5\n',
    "pairs": f"p\t{E}|0.25\t{K}|0.75\nq\t{B}|0.5\n",
    "deepfri": f"### Made by a predictor.\nProtein,GO_term/EC_number,Score,GO_term/EC_number name\np,{E},0.25,enzyme\n"
    f"p,{K},0.75,kinase\nq,{B},0.5,binding\n",
    "pannzer": "qpid\tontology\tgoid\tdesc\tX_score\tX_PPV\tX_rank\np\tMF\t3824\tenzyme\t7.1\t0.25\t2\n"
    "p\tMF\t0016301\tkinase\t9.3\t0.75\t1\nq\tMF\t5488\tbinding\t8\t0.5\t1\n",
    "sprof": f"p\nMF:\n{K} | kinase | 0.75\n{E} | enzyme | 0.25\n\nq\nMF:\n{B} | binding | 0.5\n",
    "spellings": "p,go:0003824,0.25\np,http://purl.obolibrary.org/obo/GO_0016301,0.75\nq,GO_0005488,0.5\n",
}


@pytest.mark.parametrize("name", PREDICTORS)
def test_predictors_forms(name):
    assert entries(read(PREDICTORS[name])) == {("p", E): 0.25, ("p", K): 0.75, ("q", B): 0.5}


def test_deepfri_json():
    document = {"pdb_chains": ["p", "q"], "goterms": [K], "Y_hat": [[0.75], [0.5]]}
    assert entries(read(json.dumps(document))) == {("p", K): 0.75, ("q", K): 0.5}


def test_one_target_is_named_after_its_file():
    assert entries(dagviz.read_scores(file(f"{K} 45%\n", "TP53.txt"), GO)) == {("TP53", K): 0.45}


@pytest.mark.parametrize(
    "content",
    [
        f"p\t{E}\np\t{K}\n",
        f"## a tool\n#query\tseed\tevalue\tscore\tGOs\np\tx\t1e-9\t0.8\t{E},{K}\nq\ty\t1e-5\t0.6\t-\n",
        f"p\tabc\t300\tPfam\tPF1\t5\t90\t1.2E-9\t{E}(InterPro)|{K}(PANTHER)\np\tabc\t300\tCoils\tC\t1\t9\t-\t-\n",
    ],
)
def test_lists_of_terms_score_one(content):
    assert entries(read(content)) == {("p", E): 1, ("p", K): 1}
    assert "no-scores" in codes(read(content))


def test_ids_stay_text():
    targets = ("007", "NA", "1e5", "01.10", "END", "7")
    assert read("".join(f"{target},{K},0.5\n" for target in targets)).targets == targets


@pytest.mark.parametrize("header", ["", "doc,term,score\n"])
@pytest.mark.parametrize("targets", [("0", "1"), ("1", "2", "3"), ("P", "F"), ("7157", "672")])
def test_targets_that_look_like_something_else(header, targets):
    assert read(header + "".join(f"{target},{K},0.5\n" for target in targets)).targets == targets


def test_row_numbers_are_not_targets():
    assert entries(read(f",protein,term,score\n0,p,{K},0.5\n1,p,{E},1\n")) == {("p", K): 0.5, ("p", E): 1}
    assert read(f"rank,term,score\n1,{K},0.5\n2,{E},0.25\n").targets == ("input",)


def test_ids_of_an_older_release():
    scores = read(f"p GO:0000011 0.5\np {K} 0.25\np GO:0000021 0.75\np GO:0000031 1\np GO:0000099 1\np {B} 0.125\n")
    assert entries(scores) == {("p", K): 0.5, ("p", E): 0.75, ("p", B): 0.125}
    assert {code: finding.cases for code, finding in codes(scores).items()} == {
        "alternative": (f"GO:0000011 → {K}",),
        "replaced": (f"GO:0000021 → {E}",),
        "obsolete": (f"GO:0000031: consider {B}",),
        "unknown": ("GO:0000099",),
        "repeated": (f"p {K}",),
    }
    assert "release 2024-01-01" in codes(scores)["unknown"].message


def test_which_column_is_the_score():
    scores = read(f"target,term,rank,probability\np,{K},1,0.5\n")
    assert scores.reading["score column"] == "probability"
    assert codes(scores)["score-column"].cases == ("rank",)
    two = f"target,term,svm,forest\np,{K},0.5,0.75\n"
    assert readings(read, two) == [{("p", K): 0.5}, {("p", K): 0.75}]
    assert entries(read(two, score_column="forest")) == entries(read(two, score_column=4)) == {("p", K): 0.75}


def test_scores_out_of_range_are_refused_or_rescaled():
    content = f"p {E} 0\np {K} 4\np {B} 1\n"
    with pytest.raises(DagvizError, match=r"line 2: .*from 0 to 4\. Rescale"):
        read(content)
    assert entries(read(content, rescale="max")) == {("p", E): 0, ("p", K): 1, ("p", B): 0.25}
    assert entries(read(f"p {E} -2\np {K} 6\np {B} 0\n", rescale="minmax")) == {
        ("p", E): 0,
        ("p", K): 1,
        ("p", B): 0.25,
    }
    assert entries(read(content, rescale="sigmoid"))["p", B] == approx(0.7310586)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"p\t{E}\t0.5\np\t{K}\thigh\np\t{B}\t0.5\n", "line 2: 'high' is not a number"),
        (f"target,term,score\np,{E},0,5\np,{K},0,25\n", "line 2: it has 4 cells"),
        ("p\tHP:0000118\t0.5\n", "ids look like 'HP:0000118'"),
        ("p\t0.5\nq\t0.7\n", "holds no terms"),
        (OBO, "is an OBO ontology"),
        (
            f"Zoë {E} 1\n".encode() + f"Zoë {K} 1\n".encode("cp1252"),
            "line 1: the text is damaged after 'Zo', or changes its encoding",
        ),
        (b"\xd0\xcf\x11\xe0 old workbook", r"Save it as \.xlsx"),
    ],
    ids=range(7),
)
def test_refusals(content, cause):
    with pytest.raises(DagvizError, match=f"input.txt.*{cause}"):
        read(content)


@pytest.mark.parametrize(("limit", "words"), [("scores", "limit of 50 scores"), ("unpacked bytes", "GB unpacked")])
def test_limits(monkeypatch, limit, words):
    monkeypatch.setitem(LIMITS, limit, 50)
    with pytest.raises(DagvizError, match=words):
        read(gzip.compress("".join(f"p{k} {K} 1\n" for k in range(60)).encode()))


def gaf(symbol, qualifier, term):
    return "\t".join(
        ["DB", "P1", symbol, qualifier, term, "ref", "IDA", "", "F", "", "", "protein", "taxon:1", "2020", "x"]
    )


@pytest.mark.parametrize(
    "content",
    [
        f"EntryID\tterm\taspect\nP1\t{K}\tMFO\n",
        f"target,{K},{B}\nP1,1,0\n",
        "\n".join(["!gaf-version: 2.2", gaf("ABC", "enables", K), gaf("ABC", "NOT|enables", B)]),
    ],
)
def test_annotations_are_propagated(content):
    assert entries(dagviz.read_annotations(file(content), GO)) == {("P1", term): 1 for term in (K, E, "GO:0003674")}


@pytest.mark.parametrize("target", ["P1", "ABC", "sp|P1|ABC_HUMAN"])
def test_annotations_match_on_accession_or_symbol(target):
    truth = dagviz.read_annotations(file(gaf("ABC", "enables", E)), GO)
    assert dagviz.evaluate(GO, read(f"{target}\t{E}\t0.9\n"), truth).fmax.tolist() == [1]


def test_predictions_are_not_taken_for_annotations():
    with pytest.raises(DagvizError, match="looks like predictions"):
        dagviz.read_annotations(file(f"p {K} 0.5\n"), GO)


SOUND = [content.encode() for content in (*PREDICTORS.values(), *map(text, TABLES.values()), OBO, gaf("A", "", K))]
SOUND += [b"parent,child\na,b\nb,c\n", b"01 a\n01.02 b\n", b'digraph { a -> b [label="x"] }', zipped(TABLES["long"])]
SOUND += [workbook(TABLES["wide"]), b'{"graphs": [{"nodes": [{"id": "a"}], "edges": []}]}']
PIECES = [
    *'\t,;| \n\r"#!/.[]{}\\',
    "",
    "NA",
    "0.5",
    "1",
    "-",
    "term",
    "score",
    "target",
    "parent",
    "child",
    K,
    E,
    "é",
    "END",
]


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(SOUND))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        piece = draw(st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=2))
        content = content[:at] + piece + content[at + draw(st.sampled_from([0, 1, 4, 12, 1000])) :]
    return content


@settings(max_examples=500)
@given(st.binary(max_size=60) | damaged() | st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_bytes_give_a_result_or_our_own_error(content):
    with suppress(DagvizError):
        assert len(dagviz.read_ontology(file(content))) > 0
    for reader in (dagviz.read_scores, dagviz.read_annotations):
        with suppress(DagvizError):
            values = reader(file(content), GO).values
            assert ((values >= 0) & (values <= 1)).all()

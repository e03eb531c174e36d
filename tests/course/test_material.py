"""Slides and worksheets from a teacher's own graph."""

import io

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

import dagviz
from dagviz.cli.commands import main
from dagviz.course.lessons.parts import run
from dagviz.course.sandbox import typed_case
from dagviz.course.worksheet import worksheet
from tests.helpers import file

EDGES, SCORES = "root > A\nA > B\nA > C\n", "root 1\nA 0.1\nB 0.7\nC 1\n"


@pytest.fixture
def written(tmp_path, monkeypatch):
    def run(command, output, *flags):
        result = CliRunner().invoke(main, [command, "edges.txt", "scores.txt", "-o", output, *flags])
        assert result.exit_code == 0, result.output
        return (tmp_path / output).read_bytes()

    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.txt").write_text(EDGES)
    (tmp_path / "scores.txt").write_text(SCORES)
    return run


def test_each_slide_has_the_title_and_its_own_sums(written):
    content = written("render", "s.pdf", "--method", "iso-tpr", "--splits", "--step", "all", "--title", "Week <3>")
    pages = PdfReader(io.BytesIO(content)).pages
    texts = ["".join(page.extract_text().split()) for page in pages]
    assert {round(page.mediabox.width / page.mediabox.height, 3) for page in pages} == {round(16 / 9, 3)}
    assert (len(texts), all("Week<3>" in text for text in texts)) == (11, True)
    assert "(0.10+1.00+0.70)/3=0.60" in texts[3]
    assert "(1.00+0.60+0.70+1.00)/4=0.825" in texts[4]
    assert ["besttoppart" in text for text in texts[4:6]] == [False, True]


def test_the_worksheet_and_its_key_are_separate(written):
    flags = "--method", "iso-tpr", "--title", "<i>Week 3"
    sheet, key = (written("worksheet", "w.html", *flags, *more).decode() for more in ([], ["--answers"]))
    assert ("= 0.80" in sheet, "(0.60 + 1.00) / 2 = 0.80" in key) == (False, True)
    assert "<h1>&lt;i&gt;Week 3</h1>" in sheet


def test_with_two_roots_the_sheet_and_its_key_both_leave_the_added_root_out():
    trace = run(typed_case("A > C\nB > C", {"A": 0.2, "B": 0.9, "C": 0.7}), "iso-tpr")
    sheet, key = (worksheet(trace, answers=answers).decode() for answers in (False, True))
    assert ("Leave out the added root" in sheet, "the root too" in sheet) == (True, False)
    assert "The added root keeps its 1, and is left out." in key
    assert "(0.45 + 0.90 + 0.70) / 3" in key  # C has lifted A


def test_the_key_parts_names_that_have_commas_with_semicolons():
    scores = {"Fiction, French": 0.2, "History": 0.9, "Hugo, Victor": 0.7}
    case = typed_case("Fiction, French > Hugo, Victor\nHistory > Hugo, Victor", scores)
    key = worksheet(run(case, "iso"), answers=True).decode()
    assert "<td>Fiction, French; History</td>" in key
    assert "Fiction, French −0.40; History +0.30; Hugo, Victor +0.10" in key  # their mean is 0.6


def test_what_splits_and_titles_are_not_for(go, human, tmp_path):
    ontology = dagviz.read_ontology(file(EDGES))
    flat = dagviz.read_scores(file(SCORES), ontology)
    for method in ("tpr", ["iso", "iso-tpr"]):
        with pytest.raises(dagviz.DagvizError, match="one method at a time, iso-tpr or iso"):
            dagviz.animate(ontology, flat, method=method, splits=True)
    with pytest.raises(dagviz.DagvizError, match=r"up to 60 terms\. TP53 has"):
        dagviz.animate(go, human, "TP53", "iso", splits=True)
    with pytest.raises(dagviz.DagvizError, match="Only slides have a title"):
        dagviz.animate(ontology, flat).save(tmp_path / "one.svg", title="Week 3")

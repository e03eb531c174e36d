"""`dagviz projects`."""

import pytest
from click.testing import CliRunner

from dagviz.cli import main
from dagviz.formats.output.gaf_details import Submission
from dagviz.formats.work_file import read_work
from dagviz.projects import review
from dagviz.projects.project import example_project, update
from dagviz.projects.store import Store
from tests.helpers import verdict
from tests.projects.helpers import load


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DAGVIZ_STORE", "store")
    return Store(tmp_path / "store").open()


@pytest.fixture
def project(store):
    project = load(store, None, "scores", "=flat.tsv", "P1 GO:0003677 0.75\n")
    for each in (verdict(), verdict("GO:0005634", "rejected"), verdict(target="not in the file")):
        review.decide(store, project, each.call + each.target, each)
    update(store, example_project(store, "mine", "small"))  # only looked at
    return project


def run(*words):
    return CliRunner().invoke(main, ["projects", *words])


def test_it_lists_every_browsers_projects(store, project):
    load(store, None, "scores", "other.tsv", "P1 GO:0003677 0.5\n", browser="lost its cookie")
    assert [line.split("\t")[1:4] for line in run().stdout.splitlines()] == [
        ["name", "verdicts", "targets"],
        ["other.tsv", "0", "0"],
        ["'=flat.tsv", "3", "2"],
    ]


def test_it_exports_a_work_file_a_table_and_a_gaf(store, project, tmp_path):
    refused = run("-o", "out.gaf")
    assert (refused.exit_code, "the species" in refused.stderr, (tmp_path / "out.gaf").exists()) == (2, True, False)
    update(store, project, gaf=Submission("MyDB", "9606", "PMID:1", "ISM", assigned_by="Lab"))
    assert [run("=flat.tsv", "-o", f"out.{kind}").exit_code for kind in ("json", "tsv", "gaf")] == [0, 0, 0]
    assert len(read_work(tmp_path / "out.json")[0].verdicts) == 3
    assert (tmp_path / "out.tsv").read_text() == run(project.id).stdout
    rows = [line.split("\t") for line in (tmp_path / "out.gaf").read_text().splitlines() if line[0] != "!"]
    assert [(row[1], row[4], row[12]) for row in rows] == [("P1", "GO:0003677", "taxon:9606")]


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["nope"], "no project called 'nope'"), (["=flat.tsv"], "Name one by its id"), (["x", "-o", "a.xlsx"], ".json")],
)
def test_what_it_cannot_do_it_explains(store, project, words, cause):
    load(store, None, "scores", "=flat.tsv", "P1 GO:0003677 0.5\n")
    assert (run(*words).exit_code, cause in run(*words).stderr) == (2, True)


def test_it_makes_no_store_and_moves_none(store, tmp_path):
    assert ("no store" in run("--store", "elsewhere").stderr, (tmp_path / "elsewhere").exists()) == (True, False)
    (store.folder / "dagviz.sqlite3").write_text("damaged" * 100)
    assert (run().exit_code, "damaged" in run().stderr, len(list(store.folder.iterdir()))) == (2, True, 1)


def test_it_deletes_only_the_project_that_is_named(store, project):
    assert (run("--delete").exit_code, len(run().stdout.splitlines())) == (2, 2)
    assert "which had 3 verdicts" in run(project.id, "--delete").stderr
    assert (len(run().stdout.splitlines()), list((store.folder / "dagviz-uploads").iterdir())) == (1, [])

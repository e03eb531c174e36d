"""The docs' examples, their links, and that the reference agrees with the code."""

import doctest
import inspect
import re
import shlex

import pandas as pd
import pytest
from click.testing import CliRunner

import dagviz
from dagviz.cli import main
from dagviz.formats.bundled import bundled_path
from dagviz.model.dataframes import as_scores
from dagviz.view.links import PARAMETERS
from docs.glossary import glossary_page
from tests.helpers import ROOT, entries, file


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)


@pytest.fixture
def examples(tmp_path, monkeypatch):
    for path in bundled_path("").glob("*.*"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_python_examples(examples):
    result = doctest.testfile(
        str(ROOT / "docs/reference.md"),
        module_relative=False,
        encoding="utf-8",
        optionflags=doctest.NORMALIZE_WHITESPACE,
    )
    assert (result.failed, result.attempted > 10) == (0, True)


def test_the_readmes_example(examples):
    (examples / "predictions.tsv").write_text("P04637\tGO:0003677\t0.9\n")
    exec(blocks("README.md", "python")[0])
    assert "DNA binding" in (examples / "p53.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_command_line_examples(examples):
    for example in blocks("docs/reference.md", "console")[0].split("$ dagviz ")[1:]:
        line, _, expected = example.partition("\n")
        result = CliRunner().invoke(main, shlex.split(line))
        assert result.exit_code == line.startswith("check")
        assert doctest.OutputChecker().check_output(
            expected, result.stdout, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        )


def test_format_examples(go):
    for text in blocks("docs/formats.md", "ontology"):
        assert len(dagviz.read_ontology(file(text)).to_networkx().edges) in (1, 2)
    for kind, reader in (("scores", dagviz.read_scores), ("truth", dagviz.read_annotations)):
        for text in blocks("docs/formats.md", kind):
            scores = reader(file(text), go)
            assert set(re.findall(r"GO:\d{7}", text)) <= set(scores.to_frame())
            assert scores.targets[0] in text or text.startswith("GO:")


FUNCTIONS = {name: each for name in dagviz.__all__ if inspect.isfunction(each := getattr(dagviz, name))}
FUNCTIONS |= {f"Ontology.from_{x}": getattr(dagviz.Ontology, f"from_{x}") for x in ("edges", "paths", "networkx")}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_reference_has_the_real_signature(name):
    def described(function):
        return [(each.name, each.kind, each.default) for each in inspect.signature(function).parameters.values()]

    written = re.search(rf"`{name}\(([^`]*)\)`", page("docs/reference.md"))[1]
    assert described(eval(f"lambda {' '.join(written.split())}: None")) == described(FUNCTIONS[name])


@pytest.mark.parametrize("name", main.list_commands(None))
def test_the_reference_has_a_commands_real_flags(name):
    reference, flag = page("docs/reference.md"), r"(?<![\w-])--?[a-z][a-z-]*"
    groups = dict(re.findall(r"^- \*\*`?([\w ]+)`?\*\*(.*?)(?=^-|^$)", reference, re.DOTALL | re.MULTILINE))
    groups["SCORES"] += groups["Known annotations"]
    usage = re.search(rf"^dagviz \[?{name}\b.*(\n .*)*", reference.partition("## Command line")[2], re.MULTILINE)[0]
    written = {*re.findall(flag, " ".join([usage, *(text for group, text in groups.items() if group in usage)]))}
    options = [each.opts for each in main.get_command(None, name).params if each.opts[0].startswith("-")]
    assert [spellings for spellings in options if not (written | {"--quiet"}) & {*spellings}] == []
    assert {*re.findall(flag, usage)} <= {each for spellings in options for each in spellings}


def test_the_table_of_links_has_the_real_parameters():
    rows = re.findall(r"^\| (`.*?) \|", page("docs/app.md").partition("## Links")[2], re.MULTILINE)
    real = {name for name, each in PARAMETERS.items() if each.on} | {"embed"}  # which only the browser reads
    assert {*re.findall(r"`(\w+)`", " ".join(rows))} == real


@pytest.mark.parametrize("path", [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")], ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page(path)):
        target = path.parent / (name or path.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", page(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


@pytest.mark.slow
def test_the_recipe_for_dask(new_go, human, tmp_path, monkeypatch):
    from dask.distributed import Client, LocalCluster

    monkeypatch.chdir(tmp_path)
    flat = human.take(range(3))  # fewer than the partitions, so that one is empty
    frame = flat.where(flat.values > 0.5).to_frame()
    flat = as_scores(new_go, frame[[term for term in frame if term in new_go]])
    table = flat.to_frame().stack().dropna().rename("score").reset_index().sample(frac=1, random_state=0)
    (tmp_path / "flat").mkdir()
    for k in range(4):
        table[k::4].to_parquet(f"flat/{k}.parquet", index=False)
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**settings) as cluster, Client(cluster):
        exec(blocks("docs/reference.md", "python")[0], {"__name__": "__main__"})
    fixed = pd.read_parquet("fixed").set_index(["target", "term"]).score.to_dict()
    assert fixed == entries(dagviz.correct(new_go, flat))


def test_the_glossary_is_that_of_the_tooltips():
    assert page("docs/glossary.md") == glossary_page()

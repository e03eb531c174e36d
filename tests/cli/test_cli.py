import gzip
import io
import os
import shlex
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pypdf import PdfReader

import dagviz
from dagviz.cli import main
from dagviz.formats.bundled import bundled_path
from dagviz.formats.output.writing import FORMATS, corrected_text
from dagviz.methods.folds import VariantByTarget, result_terms
from dagviz.methods.variant import Variant
from dagviz.model.dataframes import as_scores
from tests.helpers import dag, entries, file

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")
DAGVIZ = [sys.executable, "-m", "dagviz"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dag").write_text("parent,child,name\nr,a,enzyme\na,b,=kinase\n")
    Path("flat").write_text("p,a,0.25\np,b,0.75\nq,b,0.5\n")
    Path("truth").write_text("p,b\nq,a\n")


def run(line, stdin=None):
    return CliRunner().invoke(main, line.split(), stdin, catch_exceptions=False)


def test_correct_prints_a_table():
    assert run("correct dag flat").stdout.splitlines() == [
        "target\tterm\tname\tflat\tcorrected",
        "p\tr\t\t\t1",
        "p\ta\tenzyme\t0.25\t0.5",
        "p\tb\t'=kinase\t0.75\t0.5",
        "q\tr\t\t\t1",
        "q\ta\tenzyme\t\t0.5",
        "q\tb\t'=kinase\t0.5\t0.5",
    ]


@pytest.mark.parametrize(
    ("options", "row"),
    [
        ("--method htd", "p 1 0.25 0.25"),
        ("--method iso-tpr", "p 1 0.625 0.625"),
        ("--weight 0.75", "p 1 0.375 0.375"),
        ("--method tpr,weight=0.75", "p 1 0.375 0.375"),
        ("--threshold 0.8", "p 1 0.25 0.25"),
        ("--threshold limits", "p 1 0.25 0.25"),
        ("--threshold percentile:50 --train flat truth", "p 1 0.25 0.25"),
        ("--threshold fmax --train flat truth", "p 1 0.5 0.5"),
        ("--evidence descendants --tau 0.5", "p 1 0.375 0.375"),
        ("--method htd --missing zero", "q 1 0 0"),
    ],
)
def test_variants(options, row):
    Path("limits").write_text("term,threshold\na,0.1\nb,0.8\n")
    assert row.replace(" ", "\t") in run(f"correct dag flat --format wide {options}").stdout.splitlines()


def test_check_and_pipes():
    result = run("check dag flat")
    assert (result.exit_code, result.stdout) == (1, "target\tparent\tchild\tgap\np\ta\tb\t0.5\n")
    result = run("check dag -", run("correct dag flat --format cafa").stdout)
    assert (result.exit_code, "already obey" in result.stderr) == (0, True)


def test_evaluate():
    # Up to 0.25, p has precision 1 and recall 1. So has q for recall, once `a` is filled in; its precision is 1/2.
    table = pd.read_csv(io.StringIO(run("evaluate dag flat truth").stdout), sep="\t", index_col="aspect")
    assert table.loc["all", ["precision", "recall", "targets"]].tolist() == [0.75, 1, 2]
    assert "\t0.5\t0.01\t0.5\t0.5\t" in run("evaluate dag flat truth --missing zero").stdout


@pytest.mark.parametrize(
    "line", ["correct dag flat", "correct dag flat --format wide", "calls dag flat", "check dag flat"]
)
def test_a_csv_holds_the_same_table(line):
    Path("dag").write_text('parent,child,name\nr,a,"enzyme, ""odd"""\na,b,=kinase\n')
    run(f"{line} -o out.CSV.gz")
    assert pd.read_csv("out.CSV.gz").equals(pd.read_csv(io.StringIO(run(line).stdout), sep="\t"))


@posix
def test_a_file_on_stdin_is_not_replaced():
    with Path("flat").open() as stdin:
        result = subprocess.run([*DAGVIZ, "correct", "dag", "-", "-o", "flat"], stdin=stdin, capture_output=True)
    assert (result.returncode, b"is an input" in result.stderr, Path("flat").read_text()[:8]) == (2, True, "p,a,0.25")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("correct dag absent", "Cannot open absent"),
        ("correct flat dag", "swapped"),
        ("correct dag flat --method htd --weight 0.5", "weight belongs to TPR"),
        ("correct dag flat --threshold 2", "from 0 to 1"),
        ("correct dag flat --threshold fmax", "--train"),
        ("correct dag flat --method tpr,size=3", "'size' is not a parameter"),
        ("correct dag flat --method htd --method tpr", "takes one --method"),
        ("correct dag flat --method tpr,weight=0.7 --weight 0.2", "Give it once"),
        ("correct dag flat --threshold 0,5", "not a number such as 0.5"),
        ("correct dag flat -o flat", "is an input"),
        ("correct dag flat -o no/such/folder", "Cannot write"),
        ("render dag flat -o x.jpg", "must end in"),
        ("render dag flat --target z -o x.svg", "no target 'z'"),
        ("render dag flat --step 99 -o x.svg", "no step 99"),
        ("render dag flat --size 301 -o x.svg", "from 1 to 300"),
        ("corect dag flat", "No such command"),
        ("dag", "both ONTOLOGY and SCORES"),
    ],
)
def test_bad_input_exits_with_2(line, cause):
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert sorted(path.name for path in Path().iterdir()) == ["dag", "flat", "truth"]


def test_render():
    for kind, start in {"svg": b"<svg", "png": b"\x89PNG", "pdf": b"%PDF", "html": b"<!doctype html>"}.items():
        assert run(f"render dag flat --method htd --method tpr --weight 0.75 -o x.{kind}").exit_code == 0
        assert Path(f"x.{kind}").read_bytes().startswith(start)
    picture = ElementTree.parse("x.svg")
    assert [box.get("data-score") for box in picture.iterfind(".//*[@data-term='b']")] == ["0.25", "0.375"]
    assert {"violation repaired", "is a kind of", "=kinase"} <= set(picture.getroot().itertext())


def test_render_a_map():
    assert run("render dag flat --view map --focus calls --cutoff 0.4 -o x.svg").exit_code == 0
    assert ElementTree.parse("x.svg").find(".//*[@data-term='b']").get("class") == "cell"


def test_a_notebook_gets_the_player_in_a_frame(small, small_scores):
    shown = dagviz.animate(small, small_scores, "example protein", "iso-tpr")._repr_html_()
    assert shown.startswith("<iframe")
    assert shown.count("<") == 2


ODD = [
    "=1+1",
    "'=x",
    "@a",
    "-1",
    "+",
    "#7",
    "!x",
    'say "hi"',
    "a,b",
    "a b",
    "NA",
    "007",
    "é|ü",
    "END",
    "a\tb",
    "a\nb",
    "'a",
]


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(ODD), min_size=1, max_size=4, unique=True),
    st.sampled_from(["table", "cafa", "wide"]),
    st.randoms(),
)
def test_output_reads_back_to_the_last_bit(targets, form, random):
    graph = nx.DiGraph([("X:1", "X:2"), ("X:2", "X:3")])
    nx.set_node_attributes(graph, dict(zip(graph, random.sample(ODD, 3), strict=True)), "name")
    ontology = dagviz.Ontology.from_networkx(graph)
    flat = as_scores(
        ontology, pd.DataFrame([[random.random() for _ in "ab"] for _ in targets], targets, ["X:2", "X:3"])
    )
    text = b"".join(corrected_text(ontology, VariantByTarget((Variant("or"),)).pieces(flat), form, result_terms(flat)))
    assert entries(dagviz.read_scores(file(text), ontology)) == entries(dagviz.correct(ontology, flat, "or"))
    cells = pd.read_csv(file(text), sep="\t", header=None, dtype=str, keep_default_na=False).to_numpy().ravel()
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)


def test_output_replaces_a_file_and_can_be_gzipped():
    Path("out.gz").write_text("old")
    run("correct dag flat --format cafa -o out.gz")
    assert gzip.decompress(Path("out.gz").read_bytes()).startswith(b"p\tr\t1\np\ta\t0.5\n")


def test_chunks_join_up(monkeypatch):
    whole = [run(f"correct dag flat --format {form}").stdout for form in FORMATS]
    monkeypatch.setattr("dagviz.methods.folds.CHUNK_SIZE", 1)
    assert [run(f"correct dag flat --format {form}").stdout for form in FORMATS] == whole


def test_numeric_ids_read_back():
    ontology = dag("1 2 3")
    flat = as_scores(ontology, pd.DataFrame({"2": [0.0, 1.0], "3": [1.0, 1.0]}, index=["1", "2"]))
    for form in ("table", "wide"):
        text = b"".join(
            corrected_text(ontology, VariantByTarget((Variant("max"),)).pieces(flat), form, result_terms(flat))
        )
        assert entries(dagviz.read_scores(file(text), ontology)) == {(t, term): 1 for t in "12" for term in "123"}


LONG_RUN = [*DAGVIZ, "correct", "go", str(bundled_path("human.scores.tsv.xz"))]


@posix
@pytest.mark.parametrize("sign", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_the_old_file(sign):
    Path("out.gz").write_text("old")
    heed = partial(signal.signal, sign, signal.SIG_DFL)  # a shell's background jobs ignore Ctrl-C
    process = subprocess.Popen([*LONG_RUN, "-o", "out.gz"], stderr=subprocess.PIPE, text=True, preexec_fn=heed)
    while process.poll() is None and not any(path.stat().st_size for path in Path().glob(".out*")):
        time.sleep(0.01)
    process.send_signal(sign)
    said = process.communicate()[1]
    assert (process.returncode, "Traceback" in said, Path("out.gz").read_text()) == (130, False, "old")
    assert not list(Path().glob(".out*"))


@posix
def test_a_write_that_fails_leaves_nothing():
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

    options = {"capture_output": True, "text": True, "env": {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}}
    result = subprocess.run([*DAGVIZ, "correct", "dag", "flat", "-o", "out"], preexec_fn=limit, **options)
    assert (result.returncode, result.stderr.splitlines()[-1]) == (2, "error: Cannot write out: File too large.")
    assert sorted(path.name for path in Path().iterdir()) == ["dag", "flat", "truth"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_behind_stdout():
    with Path("/dev/full").open("wb") as full:
        result = subprocess.run([*DAGVIZ, "correct", "dag", "flat"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr.splitlines()[-1]) == (2, "error: No space left on device.")


@posix
def test_a_closed_pipe_is_quiet():
    process = subprocess.Popen([*DAGVIZ, "correct", "dag", "flat"], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.close()
    said = process.stderr.read().decode()
    assert (process.wait(), "Error" in said) == (141, False)


def test_scores_in_several_files():
    Path("more").write_text("z,a,0.5\n")
    assert "z\ta\t0.5" in run("correct dag flat more --format cafa").stdout
    assert run("evaluate dag flat more truth").exit_code == 0
    assert "more is an input" in run("correct dag flat more -o more").stderr


@pytest.mark.parametrize(
    ("name", "content", "way"),
    [
        ("flat", "target,term,svm,forest\np,a,0.5,0.75\n", "--score-column forest"),
        ("truth", "target,term,reviewed\np,a,true\nq,b,false\n", "--truth-score-column none"),
        ("flat", "target,run,term,score\np,1,a,0.5\np,2,a,0.75\n", "--where run=2"),
        ("flat", "p,a,0.5\np,x,0.5\np,y,0.5\n", "--unknown skip"),
        ("truth", "p,b,жизнь и щит\nq,a,щит и жизнь\n", "--truth-encoding cp1251"),
        ("dag", "up,down\nr,a\na,b\n", "--ontology-header yes --direction parent-child"),
        ("dag", "r,a,b\n", "--ontology-form levels"),
        ("dag", "a r\nb r\nc r\n", "--direction child-parent"),
    ],
)
def test_a_question_names_the_flag_for_each_reading(name, content, way):
    Path(name).write_bytes(content.encode("cp1251"))
    asked, told = run("evaluate dag flat truth"), run(f"evaluate dag flat truth {way}")
    assert (asked.exit_code, asked.stderr.count(way), told.exit_code) == (2, 1, 0)


def test_a_refusal_names_the_flag_that_lifts_it():
    Path("truth").write_text("gene,term,alias\nP,b,p\n")
    refused, way = run("evaluate dag flat truth"), "--truth-target-column alias"
    assert (refused.exit_code, way in refused.stderr, run(f"evaluate dag flat truth {way}").exit_code) == (2, True, 0)


@posix
def test_writing_to_dev_stdout_keeps_a_log():
    Path("log").write_text("earlier\n")
    with Path("log").open("a") as log:
        subprocess.run([*DAGVIZ, "correct", "dag", "flat", "-o", "/dev/stdout"], stdout=log, check=True)
    assert Path("log").read_text().startswith("earlier\ntarget\tterm")


def test_all_steps_as_a_gif_and_as_pages():
    for output in ("-o all.gif", "--step all -o all.pdf", "-o last.pdf"):
        assert run(f"render dag flat {output}").exit_code == 0
    # Flat, levels, two levels up, two down, and the result.
    pages = [page.extract_text() for page in PdfReader("all.pdf").pages]
    assert (Image.open("all.gif").n_frames > 20, len(pages), len(PdfReader("last.pdf").pages)) == (True, 7, 1)
    assert "capped at its lowest parent: 1 term falls" in " ".join(pages[5].split())
    assert len({tuple(page.mediabox) for page in PdfReader("all.pdf").pages}) == 1
    for output, cause in (("--step all -o x.png", "holds one step"), ("--step 1 -o x.gif", "holds all steps")):
        assert cause in run(f"render dag flat {output}").stderr


def test_a_console_that_lacks_a_letter():
    result = subprocess.run(
        [*DAGVIZ, "correct", "--help"], capture_output=True, env={**os.environ, "PYTHONIOENCODING": "cp1251"}
    )
    assert (result.returncode, b"--format" in result.stdout) == (0, True)


SHORT_RUN = [
    *DAGVIZ,
    "correct",
    str(bundled_path("small.obo")),
    str(bundled_path("small.scores.tsv")),
    "--method",
    "htd",
]


@posix
@pytest.mark.parametrize("how", ["closed", "full", "unread"])
def test_the_result_is_written_without_a_stderr(how):
    reader, writer = os.pipe()
    os.close(reader)
    if how == "full" and not Path("/dev/full").exists():
        pytest.skip("this system has no /dev/full")
    command = shlex.join([*SHORT_RUN, "-o", "out.tsv"]) + {"closed": " 2>&-", "full": " 2>/dev/full", "unread": ""}[how]
    assert subprocess.run(command, shell=True, stderr=writer).returncode == 0
    os.close(writer)
    lines = Path("out.tsv").read_text().splitlines()
    assert (len(lines), "example protein\tEX:06\tkinase\t0.9\t0.3" in lines) == (11, True)


def test_quiet_leaves_only_warnings():
    Path("some.tsv").write_text("p EX:06 0.9\np EX:02 0.1\np EX:99 0.5\n")
    words = ["correct", str(bundled_path("small.obo")), "some.tsv"]
    usual, quiet = (CliRunner().invoke(main, [*words, *flag]) for flag in ([], ["--quiet"]))
    warnings = [line for line in usual.stderr.splitlines() if line.startswith("warning")]
    assert (quiet.stdout, quiet.stderr.splitlines()) == (usual.stdout, warnings)
    assert "EX:99" in quiet.stderr and "10 terms" in usual.stderr


@posix
def test_a_second_interruption_prints_no_traceback():
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen([*LONG_RUN, "-o", "out.gz"], stderr=subprocess.PIPE, text=True, preexec_fn=heed)
    process.stderr.readline()
    while process.poll() is None:
        process.send_signal(signal.SIGINT)
        time.sleep(0.002)
    assert (process.returncode in (130, -signal.SIGINT), "Traceback" in process.communicate()[1]) == (True, False)


def test_the_version():
    assert CliRunner().invoke(main, ["--version"]).stdout == f"dagviz, version {dagviz.__version__}\n"


def test_another_predictor_that_needs_a_flag_is_converted_first():
    Path("other").write_text("p,b,60\nq,a,35\n")
    assert "`dagviz correct --method flat`" in run("compare dag flat truth --predictor other").stderr
    run("correct dag other --method flat --rescale percent -o converted")
    assert "converted: flat\tfmax\t1\t" in run("compare dag flat truth --predictor converted").stdout

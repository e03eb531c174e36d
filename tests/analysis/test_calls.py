"""Calls, their flags and their reasons; the bundled releases."""

import re

import networkx as nx
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import dagviz
from dagviz.analysis import overview
from dagviz.cli import main
from dagviz.formats.releases import CHOSEN, newest, read_with_best_fit
from dagviz.formats.tables.source import open_source
from dagviz.methods.folds import VariantByTarget
from dagviz.methods.variant import Variant
from dagviz.model.dataframes import as_scores
from dagviz.story import reasons
from dagviz.story.trace import Case, Trace
from tests.helpers import OUTSIDE, cases, codes, dag, file, needs_outside_files, scores, variants

FORK = dag("r a b c", "r d e")


def rows(ontology, flat, *columns, **options):
    frame = dagviz.calls(ontology, pd.DataFrame([flat], ["p"]), **options)
    return {term: cells[0] if len(cells) == 1 else cells for term, *cells in frame[["term", *columns]].to_numpy()}


def test_kept_gained_and_lost():
    # Up: b = (0.4 + 0.7) / 2, a = (0.3 + 0.55) / 2. d = (0.45 + 0.49) / 2 stays below the cut-off.
    flat = {"a": 0.3, "b": 0.4, "c": 0.7, "d": 0.45, "e": 0.49}
    assert rows(FORK, flat, "change", "reason") == {"c": ["lost", "Capped at 0.425 by its ancestor a."]}
    assert rows(FORK, flat, "change", cutoff=0.46) == {"c": "lost", "e": "kept"}
    assert rows(FORK, {"a": 0.9, "b": 0.48, "c": 0.4}, "change", "reason", method="or") == {
        "a": ["kept", "Raised to 0.9688 by its descendants, most by b."],
        "b": ["gained", "Raised to 0.688 by its descendant c."],
    }


def test_a_filled_in_ancestor_is_no_call():
    assert rows(FORK, {"a": 0.8, "c": 0.3}, "change", method="htd", cutoff=0.3) == {"c": "kept"}
    assert rows(FORK, {"a": 0.1, "c": 0.9}, "change", method="htd") == {"c": "lost"}
    empty = dagviz.calls(FORK, pd.DataFrame({"c": [0.2]}))
    assert (len(empty), " ".join(empty)) == (0, "target aspect term name flat corrected change known flags reason")


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"method": "htd"}, "Capped at 0.20 by its ancestor a."),
        ({"method": "tpr"}, "Raised to 0.75 by its descendant c, then capped at 0.475 by its ancestor a."),
        ({"method": "max"}, "Raised to 0.90 by its descendant c."),
        ({"method": "and"}, "Lowered to 0.12 by its ancestors, most by a."),
        ({"method": "iso"}, "Lowered to 0.567 in a pool with its ancestor a."),
    ],
)
def test_reasons(options, reason):
    case = Case.of(as_scores(FORK, pd.DataFrame([{"a": 0.2, "b": 0.6, "c": 0.9}])), 0)
    assert reasons.reason(Trace.of(case, Variant(**options)), case.nodes["b"])[0] == reason


@settings(max_examples=150)
@given(cases(), variants(), scores.filter(bool), st.sampled_from([0, 0.3, 0.5, 0.7]))
def test_against_the_definition(case, options, other, cutoff):
    graph, flat = case
    ontology = dagviz.Ontology.from_networkx(graph)
    frame = pd.DataFrame([flat, flat | {next(iter(graph)): other}], ["p", "q"])
    fixed, listed = dagviz.correct(ontology, frame, **options), dagviz.calls(ontology, frame, cutoff=cutoff, **options)
    counts = overview.changes(as_scores(ontology, frame), VariantByTarget((Variant(**options),)))
    for row, target in enumerate("pq"):
        scored = frame.loc[target].dropna().index
        before, after = ({t for t in scored if each.loc[target, t] >= cutoff - 1e-12} for each in (frame, fixed))
        specific = {t for called in (before, after) for t in called if not nx.descendants(graph, t) & called}
        expected = {t: "lost" if t not in after else "kept" if t in before else "gained" for t in specific}
        ours = listed[listed.target == target].set_index("term")
        assert ours.change.to_dict() == expected
        assert [each[row, round(100 * cutoff)] for each in (counts.gained, counts.lost)] == [
            list(expected.values()).count(change) for change in ("gained", "lost")
        ]
        for term, call in ours.iterrows():
            named = re.findall(r"(ancestor|descendant)(?:s, most by)? (t\d+)", call.reason)
            assert named or call.corrected == pytest.approx(call.flat)
            assert all(cause in getattr(nx, f"{kin}s")(graph, term) for kin, cause in named)


def test_known_terms_and_those_that_add_nothing():
    truth = pd.DataFrame({"c": [1], "d": [1]}, ["p"])
    assert rows(FORK, {"a": 0.9, "d": 0.9}, "known", "flags", truth=truth) == {
        "a": [True, "adds nothing, as an ancestor of the known c"],
        "d": [True, ""],
    }
    assert rows(FORK, {"e": 0.9}, "known", truth=truth) == {"e": False}
    assert rows(FORK, {"e": 0.9}, "known")["e"] is pd.NA


def test_the_newest_go_judges_the_older(go):
    flags = rows(
        go, dict.fromkeys(["GO:0007568", "GO:0043167", "GO:0014065", "GO:0032268", "GO:0005634"], 0.9), "flags"
    )
    assert (flags["GO:0007568"], flags["GO:0043167"], flags["GO:0005634"]) == (
        "obsolete, with no replacement",
        "not for direct annotation",
        "",
    )
    assert re.fullmatch(r"obsolete, replaced by .* \(GO:0043491\)", flags["GO:0014065"])
    assert flags["GO:0032268"].endswith("(GO:0051246)")  # merged
    assert rows(go, {"GO:0009991": 1}, "flags")["GO:0009991"].startswith("obsolete, consider ")


def test_the_bundled_releases(go, new_go):
    assert (len(new_go), new_go.release, go.release) == (38_245, "2026-06-15", "2022-07-01")
    assert sum(term in new_go.index.obsolete for term in go.ids) == 6_284
    assert (newest(go), newest(new_go), newest(FORK)) == (new_go, new_go, FORK)
    for words in ("GO:0006915", "Apoptotic process", "GO:0008632", "programmed cell death by apoptosis"):
        assert [new_go.ids[term] for term in new_go.named(words)] == ["GO:0006915"]


@pytest.mark.parametrize(
    ("terms", "release", "why"),
    [
        ("GO:0003677 GO:0005634", "2026-06-15", "all the ids are current in it."),
        ("GO:0003677 GO:0007568", "2022-07-01", "all the ids are current in it, and all but 1 in 2026-06-15."),
        ("GO:0007568", "2022-07-01", "all the ids are current in it."),
        ("GO:0007568 GO:0141060 GO:0003677", "2026-06-15", "all but 1 of the ids are current in it, as in the older"),
        ("HP:0001250", "2025-01-16", "all the ids are current in it."),
    ],
)
def test_the_best_fit(terms, release, why):
    flat = read_with_best_fit([open_source(file("".join(f"p\t{term}\t0.5\n" for term in terms.split())))])
    assert flat.ontology.release == release
    assert f"release {release}: {why}" in codes(flat)[CHOSEN].message


def test_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # A file of that name is still a file.
    for name, text in {"auto": "r a\na b\n", "flat": "p,a,0.2\np,b,0.7\n=q,b,0.6\n", "truth": "p,b\n"}.items():
        (tmp_path / name).write_text(text)

    def run(flags):
        return CliRunner().invoke(main, f"calls auto flat {flags}".split(), catch_exceptions=False)

    assert run("--method htd --truth truth").stdout.splitlines()[1:] == [
        "p\tall\tb\t\t0.7\t0.2\tlost\tTrue\t\tCapped at 0.20 by its ancestor a.",
        "'=q\tall\tb\t\t0.6\t0.6\tkept\tFalse\t\tKeeps its flat score of 0.60.",
    ]
    assert [line[:3] for line in run("--target =q --truth truth").stdout.splitlines()] == ["tar", "'=q"]
    assert "No score reaches the cut-off" in run("--cutoff 0.9").stderr
    for flags, cause in (
        ("--cutoff 2", "from 0 to 1"),
        ("--target z", "no target 'z'"),
        ("--method htd --weight 1", "weight"),
    ):
        assert (run(flags).exit_code, cause in run(flags).stderr) == (2, True)


@needs_outside_files
def test_a_cafa_submission_by_hand():
    path = OUTSIDE / "samples/predictions/cafa_TEST1_1_9606.txt"
    result = CliRunner().invoke(main, ["calls", "auto", str(path), "--target", "T96060020120"])
    function = pd.read_csv(file(result.stdout), sep="\t").query("aspect == 'molecular_function'").set_index("term")
    assert function.change.to_dict() == {"GO:0008270": "kept", "GO:0003700": "kept", "GO:0003677": "lost"}
    assert function.corrected["GO:0003677"] == pytest.approx(0.495)
    assert "The best fit is the Gene Ontology, release 2022-07-01" in result.stderr

"""The GAF: who its rows are about, what it holds, and GO's checks."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from datetime import date

import pytest

import dagviz
from dagviz.analysis.flags import term_flags
from dagviz.formats.output import gaf_rules
from dagviz.formats.output.gaf import gaf_row, gaf_text
from dagviz.formats.output.gaf_details import OBJECT_TYPES, Submission, product_of
from dagviz.formats.work_file import read_work
from tests.formats.test_review import NASTY
from tests.helpers import ROOT, entries, file, verdict

ANSWERS = Submission("", "9606", "PMID:1", "RCA", assigned_by="MyLab")
TODAY = date(2026, 12, 24)


def rows_of(go, verdicts, given=ANSWERS, today=TODAY):
    return [gaf_row(each, product_of(each.target, [], given), given, go, go, today) for each in verdicts]


def accepted(term="GO:0003677", target="P11111", **fields):
    return verdict(term, target=target, **fields)


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("sp|P04637|P53_HUMAN", "UniProtKB P04637 P53_HUMAN 9606"),
        (
            "tr|A0A0B4JCV4|X_THETN Some kinase OS=Some bug OX=273068 GN=abcD",
            "UniProtKB A0A0B4JCV4 abcD Some kinase 273068",
        ),
        ("P04637-2", "UniProtKB P04637 P04637 1 UniProtKB:P04637-2"),
        ("UniProtKB:P04637", "UniProtKB P04637 P04637 1"),
        ("MGI:98834", "MGI MGI:98834 MGI:98834 1"),
        ("AAKB1_RAT", "AAKB1_RAT AAKB1_RAT 10116"),
        ("TP53", "TP53 TP53 1"),
    ],
)
def test_what_a_targets_name_says(target, expected):
    product = product_of(target, [], Submission(taxon="NCBITaxon:1"))
    assert " ".join(filter(None, product._replace(object_type=""))) == expected


def test_the_users_own_entry_comes_first_and_only_for_that_target():
    given = ANSWERS.answered("id", "P04637", "TP53").answered("taxon", "10090", "sp|P04637|P53_HUMAN")
    assert product_of("TP53", [], given)[:5] == ("UniProtKB", "P04637", "TP53", "", "9606")
    assert product_of("sp|P04637|P53_HUMAN", [], given).taxon == "10090"
    assert product_of("TP53", [], given.answered("id", "", "TP53")).id == "TP53"
    with pytest.raises(dagviz.DagvizError, match="no such detail"):
        given.answered("exceptions", "x")


def test_a_gaf(new_go):
    given = replace(ANSWERS, with_from="InterPro:IPR1", component_relation="is_active_in")
    for name, text in {"evidence": "IDA", "reference": "DOI:10.1/(x)", "relation": "involved_in"}.items():
        given = given.answered(name, text, "P22222-3", "GO:0006915")
    verdicts = [
        accepted(target="sp|P02340|P53_MOUSE", comment=NASTY),
        accepted("GO:0006915", "P22222-3", day=2),
        accepted("GO:0005634"),
        accepted("GO:0005634", call="GO:0005730"),
        accepted("GO:0005667"),
        *map(accepted, ("GO:0007568", "GO:9999999", "GO:0003674")),
        accepted(target="=my protein"),
    ]
    text = gaf_text(rows_of(new_go, verdicts, given), new_go, TODAY).decode()
    header, rows = ([line for line in text.splitlines() if line.startswith("!") == top] for top in (True, False))
    assert header[:3] == ["!gaf-version: 2.2", "!generated-by: MyLab", "!date-generated: 2026-12-24"]
    assert header[4].endswith(" ".join(NASTY.split())) and "\t" not in "".join(header)
    left_out = ["P11111 GO:0007568", "P11111 GO:9999999", "P11111 GO:0003674", "=my protein GO:0003677"]
    assert [line.split(": ")[1] for line in header[5:]] == left_out
    usual = "PMID:1,RCA,InterPro:IPR1"
    assert [row.replace("\t", ",") for row in rows] == [
        f"UniProtKB,P02340,P53_MOUSE,enables,GO:0003677,{usual},F,,,protein,taxon:10090,20261201,MyLab,,",
        "UniProtKB,P22222,P22222,involved_in,GO:0006915,DOI:10.1/(x),IDA,,P,,,protein,taxon:9606,20261202,MyLab,,"
        "UniProtKB:P22222-3",
        f"UniProtKB,P11111,P11111,is_active_in,GO:0005634,{usual},C,,,protein,taxon:9606,20261201,MyLab,,",
        f"UniProtKB,P11111,P11111,part_of,GO:0005667,{usual},C,,,protein,taxon:9606,20261201,MyLab,,",
    ]
    known = dagviz.read_annotations(file(text), new_go)
    assert (known.targets, [x for x in known.findings if x.severity == "warning"]) == (
        ("P02340", "P22222", "P11111"),
        [],
    )
    assert ("P02340", "GO:0003677") in entries(known) and "GO:0005515" not in known.to_frame()


def test_a_gaf_of_one_row_and_many_comments_reads_back(new_go):
    verdicts = [accepted(call=str(k), comment=f"a, b, GO:0005515, {k}; c") for k in range(20)]
    known = dagviz.read_annotations(file(gaf_text(rows_of(new_go, verdicts), new_go, TODAY)), new_go)
    assert (known.reading["form"], known.targets, "GO:0005515" in known.to_frame()) == ("GAF", ("P11111",), False)


@pytest.mark.parametrize(
    ("answers", "about", "cause"),
    [
        ({"database": "UniProt"}, {}, "such as UniProtKB"),
        ({"database": "UniProtKB"}, {"target": "TP53"}, "TP53 is not a UniProtKB accession"),
        ({}, {"target": "SYD_THETN"}, "Enter the UniProtKB accession of SYD_THETN"),
        ({"taxon": "human"}, {}, "number for the species"),
        ({"reference": ""}, {}, "Enter a reference"),
        ({"reference": "12345"}, {}, "“12345” is not a reference"),
        ({"reference": "PMID: 1"}, {}, "with no spaces"),
        ({"reference": "PMID:1|PMID:2"}, {}, "rule 55"),
        ({"evidence": "ND"}, {}, "Choose an evidence code"),
        ({"evidence": "IKR"}, {}, "rule 42"),
        ({"evidence": "IBA", "with_from": "PANTHER:PTN1"}, {}, "rules 26"),
        ({"evidence": "HEP"}, {}, "rule 6"),
        ({"evidence": "IEA"}, {}, "asks IEA for"),
        ({"evidence": "ISS", "with_from": "UniProtKB:P11111"}, {}, "rule 50"),
        ({"evidence": "IDA", "with_from": "UniProtKB:P1"}, {}, "allows no"),
        ({"evidence": "IC", "with_from": "UniProtKB:P1"}, {}, "the GO id"),
        ({"evidence": "IC", "with_from": "GO:0003677"}, {}, "from itself"),
        ({"assigned_by": "me\tyou"}, {}, "your group’s name"),
        ({"object_type": "transcript"}, {}, "no longer has the type"),
        ({"object_type": "protein_complex"}, {"term": "GO:0005667"}, "rule 39"),
    ],
)
def test_a_row_that_go_would_refuse_is_left_out_with_its_cause(new_go, answers, about, cause):
    (row,) = rows_of(new_go, [accepted(**about)], replace(ANSWERS, **answers))
    assert (row.is_written, len(row.problems), cause in row.cause) == (False, 1, True)


def test_answers_that_release_02_allowed_still_open():
    work = json.loads((ROOT / "tests/stored/0.2.work.json").read_text(encoding="utf-8"))
    work["gaf"] |= {"evidence": "IKR", "reference": "PMID:1|PMID:2", "object_type": "transcript"}
    submission = read_work(file(json.dumps(work))).submission
    assert (submission.evidence, submission.object_type) == ("IKR", "transcript")


ONTOBIO = ROOT / "build/ontobio"


@pytest.mark.slow
@pytest.mark.skipif(not (ONTOBIO.is_dir() or os.environ.get("CI")), reason="`make test-slow` installs ontobio")
def test_ontobio_finds_fault_only_where_we_do(new_go, tmp_path):
    terms = [f"GO:{k:07}" for k in (3677, 16301, 42803, 5515, 43167, 6915, 1934, 5634, 5667)]
    others = ["", "UniProtKB:P11111", "UniProtKB:P04637|UniProtKB:P02340", "GO:0003677"]
    codes = [*gaf_rules.EVIDENCE_CODES, *gaf_rules.BARRED_CODES]
    answers = [replace(ANSWERS, evidence=code, with_from=other) for code in codes for other in others]
    answers += [replace(ANSWERS, object_type=kind) for kind in OBJECT_TYPES]
    answers += [replace(ANSWERS, **{f"{x}_relation": y}) for x, some in gaf_rules.RELATIONS.items() for y in some]
    answers += [replace(ANSWERS, reference=x) for x in ("PMID:1|PMID:2", "PMID:1|SGD_REF:S1", "DOI:10.1/a(b)", "x:y/z")]
    answers += [replace(ANSWERS, database="UniProtKB")]
    today = date.today()
    verdicts = [accepted(term, time=today.isoformat()) for term in terms]
    verdicts += [accepted(target=x, time=today.isoformat()) for x in ("TP53", "sp|P04637-2|P53_HUMAN")]
    rows = [row for given in answers for row in rows_of(new_go, verdicts, given, today) if row.is_written]
    lines = {gaf_text([row], new_go, today).decode().splitlines()[-1]: row for row in rows}
    planted = next(iter(lines)).replace("RCA", "IKR")  # to show that the rules are run at all
    (tmp_path / "all.gaf").write_text("\n".join(["!gaf-version: 2.2", *lines, planted, ""]))

    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (ONTOBIO, ROOT))), "HOME": str(tmp_path)}
    command = [sys.executable, "-m", "tests.formats.run_ontobio", tmp_path / "all.gaf"]
    report = json.loads(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)
    assert report["kept"] == len(lines) > 400
    assert [(rule, line.rstrip("\n")) for level, rule, line in report["messages"] if level == "ERROR"] == [
        (42, planted)
    ]
    warned = {(rule, line.rstrip("\n")) for level, rule, line in report["messages"] if level == "WARNING"}
    assert {rule for rule, _ in warned} == {5, 7, 8, 46, 65}
    assert [x for _, x in warned if not (lines[x].problems or term_flags(lines[x].claim.term, new_go))] == []

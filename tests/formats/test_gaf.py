"""The GAF: who its rows are about, what it holds, and GO's checks."""

import json
import os
import subprocess
import sys
import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from html.parser import HTMLParser
from zoneinfo import ZoneInfo

import pytest

import dagviz
from dagviz.analysis.flags import term_flags
from dagviz.drawing.calls.gaf_form import gaf_form
from dagviz.formats.output import gaf_rules
from dagviz.formats.output.gaf import gaf_row, gaf_text
from dagviz.formats.output.gaf_details import OBJECT_TYPES, Submission, product_of
from dagviz.formats.work_file import read_work
from dagviz.model.annotations import Statement
from dagviz.server.exports import time_zone
from tests.formats.test_review import NASTY
from tests.helpers import ROOT, entries, file, verdict

ANSWERS = Submission("", "9606", "PMID:1", "RCA", assigned_by="MyLab")
NOW = datetime(2026, 12, 24, 12, tzinfo=UTC)
COMPLEX = "protein-containing complex"


def rows_of(go, verdicts, given=ANSWERS):
    return [gaf_row(each, product_of(each.target, [], given), given, go, go) for each in verdicts]


def row_of(go, answers, **about):
    return rows_of(go, [accepted(**about)], replace(ANSWERS, **answers))[0]


def cells_of(row, go, now=NOW):
    return gaf_text([row], go, now).decode().splitlines()[-1].split("\t")


def outcome(row):
    return "left out" if not row.is_written else "warned" if row.problems else "fine"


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
    text = gaf_text(rows_of(new_go, verdicts, given), new_go, NOW).decode()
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
    known = dagviz.read_annotations(file(gaf_text(rows_of(new_go, verdicts), new_go, NOW)), new_go)
    assert (known.reading["form"], known.targets, "GO:0005515" in known.to_frame()) == ("GAF", ("P11111",), False)


@pytest.mark.parametrize(
    ("answers", "about", "cause"),
    [
        ({"database": "my lab"}, {}, "such as UniProtKB"),
        ({"database": "UniProtKB"}, {"target": "TP53"}, "TP53 is not a UniProtKB accession"),
        ({}, {"target": "SYD_THETN"}, "Enter the UniProtKB accession of SYD_THETN"),
        ({"taxon": "human"}, {}, "number for the species"),
        ({"reference": ""}, {}, "Enter a reference"),
        ({"reference": "12345"}, {}, "“12345” is not a reference"),
        ({"reference": "PMID: 1"}, {}, "with no spaces"),
        ({"reference": "DOI:abc"}, {}, "is not a reference"),
        *(
            ({"reference": x}, {}, "rule 33")
            for x in ("bioRxiv:2020.01.01.1", "arXiv:2101.00001", "PMC:PMC1", "FB:FBrf1")
        ),
        *(({"reference": f"PMID:1|GO_REF:{x:07}"}, {}, "rule 30") for x in (1, 7, 23, 112)),
        ({"evidence": ""}, {}, "Choose an evidence code"),
        *(({"evidence": x}, {}, f"cannot write the evidence code {x}") for x in ("ND", "IKR", "IBA")),
        ({"evidence": "HEP"}, {}, "rule 6"),
        ({"evidence": "HGI"}, {}, "With HGI, GO requires"),
        ({"evidence": "HDA", "with_from": "UniProtKB:P1"}, {}, "must be empty"),
        ({"evidence": "IC", "with_from": "GO:0007568"}, {}, "rule 20"),
        ({"evidence": "IC", "with_from": "UniProtKB:P1"}, {}, "the GO id"),
        ({"evidence": "IC", "with_from": "GO:0003677"}, {}, "from itself"),
        ({"assigned_by": "me\tyou"}, {}, "your group’s name"),
        ({"object_type": "transcript"}, {}, "has no type"),
        ({"object_type": COMPLEX}, {"term": "GO:0005667"}, "rule 39"),
        ({}, {"term": "GO:0005667", "target": "ComplexPortal:CPX-2158"}, "rule 39"),
    ],
)
def test_a_row_that_go_would_refuse_is_left_out_with_its_cause(new_go, answers, about, cause):
    row = row_of(new_go, answers, **about)
    assert (row.is_written, len(row.problems), cause in row.cause) == (False, 1, True)


@pytest.mark.parametrize(
    ("answers", "term", "words"),
    [
        ({"evidence": "IPI", "with_from": "UniProtKB:P04637"}, "GO:0016301", "rule 7"),
        ({"evidence": "IPI", "with_from": "UniProtKB:P04637"}, "GO:0042803", "rule 46"),
        ({"evidence": "ISS", "with_from": "UniProtKB:P11111"}, "GO:0003677", "rule 50"),
        ({"reference": "PMID:1|PMID:2"}, "GO:0003677", "rule 55"),
        ({"reference": "DOI:10.1101/1"}, "GO:0003677", "expects a PMID"),
        ({"evidence": "IPI", "object_type": COMPLEX}, "GO:0003677", "recommends"),
    ],
)
def test_a_row_that_go_only_reports_is_written_with_a_warning(new_go, answers, term, words):
    row = row_of(new_go, answers, term=term)
    assert (outcome(row), [words in each.text for each in row.problems]) == ("warned", [True])


@pytest.mark.parametrize(
    ("answers", "about"),
    [
        ({"evidence": "IEA", "with_from": "InterPro:IPR1", "reference": "GO_REF:0000002"}, {"time": "2001-01-01T00Z"}),
        ({"evidence": "ISS", "with_from": "UniProtKB:P04637", "reference": "GO_REF:0000024"}, {}),
        ({"reference": "PMID:2676709|SGD_REF:S000047763"}, {}),
        ({"evidence": "IDA"}, {"term": "GO:0042803"}),
    ],
)
def test_a_row_that_go_accepts_has_no_problem(new_go, answers, about):
    assert row_of(new_go, answers, **about).problems == []


# From with_presence and with_structure in GO's eco-usage-constraints.yaml.
@pytest.mark.parametrize(
    ("codes", "with_none", "with_one", "with_a_comma"),
    [
        ("IC IPI IGI HGI", "left out", "fine", "fine"),
        ("IEA ISS ISO ISA", "left out", "fine", "left out"),
        ("IGC", "warned", "fine", "fine"),
        ("ISM", "warned", "fine", "left out"),
        ("IMP HMP", "fine", "fine", "fine"),
        ("RCA", "fine", "fine", "left out"),
        ("EXP IDA IEP TAS NAS HTP HDA HEP", "fine", "left out", "left out"),
    ],
)
def test_what_each_evidence_code_allows_under_with_from(new_go, codes, with_none, with_one, with_a_comma):
    for code in codes.split():
        ids = ("GO:0003677", "GO:0005634") if code == "IC" else ("UniProtKB:P04637", "UniProtKB:P02340")
        answers = [{"evidence": code, "with_from": ",".join(ids[:count])} for count in range(3)]
        outcomes = [outcome(row_of(new_go, each, term="GO:0006915")) for each in answers]
        assert outcomes == [with_none, with_one, with_a_comma], code


def test_what_can_be_put_right_is_put_right(new_go):
    given = replace(ANSWERS, database="UniProt", reference="pmid:1|doi:10.1/a", object_type="ncRNA")
    given = given.answered("relation", "located_in", "P11111-2", "GO:0005667")
    (row,) = rows_of(new_go, [accepted("GO:0005667", "P11111-2")], given)
    cells = [cells_of(row, new_go)[column - 1] for column in (1, 4, 6, 12)]
    assert (cells, row.problems) == (["UniProtKB", "part_of", "PMID:1|DOI:10.1/a", "protein"], [])
    assert '<option value="">part_of</option></select>' in gaf_form([row], given, (), new_go)  # and no other choice


def test_a_problem_of_the_projects_answers_is_shown_once(new_go):
    given = replace(ANSWERS, reference="go_ref:0000001")
    rows = rows_of(new_go, [accepted(), accepted("GO:0005634")], given)
    assert gaf_form(rows, given, (), new_go).count("GO no longer accepts GO_REF:0000001") == 1


def test_the_form_keeps_text_as_text(new_go):
    nasty = '"><img>'
    given = replace(ANSWERS, reference=nasty, evidence=nasty)
    form = gaf_form(rows_of(new_go, [accepted(target=nasty, name=nasty)], given), given, (), new_go)
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes).get("value")))
    parser.feed(form)
    assert (("input", nasty) in tags, ("img", None) in tags) == (True, False)


@pytest.mark.parametrize(
    ("held", "written"),
    [("protein_complex", COMPLEX), (COMPLEX, COMPLEX), ("gene_product", "protein"), ("lnc_RNA", "lncRNA")],
)
def test_the_type_in_saved_answers_or_in_annotations(new_go, held, written):
    saved = Submission.parse(vars(ANSWERS) | {"object_type": held})
    statement = Statement(*[""] * len(Statement._fields))._replace(database="SGD", id="S1", object_type=held)
    for product in (product_of("SGD:S1", [], saved), product_of("S1", [statement], ANSWERS)):
        assert cells_of(gaf_row(accepted(), product, ANSWERS, new_go, new_go), new_go)[11] == written


@pytest.mark.parametrize(
    ("zone", "moment", "day"),
    [
        ("America/Los_Angeles", "2026-12-02T03:00Z", "20261201"),
        ("Pacific/Auckland", "2026-12-01T20:00Z", "20261202"),
        ("Europe/London", "2026-07-01T23:30Z", "20260702"),  # in summer time, though the file is made in winter
        ("America/Los_Angeles", "0001-01-01T00:00Z", "00010101"),
    ],
)
def test_a_row_is_dated_by_the_curators_own_day(new_go, zone, moment, day):
    assert cells_of(row_of(new_go, {}, time=moment), new_go, NOW.astimezone(ZoneInfo(zone)))[13] == day


def test_the_header_is_dated_by_the_curators_own_day(new_go):
    text = gaf_text([row_of(new_go, {})], new_go, NOW.astimezone(ZoneInfo("Pacific/Auckland")))
    assert b"!date-generated: 2026-12-25\n" in text


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="Windows cannot change a process's time zone")
def test_without_a_zone_the_day_is_the_machines(new_go):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "WEST+11")
        time.tzset()
        day = cells_of(row_of(new_go, {}, time="2026-12-02T10:00Z"), new_go, datetime.now())[13]
    time.tzset()
    assert day == "20261201"


@pytest.mark.parametrize(
    ("name", "offset", "hours"),
    [("Asia/Tokyo", 0, 9), ("Etc/Unknown", 480, -8), ("Asia", -60, 1), ("../x", -60, 1), (None, None, 0)],
)
def test_the_browsers_time_zone(name, offset, hours):
    assert NOW.astimezone(time_zone(name, offset)).utcoffset() == timedelta(hours=hours)


def test_saved_answers_that_no_gaf_can_hold_still_open():
    work = json.loads((ROOT / "tests/stored/0.2.work.json").read_text(encoding="utf-8"))
    work["gaf"] |= {"evidence": "IKR", "reference": "PMID:1|PMID:2", "object_type": "transcript"}
    submission = read_work(file(json.dumps(work)))[-1].submission
    assert (submission.evidence, submission.object_type) == ("IKR", "transcript")


ONTOBIO = ROOT / "build/ontobio"


@pytest.mark.slow
@pytest.mark.skipif(not (ONTOBIO.is_dir() or os.environ.get("CI")), reason="`make test-slow` installs ontobio")
def test_ontobio_finds_fault_only_where_we_do(new_go, tmp_path):
    terms = [f"GO:{k:07}" for k in (3677, 16301, 42803, 5515, 43167, 6915, 1934, 5634, 5667)]
    others = ["", "UniProtKB:P11111", "UniProtKB:P04637|UniProtKB:P02340", "GO:0003677"]
    codes = [*gaf_rules.EVIDENCE_CODES, "IBA", "IKR", "ND"]
    answers = [replace(ANSWERS, evidence=code, with_from=other) for code in codes for other in others]
    answers += [replace(ANSWERS, object_type=kind) for kind in OBJECT_TYPES]
    answers += [replace(ANSWERS, **{f"{x}_relation": y}) for x, some in gaf_rules.RELATIONS.items() for y in some]
    answers += [replace(ANSWERS, reference=x) for x in ("PMID:1|PMID:2", "PMID:1|SGD_REF:S1", "DOI:10.1/a(b)", "x:y/z")]
    answers += [replace(ANSWERS, database="UniProtKB")]
    today = datetime.now(UTC)  # ontobio still drops an old IEA, by a rule that GO has deprecated
    verdicts = [accepted(term, time=today.isoformat()) for term in terms]
    verdicts += [accepted(target=x, time=today.isoformat()) for x in ("TP53", "sp|P04637-2|P53_HUMAN")]
    rows = [row for given in answers for row in rows_of(new_go, verdicts, given) if row.is_written]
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
    assert {rule for rule, _ in warned} == {1, 5, 7, 8, 46, 50, 55, 65}
    # ontobio 2.9.12 lacks the specification's name for a complex, and wants a With/From even of codes that allow none.
    outdated = {(1, x) for x, row in lines.items() if row.product.object_type == COMPLEX}
    outdated |= {(46, x) for x, row in lines.items() if gaf_rules.WITH_FROM[row.claim.evidence] == "disallowed"}
    assert [x for _, x in warned - outdated if not (lines[x].problems or term_flags(lines[x].claim.term, new_go))] == []

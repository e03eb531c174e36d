"""Verdicts: the work file and the table."""

import json

import pandas as pd
import pytest

import dagviz
from dagviz.formats.facts import DETAIL, Fact
from dagviz.formats.output.gaf_details import Submission
from dagviz.formats.output.writing import verdicts_text
from dagviz.formats.work_file import Slot, StoredFile, Work, read_work, work_text
from tests.helpers import entries, file, verdict

NASTY = '=1+1\t"so", he said\nUniProtKB\tX\tX\tenables\tGO:0005515 NOT <b>é</b>'
ANSWERS = Submission("UniProtKB", "9606", "PMID:1", "ISM", assigned_by="MyLab")


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda work: work.update(version=4), "of version 4"),
        (lambda work: work.update(version="2"), "must be a number"),
        (lambda work: work.pop("format"), "not a dagviz work file"),
        (lambda work: work.update(gaf={"taxon": 9606}), "damaged"),
        (lambda work: work["gaf"].update(exceptions={"P1": {"": {"taxon": 9606}}}), "set of texts"),
        (lambda work: work["verdicts"][1].pop("time"), "verdict 2: it has no 'time'"),
        (lambda work: work["verdicts"][1].update(time="yesterday"), "'yesterday'"),
        (lambda work: work["verdicts"][1].update(verdict="yes"), "'yes' is not one of"),
        (lambda work: work["verdicts"][1].update(score="high"), "score"),
        (lambda work: work["verdicts"][1].update(call="a"), "two verdicts on P1 a"),
        (lambda work: work.update(times={}), "under 'times'"),
        (lambda work: work["times"][0].update(kind="other"), "under 'times'"),
        (lambda work: work["times"][0].update(time="9999-12-31T23:59:59.999Z"), "under 'times'"),
        (lambda work: work.pop("project"), "under 'project'"),
        (lambda work: work["project"].update(example="other"), "no example 'other'"),
        (lambda work: work["project"].update(contents=["not base64"]), "under 'project'"),
        (lambda work: work["project"].update(contents=["cCBhIDE="]), "does not match its digest"),
        (lambda work: work["project"].update(edits=[{"target": "p"}]), "an edit must have"),
        (lambda work: work["project"]["slots"]["scores"]["files"][0].update(digest="../x"), "SHA-256"),
        (lambda work: work["project"]["slots"]["scores"]["options"].update(bundled="/etc/passwd"), "'bundled'"),
        (lambda work: work["project"]["slots"]["scores"]["options"].update(path="x"), "'path' is not an option"),
    ],
)
def test_a_damaged_work_file_is_refused(damage, cause):
    slots = {"scores": Slot((StoredFile("flat.tsv", "0" * 64, 1),))}
    times = {Fact(DETAIL, "taxon"): verdict().time}
    work = json.loads(b"".join(work_text(Work([verdict("a"), verdict("b")], ANSWERS, times, slots=slots))))
    damage(work)
    with pytest.raises(dagviz.DagvizError, match=cause):
        read_work(file(json.dumps(work)))


def test_the_table_keeps_comments_as_text_and_reads_back_only_what_is_accepted(go):
    verdicts = [
        verdict("GO:0005488", call="GO:0003677", comment=NASTY),
        verdict("GO:0003824", "rejected"),
        verdict("GO:0005634", "unsure", score=None),
        verdict("GO:0005739", "undecided"),
    ]
    table = pd.read_csv(file(verdicts_text(verdicts)), sep="\t")
    assert (table.verdict.tolist(), table.comment[0]) == (["accepted", "rejected", "unsure"], f"'{NASTY}")
    known = dagviz.read_annotations(file(verdicts_text(verdicts)), go)
    assert set(entries(known)) == {("P1", "GO:0005488"), ("P1", "GO:0003674")}

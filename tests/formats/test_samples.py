"""The bundled examples, and real files from other projects."""

import csv

import pytest
from pytest import approx

import dagviz
from dagviz.formats.bundled import EXAMPLES, bundled_path
from dagviz.view.dataset import example
from tests.helpers import OUTSIDE, codes, edges, needs_outside_files

SAMPLES = OUTSIDE / "samples"


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_load_without_warnings_and_have_violations(name):
    dataset = example(name)
    findings = [*dataset.ontology.findings, *dataset.flat.findings, *(dataset.truth.findings if dataset.truth else ())]
    assert [str(finding) for finding in findings if finding.severity == "warning"] == []
    first = dataset.flat.take([dataset.flat.row(dataset.first_target or dataset.flat.targets[0])])
    assert dagviz.violations(dataset.ontology, first).gap.max() > 0.3


def test_the_examples_stay_small():
    assert sum(path.stat().st_size for path in bundled_path("").iterdir() if path.is_file()) <= 8_500_000


def test_the_three_methods_differ_on_the_small_example(small, small_scores):
    # enzyme 0.3 lies over kinase 0.9. Bottom-up, it rises to 0.6; the two then pool at 0.75.
    results = [dagviz.correct(small, small_scores, method).to_frame() for method in ("htd", "tpr", "iso-tpr")]
    assert [result["EX:06"].item() for result in results] == approx([0.3, 0.6, 0.75])


@needs_outside_files
def test_prediction_samples(go):
    rows = list(csv.DictReader((SAMPLES / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert {row["file"] for row in rows} == {path.name for path in (SAMPLES / "predictions").iterdir()}
    for row in rows:
        ontology = go if row["ontology"] == "go" else dagviz.read_ontology(SAMPLES / "ontologies" / row["ontology"])
        path = SAMPLES / "predictions" / row["file"]
        if row["flat"].startswith("refused"):
            with pytest.raises(dagviz.DagvizError, match="holds no terms"):
                dagviz.read_scores(path, ontology)
        else:
            assert dagviz.read_scores(path, ontology).to_frame().at[row["target"], row["term"]] == approx(
                float(row["flat"])
            )


@needs_outside_files
def test_ontology_and_annotation_samples(go):
    read = {path.name: dagviz.read_ontology(path) for path in (SAMPLES / "ontologies").iterdir()}
    assert edges(read["oak_go-nucleus.json"]) == edges(read["oak_go-nucleus.obo"])
    assert (
        sum(finding.count for finding in read["goslim_generic_new.obo"].findings if finding.code == "added-root") >= 95
    )
    assert "undefined" in codes(read["oak_dangling-node-test.obo"])
    for path in (SAMPLES / "annotations").iterdir():
        ontology = read["hp_complete.obo.gz"] if "phenotype" in path.name else go
        assert set(dagviz.read_annotations(path, ontology).values) == {1}

"""The forms `cafa` and `submission`, as CAFA's evaluator reads them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cafaeval.evaluation import cafa_eval

import dagviz
from dagviz.formats.output.writing import corrected_text
from dagviz.methods.folds import result_terms
from dagviz.model.dataframes import as_scores
from tests.helpers import dag, file, write_for_cafaeval


def written(scores, form):
    return b"".join(corrected_text(scores.ontology, [(scores, scores)], form, result_terms(scores)))


def test_rows_are_best_first_with_parents_first_on_ties():
    ontology = dag("r z a", "r m n", "r tiny")
    frame = pd.DataFrame({"r": 1, "z": 0.12351, "a": 0.12351, "m": [0.9996, 0], "n": 0, "tiny": 1.2345e-7}, ["q", "p"])
    scores = as_scores(ontology, frame)
    rows = [line.split("\t") for line in written(scores, "cafa").decode().splitlines()]
    assert " ".join(f"{target}:{term}" for target, term, _ in rows) == (
        "q:r q:m q:z q:a q:tiny q:n p:r p:z p:a p:tiny p:m p:n"
    )
    assert written(scores.take([0]), "submission").decode().split() == [
        *("q", "r", "1", "q", "m", "1", "q", "z", "0.124", "q", "a", "0.124", "q", "tiny", "0.000000123")
    ]


def test_a_submission_keeps_1500_terms_with_all_their_ancestors(go, human):
    submitted = dagviz.read_scores(file(written(dagviz.correct(go, human.take(range(3))), "submission")), go)
    assert np.diff(submitted.start).tolist() == [1500] * 3
    assert dagviz.violations(go, submitted, missing="zero").empty


@pytest.mark.parametrize("form", ["cafa", "submission"])
def test_cafaeval_keeps_the_best_rows(go, function, human_truth, tmp_path, form):
    fixed = dagviz.correct(go, function.take(range(40)))
    fixed = replace(fixed, values=fixed.values * 0.99)
    files = write_for_cafaeval(tmp_path, fixed, human_truth)
    (tmp_path / "predictions/ours.tsv").write_bytes(written(fixed, form))
    entries = fixed.to_frame().stack().dropna()
    entries.to_csv(tmp_path / "predictions/unsorted.tsv", sep="\t", header=False)
    best = entries.sort_values(ascending=False, kind="stable").groupby("target").head(60)
    best.to_csv(tmp_path / "predictions/best.tsv", sep="\t", header=False)
    fmax = cafa_eval(*files, no_orphans=True, max_terms=60, n_cpu=1)[0].f.groupby("filename").max()
    assert fmax["ours.tsv"] == pytest.approx(fmax["best.tsv"], abs=0.002)
    assert fmax["unsorted.tsv"] < fmax["best.tsv"] - 0.05

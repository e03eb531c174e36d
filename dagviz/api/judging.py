"""Judging scores against known annotations."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from dagviz.analysis.evaluation import evaluation_table, lacking_ancestors
from dagviz.analysis.resampling import RESAMPLES
from dagviz.analysis.shares import BREAKDOWNS
from dagviz.analysis.study import MAX, USUAL, Progress
from dagviz.analysis.tuning import tuning_table
from dagviz.api.arguments import Methods, OneMethod, Table
from dagviz.api.studies import Weights, compared, study_of, tuned
from dagviz.methods import thresholds
from dagviz.methods.folds import FOLDS
from dagviz.methods.labels import propagated
from dagviz.model.dataframes import as_scores
from dagviz.model.errors import DagvizError, quoted, warn
from dagviz.model.ontology import Ontology


def fit_thresholds(ontology: Ontology, scores: Table, truth: Table, rule: str = "fmax") -> pd.Series[float]:
    """Fit a threshold for each scored term on training data, for `correct(threshold=...)`.

    "fmax" maximises the term's F-score under `score > t`. "percentile:K" takes the K-th percentile
    of its positives' scores. A term with no positive example gets 0.5, with a warning.
    """
    fitted = thresholds.fit(as_scores(ontology, scores), propagated(as_scores(ontology, truth)), rule)
    warn(fitted.findings)
    terms = np.flatnonzero(~np.isnan(fitted.values))
    return pd.Series(fitted.values[terms], pd.Index(ontology.ids, name="term")[terms], name="threshold")


def evaluate(
    ontology: Ontology, scores: Table, truth: Table, *, targets: str = "annotated", ia: Weights = None
) -> pd.DataFrame:
    """Judge scores, as given, against known annotations: a row per DAG, indexed by GO aspect or "all".

    The columns are CAFA's target-centric `fmax` with its `threshold`, `precision`, `recall` and
    `coverage`; `smin`; the term-centric means `auprc` and `auroc`; and the numbers of `targets`
    and `terms` that went into them. Roots are left out.

    CAFA first gives each term the highest score at or below it. For its figures, judge `correct(…, "max")`.

    As in CAFA, a target counts in each aspect where it has an annotation below the root, even
    if it has no scores. `targets="scored"` counts only those that are among the scores.

    `ia` gives each term's information accretion, for `smin` and for a last column, the weighted `wfmax`:
    a file as CAFA supplies it, a mapping, or "counted" to count it in `truth`, as `smin` does by default.
    """
    study = study_of(ontology, as_scores(ontology, scores), truth, targets=targets, ia=ia)
    warn(lacking_ancestors(study.flat))
    return evaluation_table(study.flat, study.truth, targets, study.information)


def compare(
    ontology: Ontology,
    flat: Table | Mapping[str, Table],
    truth: Table,
    methods: Methods = USUAL,
    *,
    baseline: str = MAX,
    aspect: str | None = None,
    targets: str | None = None,
    ia: Weights = None,
    missing: str = "fill",
    thresholds: Mapping[str, float] | pd.Series[float] | None = None,
    seed: int = 0,
    resamples: int = RESAMPLES,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Correct `flat` by each method and judge it: `aspect`, `scores`, `measure`, `value`, `gain`, `low`, `high`.

    `scores` names each method as given, and always "flat", "max" and "frequency", which scores a term by its share
    of the targets in other folds. `gain` is the value less the baseline's, so for `smin` less is better. `low` and
    `high` bound its middle 95% over seeded resamples of the targets, the same for both sides.

    A method may carry parameters, as in "tpr,weight=0.7". With "threshold=fmax" or "percentile:K" they are fitted
    out of fold, and "threshold=given" takes `thresholds`. `targets` and `ia` are as in `evaluate`.

    `methods` may be a mapping from names of your choice to such text, to a finished result as `Scores` or a DataFrame,
    or to a function `rule(ontology, flat)`. The function gets a DataFrame of targets × terms with the unscored
    ancestors filled in, and returns one of the same shape. It is called on a batch of targets at a time. With a result
    or a function there is one more measure, the number of `violations` that each row leaves.

    `flat` may map names to several predictors. Their rows are then named as in "name: tpr", the baseline is the
    first one's unless it is named so too, and by default only the targets that all have count.
    `progress` is called with the share that is done.
    """
    study = study_of(ontology, flat, truth, targets, ia, missing, thresholds, seed, resamples)
    results, name = compared(study, methods, baseline, aspect, progress)
    warn(dict.fromkeys(finding for each in results for finding in each.findings))
    return pd.concat([each.table(name) for each in results], ignore_index=True)


def gains(
    ontology: Ontology,
    flat: Table,
    truth: Table,
    method: OneMethod = "tpr",
    *,
    baseline: OneMethod = MAX,
    by: str = "term",
    aspect: str | None = None,
    targets: str | None = None,
    missing: str = "fill",
    thresholds: Mapping[str, float] | pd.Series[float] | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Break a method's gain in Fmax over a baseline down `by` "term", "level", "frequency" or "target".

    Within each `aspect`, the column `gain` adds up to the gain that `compare` gives. It is the sum of `found`, which
    comes from calling more of the known terms, and `avoided`, which comes from calling fewer of the others. Each side
    is taken at the threshold of its own Fmax. A term's `frequency` is the share of the targets that have it.
    By target, `f_score` and `baseline_f_score` are that target's own.

    `method` and `baseline` may each be text, a function or a finished result. The rest is as in `compare`.
    """
    if by not in BREAKDOWNS:
        raise DagvizError(f"by must be one of {quoted(list(BREAKDOWNS))}, not {by!r}.")
    study = study_of(ontology, as_scores(ontology, flat), truth, targets, None, missing, thresholds, seed, 100)
    results, _ = compared(study, {"method": method, "baseline": baseline}, MAX, aspect, None)
    warn(dict.fromkeys(finding for each in results for finding in each.findings))
    tables = {
        each.aspect: BREAKDOWNS[by](each.rows["method"].shares, each.rows["baseline"].shares, each.benchmark)
        for each in results
    }
    return pd.concat(tables, names=["aspect"]).reset_index("aspect").reset_index(drop=True)


def tune(
    ontology: Ontology,
    flat: Table,
    truth: Table,
    method: str = "tpr",
    parameter: str = "weight",
    *,
    baseline: str = MAX,
    aspect: str | None = None,
    missing: str = "fill",
    thresholds: Mapping[str, float] | pd.Series[float] | None = None,
    folds: int = FOLDS,
    seed: int = 0,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Choose a parameter by cross-validation on the scored, annotated targets. There is a row per aspect.

    `parameter` is "weight", "threshold" or "tau", tried from 0 to 1 in tenths; or "fmax" or "percentile:K" for a
    threshold per term. `method` is the answer, chosen on all targets, and can be passed on as a method.
    `fmax` is judged on held-out targets only, under the choices `by_fold`, which were made without them.
    `gain`, `low` and `high` are of that, as in `compare`.
    """
    study = study_of(ontology, as_scores(ontology, flat), truth, "scored", None, missing, thresholds, seed)
    return tuning_table(tuned(study, method, parameter, [baseline], aspect, folds, progress), baseline)

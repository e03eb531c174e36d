"""Judging scores against known annotations."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from dagviz.analysis.comparison import evaluation_table
from dagviz.analysis.evaluation import with_notes
from dagviz.analysis.resampling import RESAMPLES
from dagviz.analysis.shares import BREAKDOWNS
from dagviz.analysis.study import MAX, USUAL, Progress
from dagviz.analysis.tuning import tuning_table
from dagviz.api.arguments import Codes, Methods, OneMethod, Table, name_of, scores_of, truth_for
from dagviz.api.studies import Weights, compared, study_of, tuned
from dagviz.drawing.exports.gains import Figure, table_to_draw
from dagviz.methods import thresholds
from dagviz.methods.evidence import counted
from dagviz.methods.folds import FOLDS
from dagviz.model.errors import DagvizError, quoted, warn
from dagviz.model.evidence import EXPERIMENTAL
from dagviz.model.ontology import Ontology


def fit_thresholds(
    ontology: Ontology, scores: Table, truth: Table, rule: str = "fmax", *, codes: Codes = EXPERIMENTAL
) -> pd.Series[float]:
    """Return a threshold for each scored term, fitted on training data, for `correct(threshold=...)`.

    Parameters
    ----------
    ontology, scores, truth, codes
        As in `evaluate`, for the training targets.
    rule : str
        "fmax" maximises the term's F-score under `score > t`. "percentile:K" takes the K-th percentile of its
        positives' scores.

    Returns
    -------
    Series
        The thresholds by term. A term with no positive example gets 0.5, with a warning.
    """
    flat = scores_of(ontology, scores)
    fitted = thresholds.fit(flat, counted(truth_for(truth, flat), codes, [flat]), rule)
    warn(fitted.findings)
    terms = np.flatnonzero(~np.isnan(fitted.values))
    return pd.Series(fitted.values[terms], pd.Index(ontology.ids, name="term")[terms], name="threshold")


def evaluate(
    ontology: Ontology,
    scores: Table,
    truth: Table,
    *,
    targets: str | None = None,
    ia: Weights = None,
    missing: str = "fill",
    codes: Codes = EXPERIMENTAL,
    cutoff: float | None = None,
) -> pd.DataFrame:
    """Return the accuracy of scores against known annotations. Nothing is corrected, and roots are left out.

    Parameters
    ----------
    ontology : Ontology
        The DAG, as from `read_ontology`.
    scores : Scores or DataFrame
        The scores to judge. A DataFrame has targets as rows, terms as columns, and NaN for no score.
    truth : Scores or DataFrame
        Known annotations, as from `read_annotations`, or 0 and 1 in a DataFrame.
    targets : {"annotated", "scored"}, optional
        With "annotated", a target counts in each aspect where it has an annotation below the root, and is missed if it
        has no scores. With "scored", only those that are among the scores count. The default is "annotated", but if
        most annotated targets have no scores, you must choose.
    ia : path, mapping or "counted", optional
        Each term's information accretion, which weights Smin and adds the weighted Fmax. It is a file as CAFA
        supplies it, or is counted in `truth`, as it is for Smin by default.
    missing : {"fill", "zero"}
        An ancestor without a score takes that of its best scored descendant, or 0.
    codes : "experimental", "all" or list
        Which annotations count, if they have evidence codes. "experimental" leaves out electronic and other inferred
        ones, as CAFA does. A list names codes such as "IDA".
    cutoff : float, optional
        Adds `micro_precision`, `micro_recall` and `micro_f1` of the terms that score at least this, and the same with
        `macro_`, which are means over the terms that some target is known to have.

    Returns
    -------
    DataFrame
        A row for each DAG, indexed by GO aspect or "all". It has `fmax` with its `threshold`, `precision`, `recall`
        and `coverage`; `smin`; the means over terms `auprc` and `auroc`; the numbers of `targets` and `terms`; and
        with `ia`, the weighted `wfmax`. Its `.attrs["notes"]` say which evidence counted, and how many targets had no
        scores.

    Raises
    ------
    DagvizError
        If an option is not valid, or no target has both scores and annotations.

    Examples
    --------
    >>> chain = Ontology.from_edges([("root", "a"), ("a", "b")])
    >>> flat = pd.DataFrame({"root": 1.0, "a": [0.2, 0.3], "b": [0.8, 0.1]}, index=["p", "q"])
    >>> truth = pd.DataFrame({"a": [1, 1], "b": [1, 0]}, index=["p", "q"])
    >>> evaluate(chain, flat, truth).fmax.item()
    1.0
    """
    study = study_of(ontology, scores_of(ontology, scores), truth, targets, ia, missing, codes=codes, cutoff=cutoff)
    return evaluation_table(study)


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
    codes: Codes = EXPERIMENTAL,
    cutoff: float | None = None,
    thresholds: Mapping[str, float] | pd.Series[float] | None = None,
    seed: int = 0,
    resamples: int = RESAMPLES,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Correct the scores by each method, and return its accuracy and its gain over a baseline.

    Parameters
    ----------
    ontology, truth, targets, ia, missing, codes, cutoff
        As in `evaluate`. With several predictors, targets="scored" counts the targets that all of them have.
    flat : Scores, DataFrame or mapping
        The classifier's scores, or several predictors' by name. Their rows are then named as in "name: tpr".
    methods : list or mapping
        Methods such as "tpr,weight=0.7". With "threshold=fmax" or "threshold=percentile:K", thresholds are fitted out
        of fold. A mapping gives names of your choice to such text, to a finished result, or to a function
        `rule(ontology, flat)`. That is called on a batch of targets at a time, with a DataFrame in which unscored
        ancestors are filled in, and returns one of the same shape.
    baseline : str
        The row that gains are measured against. It is the first predictor's, unless it names another.
    aspect : str, optional
        Judge only this DAG, such as "mf".
    thresholds : mapping or Series, optional
        A threshold for each term, for methods that carry "threshold=given".
    seed : int
        Seeds the folds and the resamples.
    resamples : int
        How many resamples of the targets an interval comes from. Both sides get the same ones.
    progress : callable, optional
        It is called with the share of the work that is done.

    Returns
    -------
    DataFrame
        `aspect`, `scores`, `measure`, `value`, `gain`, and the gain's 95% interval from `low` to `high`. `scores` names
        each method, and always "flat", "max" and "frequency", which scores a term by its share of the targets in other
        folds. For `smin`, less is better. With a result or a function, `violations` is one more measure.
        `plot_gains` draws this table.

    Examples
    --------
    >>> chain = Ontology.from_edges([("root", "a"), ("a", "b")])
    >>> flat = pd.DataFrame({"root": 1.0, "a": [0.2, 0.3], "b": [0.8, 0.1]}, index=["p", "q"])
    >>> truth = pd.DataFrame({"a": [1, 1], "b": [1, 0]}, index=["p", "q"])
    >>> table = compare(chain, flat, truth, ["tpr"])
    >>> table.scores.unique().tolist()
    ['flat', 'max', 'tpr', 'frequency']
    >>> plot_gains(table.query("measure == 'fmax'"))
    <Figure: Gains over Max, for 2 targets>
    """
    study = study_of(ontology, flat, truth, targets, ia, missing, thresholds, seed, resamples, codes, cutoff)
    results, name = compared(study, methods, baseline, aspect, progress)
    warn(dict.fromkeys(finding for each in results for finding in each.findings))
    return with_notes(table_to_draw(results, name), {each.aspect: each.notes for each in results})


def plot_gains(table: pd.DataFrame) -> Figure:
    """Draw a comparison: each row's gain over the baseline, with its interval, in a panel for each measure.

    Parameters
    ----------
    table : DataFrame
        What `compare` returned, or some of its rows.

    Returns
    -------
    Figure
        It shows in a notebook, and `.save(path)` writes it as .svg, .png or .pdf.

    Raises
    ------
    DagvizError
        If the table did not come from `compare`, or has no gain to draw.
    """
    return Figure(table)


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
    codes: Codes = EXPERIMENTAL,
    thresholds: Mapping[str, float] | pd.Series[float] | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Return a method's gain in Fmax over a baseline, broken down into its sources.

    Each side is taken at the threshold of its own Fmax. Precision is a share of each target's calls, so a term that
    both sides call alike can still get a tiny gain or loss, where they make different numbers of other calls.

    Parameters
    ----------
    ontology, flat, truth, aspect, targets, missing, codes, thresholds, seed
        As in `compare`, for one predictor.
    method, baseline : str, function, Scores or DataFrame
        Each is a method, a function or a finished result, as in `compare`.
    by : {"term", "level", "frequency", "target"}
        A term's frequency is the share of the targets that have it.

    Returns
    -------
    DataFrame
        Within each `aspect`, `gain` adds up to the gain that `compare` gives. It is the sum of `found`, from calling
        more of the known terms, and `avoided`, from calling fewer of the others. By target, `f_score` and
        `baseline_f_score` are that target's own.
    """
    if not isinstance(by, str) or by not in BREAKDOWNS:
        raise DagvizError(f"by must be one of {quoted(list(BREAKDOWNS))}, not {by!r}.")
    study = study_of(ontology, scores_of(ontology, flat), truth, targets, None, missing, thresholds, seed, 100, codes)
    ours, theirs = f"{name_of(method)} (method)", f"{name_of(baseline)} (baseline)"
    results, _ = compared(study, {ours: method, theirs: baseline}, MAX, aspect, None)
    warn(dict.fromkeys(finding for each in results for finding in each.findings))
    tables = {
        each.aspect: BREAKDOWNS[by](each.rows[ours].shares, each.rows[theirs].shares, each.benchmark)
        for each in results
    }
    table = pd.concat(tables, names=["aspect"]).reset_index("aspect").reset_index(drop=True)
    return with_notes(table, {each.aspect: each.notes for each in results})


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
    codes: Codes = EXPERIMENTAL,
    thresholds: Mapping[str, float] | pd.Series[float] | None = None,
    folds: int = FOLDS,
    seed: int = 0,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Choose a method's parameter by cross-validation on the targets that have both scores and annotations.

    Parameters
    ----------
    ontology, flat, truth, baseline, aspect, missing, codes, thresholds, seed, progress
        As in `compare`, for one predictor.
    method : str
        "tpr" or "iso-tpr", which may carry other parameters.
    parameter : str
        "weight", "threshold" or "tau", which are tried from 0 to 1 in tenths; or "fmax" or "percentile:K", for a
        threshold per term.
    folds : int
        How many folds the targets are split into.

    Returns
    -------
    DataFrame
        A row for each aspect. `method` is the choice on all targets, and can be passed on as a method. `fmax` is
        measured on held-out targets only, under the choices `by_fold`. `gain`, `low` and `high` are as in `compare`.
        If `method` has "threshold=fmax" or "threshold=percentile:K", give `correct` the result of `fit_thresholds`.
    """
    study = study_of(ontology, scores_of(ontology, flat), truth, "scored", None, missing, thresholds, seed, codes=codes)
    return tuning_table(tuned(study, method, parameter, [baseline], aspect, folds, progress), baseline)

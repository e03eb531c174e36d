"""Reading scores and known annotations."""

from functools import partial
from typing import Any

from dagviz.formats.reading import Files, read_listed
from dagviz.formats.releases import read_on_release, read_with_best_fit
from dagviz.methods.labels import propagated
from dagviz.model.errors import warn
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores


def read_scores(
    path: Files,
    ontology: Ontology | None = None,
    *,
    form: str | None = None,
    target_column: str | int | None = None,
    term_column: str | int | None = None,
    score_column: str | int | None = None,
    rescale: str | None = None,
    where: str | None = None,
    duplicates: str | None = None,
    unknown: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Scores:
    """Read a classifier's scores. The file's form is recognised from its content.

    Parameters
    ----------
    path : path, open file or list of them
        Several files must be those of one predictor.
    ontology : Ontology, optional
        The DAG, as from `read_ontology`. Without it, the bundled release of GO or the HPO that fits the scores best is
        chosen, and EC numbers make their own hierarchy. The result has it as `.ontology`.
    form : {"long", "wide", "transposed"}, optional
        It overrides what is recognised.
    target_column, term_column, score_column : str or int, optional
        A heading, a number from 1, or "none". They override what is recognised. With the target column "line", each
        row is a target.
    rescale : {"percent", "max", "minmax", "sigmoid", "distance"}, optional
        How to bring the scores into [0, 1].
    where : str, optional
        Read only the rows that have one value in a column, as in "method=svm", or one CAFA model, as in "MODEL=2".
    duplicates : {"max"}, optional
        Merge several models, runs or files on purpose, and keep the greatest score of each target and term.
    unknown : {"skip"}, optional
        Read the file even if the ontology lacks most of its terms.
    sheet : str or int, optional
        Which sheets of a workbook to read, by name or by number from 1, with commas between.
    encoding : str, optional
        The text's encoding, such as "cp1251".

    Returns
    -------
    Scores
        What was skipped or mapped is in its `.findings`. Whatever is left out is also a `DagvizWarning`.

    Raises
    ------
    DagvizError
        If the file cannot be read, or can be read in several ways. The message names the cause, and the option for
        each reading.
        Also if the ontology is "go", of 2022, and the newer bundled release fits the scores better.

    Examples
    --------
    >>> from io import StringIO
    >>> from dagviz import read_ontology
    >>> ontology = read_ontology(StringIO("parent,child\\nenzyme,kinase\\n"))
    >>> read_scores(StringIO("target,term,score\\np,kinase,0.9\\n"), ontology)
    <Scores: 1 target, 1 score>
    >>> read_scores(StringIO("P04637 GO:0003677 0.9\\n")).ontology.release
    '2026-06-15'
    """
    options: dict[str, Any] = {"target_column": target_column, "term_column": term_column, "score_column": score_column}
    options |= {"form": form, "rescale": rescale, "where": where, "duplicates": duplicates, "unknown": unknown}
    read = read_with_best_fit if ontology is None else partial(read_on_release, ontology=ontology)
    flat = read(path, **options, sheet=sheet, encoding=encoding)
    warn(flat.findings)
    return flat


def read_annotations(
    path: Files,
    ontology: Ontology,
    *,
    target_column: str | int | None = None,
    term_column: str | int | None = None,
    score_column: str | int | None = None,
    unknown: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Scores:
    """Read known annotations, and give each annotated term and all its ancestors the score 1.

    Parameters
    ----------
    path : path, open file or list of them
        A table of targets and terms, a matrix of 0 and 1, or a standard such as GAF.
    ontology : Ontology
        The DAG, as from `read_ontology`.
    target_column, term_column, score_column : str or int, optional
        A heading, a number from 1, or "none". They override what is recognised. The score column holds 0 and 1,
        and with "none" every row counts.
    unknown, sheet, encoding : optional
        As for `read_scores`.

    Returns
    -------
    Scores
        What was skipped or mapped is in its `.findings`. Whatever is left out is also a `DagvizWarning`.
        It holds the annotations of every evidence code. The functions that judge scores choose among them by `codes`.

    Raises
    ------
    DagvizError
        If the file cannot be read, or can be read in several ways. The message names the cause, and the option for
        each reading.

    Examples
    --------
    >>> from io import StringIO
    >>> from dagviz import read_ontology
    >>> ontology = read_ontology(StringIO("parent,child\\nenzyme,kinase\\n"))
    >>> read_annotations(StringIO("target,term\\np,kinase\\n"), ontology)
    <Scores: 1 target, 2 scores>
    """
    columns = {"target_column": target_column, "term_column": term_column, "score_column": score_column}
    listed = read_listed(path, ontology, **columns, unknown=unknown, sheet=sheet, encoding=encoding)
    warn(listed.findings)
    return propagated(listed)

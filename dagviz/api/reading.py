"""Reading known annotations, which takes a reader and a pass over the DAG."""

from dagviz.formats import reading
from dagviz.formats.entries.file import Choices
from dagviz.methods.labels import propagated
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores


def read_annotations(
    path: reading.Files,
    ontology: Ontology,
    *,
    target_column: str | int | None = None,
    term_column: str | int | None = None,
    score_column: str | int | None = None,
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

    Returns
    -------
    Scores
        What was skipped, mapped or guessed is in its `.findings`.

    Raises
    ------
    DagvizError
        If the file cannot be read. The message names the cause, and any options with which it could be.

    Examples
    --------
    >>> from io import StringIO
    >>> from dagviz import read_ontology
    >>> ontology = read_ontology(StringIO("parent,child\\nenzyme,kinase\\n"))
    >>> read_annotations(StringIO("target,term\\np,kinase\\n"), ontology)
    <Scores: 1 target, 2 scores>
    """
    return propagated(reading.read_listed(path, ontology, Choices(None, target_column, term_column, score_column)))

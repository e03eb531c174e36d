"""Hierarchical correction of classifier scores on a DAG. These names are the public interface."""

from dagviz.api import animate, correct, evaluate, fit_thresholds, read_annotations, violations
from dagviz.formats.ontologies import read_ontology
from dagviz.formats.scores import read_scores
from dagviz.model.errors import DagvizError, DagvizWarning, Finding
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

__all__ = [
    "DagvizError",
    "DagvizWarning",
    "Finding",
    "Ontology",
    "Scores",
    "animate",
    "correct",
    "evaluate",
    "fit_thresholds",
    "read_annotations",
    "read_ontology",
    "read_scores",
    "violations",
]

"""Hierarchical correction of classifier scores on a DAG. These names are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dagviz.api.checking import check_method
    from dagviz.api.correcting import calls, correct, violations
    from dagviz.api.drawing import animate
    from dagviz.api.judging import compare, evaluate, fit_thresholds, gains, plot_gains, tune
    from dagviz.api.reading import read_annotations, read_scores
    from dagviz.api.viewer import show
    from dagviz.formats.ontologies import read_ontology
    from dagviz.model.errors import DagvizError, DagvizWarning, Finding
    from dagviz.model.ontology import Ontology
    from dagviz.model.scores import Scores

__version__ = "0.4.0"
__all__ = [
    "DagvizError",
    "DagvizWarning",
    "Finding",
    "Ontology",
    "Scores",
    "animate",
    "calls",
    "check_method",
    "compare",
    "correct",
    "evaluate",
    "fit_thresholds",
    "gains",
    "plot_gains",
    "read_annotations",
    "read_ontology",
    "read_scores",
    "show",
    "tune",
    "violations",
]
# The lightest first.
_HOMES = (
    *("model.errors", "model.ontology", "model.scores", "formats.ontologies"),
    *("api.reading", "api.correcting", "api.judging", "api.drawing", "api.checking", "api.viewer"),
)


# Imported on first use, so that a script loads only what it needs, and the command can catch an early Ctrl-C.
def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'dagviz' has no attribute {name!r}")
    homes = (import_module(f"dagviz.{home}") for home in _HOMES)
    globals()[name] = found = next(getattr(home, name) for home in homes if hasattr(home, name))
    return found


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

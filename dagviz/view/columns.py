"""From the columns that a view names to one target's traces."""

from collections.abc import Sequence
from dataclasses import replace

from dagviz.analysis.study import as_yours
from dagviz.methods.column import Column
from dagviz.model.errors import DagvizError, quoted
from dagviz.story.side_by_side import with_distinct_names
from dagviz.story.trace import Case, Trace
from dagviz.view.dataset import Dataset


def check_column(dataset: Dataset, column: Column) -> None:
    if column.result and column.result not in dataset.results:
        raise DagvizError(f"This data has no result called {quoted([column.result])}.")
    if column.predictor and column.predictor not in dataset.predictors:
        raise DagvizError(f"This data has no predictor called {quoted([column.predictor])}.")


def predictor_of(dataset: Dataset, column: Column) -> str:
    """Return the name of the predictor whose flat scores a column starts from.

    For a finished result, that is the first predictor.
    """
    return next(iter(dataset.predictors)) if column.result else column.predictor or dataset.name


def sources_of(dataset: Dataset, columns: Sequence[Column]) -> tuple[str, ...]:
    """Return the names of the predictors and results that these columns draw on."""
    for column in columns:
        check_column(dataset, column)
    return tuple(sorted({name for each in columns for name in (predictor_of(dataset, each), each.result) if name}))


def name_of(dataset: Dataset, column: Column, method: str | None = None) -> str:
    if column.result:
        return as_yours(column.result)
    method = method or (column.variant.name if column.variant else "flat")
    return method if len(dataset.predictors) == 1 else f"{predictor_of(dataset, column)}: {method}"


def traces_of(
    dataset: Dataset, cases: dict[str, Case], columns: Sequence[Column], missing: str, cutoff: float
) -> list[Trace]:
    """Return a trace for each column.

    `cases` holds the target's scores on one graph, by the names of the columns' sources.
    """
    traces = []
    for column in columns:
        case = cases[predictor := predictor_of(dataset, column)]
        if column.variant:
            row = max(0, int(dataset.rows_in(predictor)[dataset.rows()[case.target]]))
            trace = Trace.of(case, dataset.of(predictor).by_target(column.variant, missing).variant_of(row), cutoff)
            traces.append(replace(trace, name=name_of(dataset, column, trace.name)))
        else:
            result = cases[column.result] if column.result else case
            traces.append(Trace.finished(case, result, name_of(dataset, column), missing, cutoff))
    return with_distinct_names(traces)

"""Comparing and tuning on all targets: the memory that it needs, and keeping its results."""

import threading
import weakref
from collections.abc import Callable, Hashable
from typing import TypeVar

from dagviz.analysis.curves import STEPS
from dagviz.analysis.tuning import GRID
from dagviz.methods.engine import batches
from dagviz.server.budget import Budget
from dagviz.server.workspace import Workspace
from dagviz.view.caches import Memo
from dagviz.view.dataset import Dataset

T = TypeVar("T")
# How many sets of curves each kind of work holds at its peak. A set has six numbers per target and threshold.
CURVES = {"comparing": 2, "tuning": len(GRID) + 4, "fitting thresholds": 4, "finding the best cut-off": 2}
_turns = threading.Semaphore(2)  # more at once would finish no sooner, and would need more memory


def memory_needed(dataset: Dataset, aspect: str, kind: str, counting: str = "scored") -> int:
    """Return an upper estimate of the peak memory, in bytes.

    The factors were measured on real files and on degenerate ones.
    """
    benchmark = dataset.benchmarks(counting)[aspect]
    predictors = [*dataset.predictors.values(), *dataset.results.values()]
    targets = len(benchmark.rows)
    # A few scores can have many ancestors, so the corrected scores are counted, a small batch at a time.
    corrected = max(
        sum(
            len(batch.graph) * len(batch.given)
            for chunk in flat.chunks(5_000)
            for batch in batches(chunk.in_dag(benchmark.dag))
        )
        for flat in predictors
    )
    # The row "term frequency" gives every target a score for each common term.
    frequent = int((benchmark.positives >= 0.8 * targets / STEPS).sum()) if kind == "comparing" else 0
    given = sum(len(flat.values) for flat in predictors) + len(benchmark.labels.values)
    per_target = CURVES[kind] * 6 * 8 * STEPS + 40 * frequent
    return (
        targets * per_target + 50 * corrected + 25 * given + _result_size(dataset) + 100 * len(dataset.ontology) + 10**6
    )


def _result_size(dataset: Dataset) -> int:
    """Estimate a result's bytes.

    It has up to seven rows for each predictor, with numbers for each term, target and resample.
    """
    rows = 7 * len(dataset.predictors) + len(dataset.results)
    truth = dataset.truth or dataset.flat.take([])
    return rows * (16 * len(dataset.ontology) + 24 * len(truth.targets) + 100_000) + 12 * len(truth.values)


def result_of(
    workspace: Workspace,
    budget: Budget,
    project: str | None,
    targets: str | None,
    dataset: Dataset,
    key: Hashable,
    aspect: str,
    kind: str,
    work: Callable[[], T],
) -> T:
    """Return what `work` gives, and keep it among this browser's latest results.

    Browsers that ask for the same result share it, and none can push out another's. As with the scores themselves,
    the budget counts only what is made of a `project`'s uploads.
    """
    counting = (targets or "annotated") if kind == "comparing" else "scored"
    holder = workspace.results.get((project, dataset.identity, key), lambda: dataset.studies.setdefault(key, Memo(1)))

    def within_budget() -> T:
        token, kept = object(), 0
        with _turns:
            try:
                if project:
                    needed = memory_needed(dataset, aspect, kind, counting)
                    if needed > budget.free:
                        workspace.drop_results()
                        workspace.results.get((project, dataset.identity, key), lambda: holder)
                    budget.hold(token, needed, f"{kind} on all targets")
                result = work()
                kept = _result_size(dataset) if project and kind == "comparing" else 0
                return result
            finally:
                budget.hold(token, kept, kind)
                weakref.finalize(holder, budget.release, token)

    return holder.get(None, within_budget)

"""The benchmarks' input, and their timing."""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

import dagviz
from dagviz.formats.bundled import EXAMPLES, bundled_path

TARGETS = 1_000


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("scores", nargs="?", help="GO scores; by default the bundled proteins, copied to 1,000")
    return parser


def copies(scores: dagviz.Scores, count: int) -> dagviz.Scores:
    """This many targets: the given ones, and then copies of them under new names."""
    rounds, rows = np.divmod(np.arange(count), len(scores.targets))
    names = tuple(scores.targets[row] + (f"_{k}" if k else "") for k, row in zip(rounds, rows, strict=True))
    return replace(scores.take(rows), targets=names)


def go_scores(go: dagviz.Ontology, path: str | None) -> dagviz.Scores:
    if path:
        return dagviz.read_scores(path, go)
    human = dagviz.read_scores(bundled_path(EXAMPLES["human"].scores), go)
    return copies(human.where(go.dag[human.terms] == go.dag_names.index("biological_process")), TARGETS)


def go_truth(go: dagviz.Ontology, path: str | None) -> dagviz.Scores:
    truth = dagviz.read_annotations(path or bundled_path(str(EXAMPLES["human"].truth)), go)
    return truth if path else copies(truth, TARGETS)


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The median of several runs, after one that is not counted."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times[1:]))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))

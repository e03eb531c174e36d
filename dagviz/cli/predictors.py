"""Reading the predictors and the finished results that a command names, as [NAME=]FILE."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import click

from dagviz.cli import options
from dagviz.cli.options import Options, load, load_scores
from dagviz.model.errors import DagvizError
from dagviz.model.scores import Scores

others = click.option(
    "--predictor",
    "predictors",
    multiple=True,
    metavar="[NAME=]FILE",
    help="Another predictor, for the same methods. Repeatable; files of one NAME are joined. "
    "SCORES may be named in the same way.",
)
flags = options.together(
    others,
    click.option(
        "--result",
        "results",
        multiple=True,
        metavar="[NAME=]FILE",
        help="SCORES as your own method has corrected them. Repeatable; files of one NAME are joined.",
    ),
)


class Loaded(NamedTuple):
    predictors: dict[str, Scores]  # SCORES come first
    results: dict[str, Scores]

    @property
    def flat(self) -> Scores:
        return next(iter(self.predictors.values()))


def name_and_path(text: str) -> tuple[str, str]:
    """The name is empty if none is given. Both may hold a "=", so the longest path that exists is taken."""
    cuts = [(text[:k], text[k + 1 :]) for k, sign in enumerate(text[:-1]) if sign == "="]
    existing = (cut for cut in (("", text), *cuts) if Path(cut[1]).exists())
    return next(existing, cuts[-1] if cuts else ("", text))


def load_named(ontology_file: str, scores: Sequence[str], given: Options) -> Loaded:
    names, paths = zip(*map(name_and_path, scores), strict=True)
    if len({*names} - {""}) > 1:
        raise DagvizError("SCORES are the files of one predictor, so they take one name. Give others with --predictor.")
    first = load(ontology_file, paths, given)
    predictors = {max(names) or first.source: first}

    def other(paths: Sequence[str]) -> Scores:
        try:
            return load_scores(paths, first.ontology, {})
        except DagvizError as error:
            advice = "These flags apply only to SCORES. Convert this file first, with `dagviz correct --method flat`."
            raise DagvizError(f"{error}\n{advice}" if "\n" in str(error) else str(error)) from None

    predictors |= {name: other(some) for name, some in _by_name(given["predictors"], "predictor", predictors).items()}
    results = _by_name(given.get("results", ()), "result", predictors).items()
    return Loaded(predictors, {name: replace(other(some), source=name) for name, some in results})


def _by_name(texts: Sequence[str], flag: str, taken: Collection[str]) -> dict[str, list[str]]:
    paths: dict[str, list[str]] = {}
    for given, path in map(name_and_path, texts):
        name = given or Path(path).name
        if name in taken or (name in paths and not given):
            kind = "predictors" if flag == "predictor" else "sets of scores"
            raise DagvizError(f"Two {kind} are called {name}. Name one, as in --{flag} other={path}.")
        paths.setdefault(name, []).append(path)
    return paths

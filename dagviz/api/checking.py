"""Checking someone's implementation of a method against ours."""

from __future__ import annotations

import html
import traceback
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from dagviz.api.arguments import Rule, check_options, name_of
from dagviz.course.counterexamples import GRAPHS, Search, Trial
from dagviz.course.scenes import whole_scene
from dagviz.drawing.exports.animation import Animation
from dagviz.drawing.scene import Scene
from dagviz.methods.own import Function
from dagviz.methods.variant import Variant, settings
from dagviz.model.dataframes import as_scores
from dagviz.model.errors import DagvizError
from dagviz.model.scores import STRICT
from dagviz.story.trace import Case, Trace


def check_method(rule: Rule, method: str = "tpr", *, tolerance: float = 1e-6, seed: int = 0, **options: Any) -> Report:
    """Run your implementation of a method on random DAGs, and compare its results with ours.

    Parameters
    ----------
    rule : callable
        `rule(ontology, flat)` gets a DAG with one root, and a DataFrame of targets × terms with a score in every cell.
        It returns one of the same shape. The columns come in no useful order. Inputs on which rounding would decide
        whether a child is positive are left out.
    method : str
        The method that it should be, which may carry parameters, as in "tpr,weight=0.7".
    tolerance : float
        By how much a score may differ. A numerical solver may need more.
    seed : int
        Seeds the graphs and the scores.
    **options
        Those of `correct`.

    Returns
    -------
    Report
        If `.passed` is false, it holds a small counterexample, which shows as the player in a notebook.

    Raises
    ------
    DagvizError
        If an option is not valid. An error in `rule` is reported, not raised.

    Examples
    --------
    >>> report = check_method(lambda ontology, flat: flat, "htd")
    >>> report.passed, report.ontology.ids, report.term
    (False, ('A', 'B'), 'B')
    """
    check_options(check_method, options)
    if not callable(rule):
        raise DagvizError(f"Give your function itself, as in check_method(my_tpr, 'tpr'), not a {type(rule).__name__}.")
    name, parameters = settings(str(method))
    function, variant = Function(name_of(rule), rule), Variant(name, **options | parameters)
    search = Search(function.returned, variant, tolerance, np.random.default_rng(seed))
    return Report(function.name, variant, search.counterexample())


class Report:
    """Whether a function has `passed`. If not, `ontology` and `flat` are an input on which it goes wrong.

    `expected` is our result and `got` the function's, or else `error` is why it has none. `term` is the first wrong
    term, and `animation` opens on the `step` that decides it.
    """

    def __init__(self, name: str, variant: Variant, failure: Trial | None) -> None:
        self.passed = failure is None
        self.term: str | None = None
        if failure is None:
            self._words = f"{name} agrees with {variant.name} on {sum(GRAPHS.values())} random DAGs."
            return
        self.ontology, self.flat, self.expected, self.got, wrong, self.error = failure
        self._row, scores = int(wrong.any(axis=1).argmax()), as_scores(self.ontology, self.flat)
        trace = Trace.of(replace(Case.of(scores, self._row), target="Counterexample"), variant)
        scene, self.step = whole_scene([trace], by_term=True, splits=False), 0
        self._words = f"{name} is not {variant.name}."
        if self.error:
            self._words += f" On the graph below, it fails. {self.error}{_place_of(self.error)}"
        else:
            # A wrong score is passed on in the direction of the last pass, so its source is the first in that order.
            node = int((min if trace.downward else max)(self.ontology.numbers(self.flat.columns[wrong[self._row]])))
            self.term = self.ontology.ids[node]
            theirs = self.got[self.term].to_numpy()[self._row]
            scene, self.step = replace(scene, selected=node), _deciding_step(scene, node, theirs)
            title, is_moved = scene.frames[0][self.step].step.title, scene.moments[self.step].node is not None
            self._words += f" On the graph below, the first wrong term is {self.term}."
            self._words += f" It should be {trace.final[node]:.7g}, but is {theirs:.7g}. "
            self._words += f"{trace.name} decides it in the step “{title}”." if is_moved else "No pass may change it."
            if trace.downward and trace.up[node] > theirs == trace.flat[node]:
                self._words += " Yours is the flat score: either it was not raised, or the last pass went back to it."
        if len(self.flat) > 1:
            self._words += " This happens only when several targets are given at once, as in the report’s .flat."
        self.animation = Animation(scene, self.step, height=500)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self._words if self.passed else f"{self._words}\n\n{self._table().to_string()}"

    def _repr_html_(self) -> str:
        words = f"<p>{html.escape(self._words)}</p>"
        return words if self.passed else words + self._table().to_html() + self.animation._repr_html_()

    def _table(self) -> pd.DataFrame:
        graph, frames = self.ontology.to_networkx(), {"flat": self.flat, "expected": self.expected}
        table = pd.DataFrame({"parents": [", ".join(graph.predecessors(term)) for term in graph]}, list(graph))
        frames |= {} if self.error else {"yours": self.got}
        return table.assign(**{name: frame.iloc[self._row] for name, frame in frames.items()})


def _deciding_step(scene: Scene, node: int, theirs: float) -> int:
    """Return the last step that changes the term's score. If none does, take one that could have gone their way."""
    scores = np.array([frame.step.scores[node] for frame in scene.frames[0]])
    if len(changes := np.flatnonzero(np.abs(np.diff(scores)) > STRICT)):
        return int(changes[-1]) + 1
    turns = [step for step, moment in enumerate(scene.moments) if moment.node == node] or [len(scores) - 1]
    return turns[0 if theirs > scores[0] else -1]


def _place_of(error: DagvizError) -> str:
    """Return the line at which the user's function raised an exception, if it did."""
    frames = traceback.extract_tb(error.__cause__.__traceback__)[1:] if error.__cause__ else []
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    return f" That was on line {own[-1].lineno}: {own[-1].line}".removesuffix(": ") if own else ""

"""A method with its parameters: checked, and as it is typed and linked, such as "tpr,weight=0.7"."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from dagviz.methods.catalogue import METHODS
from dagviz.methods.catalogue.iso import Fitting
from dagviz.methods.method import Method
from dagviz.model.arrays import Floats, Indices, widened
from dagviz.model.errors import CASES_KEPT, DagvizError, Finding, make_finding, quoted, unknown
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

if TYPE_CHECKING:
    import pandas as pd

METHOD_NAMES = {key: method.name for key, method in METHODS.items()}
BOTTOM_UP_METHODS = tuple(key for key, method in METHODS.items() if method.takes_parameters)
EVIDENCE = ("children", "descendants", "decay")
MISSING = ("fill", "zero")
DEFAULT_THRESHOLD = 0.5
GIVEN = "given"  # per-term thresholds from a table
PARAMETERS = ("threshold", "weight", "evidence", "tau", "update_root")


@dataclass(frozen=True, eq=False)
class Thresholds:
    """One threshold per term of an ontology; NaN where none is known and the default stands in."""

    values: Floats = field(repr=False)
    origin: str = "given"
    findings: tuple[Finding, ...] = ()

    @classmethod
    def from_mapping(cls, ontology: Ontology, given: Mapping[Any, float] | pd.Series[float]) -> Thresholds:
        pairs = [(str(term), _fraction(f"The threshold of {term!r}", t)) for term, t in given.items()]
        if not pairs:
            raise DagvizError("The per-term thresholds are empty.")
        terms, findings = ontology.index.match([term for term, _ in pairs], "the thresholds", ontology.title)
        values = np.full(len(ontology), np.nan)
        np.fmax.at(values, terms[terms >= 0], np.array([t for _, t in pairs])[terms >= 0])
        return cls(values, findings=tuple(findings))

    @classmethod
    def from_table(cls, table: Scores) -> Thresholds:
        values = np.full(len(table.ontology), np.nan)
        values[table.terms] = table.values
        return cls(values, findings=table.findings)

    def lacking(self, ontology: Ontology, terms: Indices) -> list[Finding]:
        """A finding for those of these terms that will need a threshold and have none."""
        without = terms[np.isnan(self.values[terms]) & (ontology.level[terms] > 0)]
        message = f"Terms without a threshold, given {DEFAULT_THRESHOLD}"
        return make_finding(
            "no-threshold", "warning", message, [ontology.ids[t] for t in without[:CASES_KEPT]], len(without)
        )


@dataclass(frozen=True)
class Variant:
    method: str = "tpr"
    threshold: float | Thresholds | str | None = None  # a text only names per-term ones: a rule to fit by, or GIVEN
    weight: float | None = None
    evidence: str = "children"
    tau: float | None = None
    update_root: bool = False
    missing: str = "fill"

    def __post_init__(self) -> None:
        for name, choices in (("method", tuple(METHOD_NAMES)), ("evidence", EVIDENCE), ("missing", MISSING)):
            if not isinstance(getattr(self, name), str) or getattr(self, name) not in choices:
                raise DagvizError(f"{name} must be one of {quoted(choices, 9)}, not {getattr(self, name)!r}.")
        if self.fitted:
            percentile_of(str(self.threshold))
        for name in ("weight", "tau") if self.is_per_term else ("threshold", "weight", "tau"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, _fraction(name, value))
        if not isinstance(self.update_root, bool | np.bool_):
            raise DagvizError(f"update_root must be True or False, not {self.update_root!r}.")
        if not self.description.takes_parameters:
            for name in PARAMETERS:
                if getattr(self, name) != getattr(Variant, name):
                    raise DagvizError(
                        f"{name} belongs to TPR's bottom-up pass, which {self.method} does not have. "
                        "Leave it out, or use tpr or iso-tpr."
                    )
        if self.tau is not None and self.evidence != "descendants":
            raise DagvizError("tau weighs children against deeper descendants, so it needs evidence 'descendants'.")
        if self.tau is not None and self.weight is not None:
            raise DagvizError("tau and weight are two different formulas for the same step. Give only one.")

    @classmethod
    def parse(cls, text: str) -> Variant:
        """The inverse of `str`.

        >>> print(Variant.parse("TPR, evidence=descendants, tau=.5"))
        tpr,evidence=descendants,tau=0.5
        """
        method, own = settings(text)
        return cls(method, **own)

    def __str__(self) -> str:
        changed = [name for name in PARAMETERS if getattr(self, name) != getattr(Variant, name)]
        return ",".join([self.method, *(n if n == "update_root" else f"{n}={getattr(self, n)}" for n in changed)])

    @property
    def fitted(self) -> bool:
        """Its thresholds are yet to be fitted, by the rule that it names."""
        return isinstance(self.threshold, str) and is_rule(self.threshold)

    def given(self, thresholds: Thresholds) -> Variant:
        """With the per-term thresholds that it only names."""
        return replace(self, threshold=replace(thresholds, origin=str(self.threshold)))

    @property
    def description(self) -> Method:
        return METHODS[self.method]

    @property
    def is_per_term(self) -> bool:
        return self.fitted or isinstance(self.threshold, Thresholds) or self.threshold == GIVEN

    @property
    def bottom_up(self) -> bool:
        """It has bottom-up scores that are not yet its result."""
        return len(self.description.passes) == 2

    @property
    def isotonic(self) -> bool:
        return isinstance(self.description.down, Fitting)

    @property
    def name(self) -> str:
        """A label that tells this variant from every other.

        >>> Variant("iso-tpr", threshold=0.5, evidence="decay").name
        'ISO-TPR (t = 0.5, decay)'
        """
        t = self.threshold.origin if isinstance(self.threshold, Thresholds) else self.threshold
        parts = [
            f"t {t} per term" if isinstance(t, str) else t is not None and f"t = {t:g}",
            self.weight is not None and f"w = {self.weight:g}",
            self.evidence != "children" and self.evidence,
            self.tau is not None and f"τ = {self.tau:g}",
            self.update_root and "root updated",
            self.missing == "zero" and "unscored = 0",
        ]
        details = ", ".join(part for part in parts if part)
        return self.description.name + (f" ({details})" if details else "")

    def thresholds_of(self, terms: Indices) -> Floats:
        """The threshold of each of these terms; empty when the variant is threshold-free."""
        if isinstance(self.threshold, str):
            raise DagvizError(f"threshold={self.threshold} needs annotations to fit on, or a table of thresholds.")
        if isinstance(self.threshold, Thresholds):
            return np.nan_to_num(self.threshold.values[terms], nan=DEFAULT_THRESHOLD)
        return np.empty(0) if self.threshold is None else np.full(len(terms), self.threshold)


def settings(text: str) -> tuple[str, dict[str, Any]]:
    """The method and the parameters that a text names."""
    method, *parts = (part.strip() for part in text.split(","))
    pairs = [[side.strip() for side in part.partition("=")[::2]] for part in parts]
    own = {name.replace("-", "_"): value for name, value in pairs}
    for name in own.keys() - set(PARAMETERS):
        raise unknown(name, "a parameter", PARAMETERS)
    return method.lower(), {name: parameter(name, value) for name, value in own.items()}


def parameter(name: str, text: str) -> float | str | bool:
    """A parameter's value from its text. Whether it is in range is for `Variant` to say."""
    if name == "update_root":
        return {"": True, "1": True, "true": True, "0": False, "false": False}.get(text.lower(), text)
    try:
        return float(text)
    except ValueError:
        return text


def is_rule(text: str) -> bool:
    return text == "fmax" or text.startswith("percentile")


def percentile_of(rule: str) -> float | None:
    """The K of "percentile:K", or None for "fmax". Any other rule is refused."""
    if rule == "fmax":
        return None
    parts = re.fullmatch(r"percentile:([0-9]+\.?[0-9]*)", rule) if isinstance(rule, str) else None
    if not parts or float(parts[1]) > 100:
        raise DagvizError(f"Thresholds are fitted by 'fmax' or 'percentile:K' (K from 0 to 100), not {rule!r}.")
    return float(parts[1])


def _fraction(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise DagvizError(f"{name} must be a number from 0 to 1, not {value!r}.")
    return float(widened(value))

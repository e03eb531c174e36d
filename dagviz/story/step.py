"""What a variant shows and says at one moment."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dagviz.methods.working import Working
from dagviz.model.arrays import Floats


class QuizQuestion(NamedTuple):
    """What a quiz asks before a step."""

    node: int  # that is pointed at
    words: str = ""  # with none, its score after the step
    answer: float | None = None
    hint: str = ""


class Transfer(NamedTuple):
    """A score that is passed from one term to another, and changes that term's score."""

    source: int
    target: int
    score: float


@dataclass
class Step:
    title: str
    text: str
    scores: Floats
    live: Sequence[str] = ()  # tags of the pseudocode
    work: list[Working] = field(default_factory=list)
    kind: str = ""  # "up", "down" or "fit" in a pass; otherwise "flat", "levels" or "result"
    active: Sequence[int] = ()
    transfers: Sequence[Transfer] = ()
    lit: dict[int, str] = field(default_factory=dict)  # edge → "path", "pooled" or "block", then "searched" or "top"
    pooled: Collection[int] = ()  # nodes whose score is the mean of a block or a pool
    unsettled: Collection[int] = ()  # those in a block, which may still split
    searched: Collection[int] = ()  # the block in which the best top part is looked for. That part is `active`.
    is_fitting: bool = False  # an isotonic fit is under way, so the scores are not its result yet
    waits: bool = False
    question: QuizQuestion | None = None

"""What a variant shows and says at one moment."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dagviz.model.arrays import Floats, Offsets
from dagviz.story.working import Working

FLAT, UP, FINAL = range(3)


class Question(NamedTuple):
    """What a quiz asks before a step."""

    node: int  # that is pointed at
    words: str = ""  # with none, its score after the step
    answer: float | None = None
    hint: str = ""


@dataclass
class Step:
    title: str
    text: str
    scores: Floats
    live: Sequence[str] = ()  # tags of the pseudocode
    work: list[Working] = field(default_factory=list)
    active: Sequence[int] = ()
    lit: dict[int, str] = field(default_factory=dict)  # edge → "up", "down", "pooled" or "path"
    pooled: dict[int, int] = field(default_factory=dict)  # node → its pool, numbered from 0
    differences: dict[int, str] = field(default_factory=dict)  # node → its score minus its block's mean
    unsettled: Collection[int] = ()  # nodes whose score is a mean that may still change
    waits: bool = False
    question: Question | None = None
    reached: Offsets | None = None  # which of FLAT, UP and FINAL each term's score is

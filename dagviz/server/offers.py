"""What a tab's page may ask the server for: its scenes, the rows of its tables, and its files."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from dagviz.drawing.scene import Scene
from dagviz.methods.column import Column
from dagviz.server.budget import MB
from dagviz.story.trace import Case
from dagviz.view.caches import Recent
from dagviz.view.files import Download
from dagviz.view.tables import Table

Edit = Callable[[str, float | None], None]
Search = Callable[[str, str], object]  # given words, and the term that a curator wants to replace


class Choice(NamedTuple):
    """What the browser may change in a scene without waiting for Streamlit."""

    variants: tuple[Column, ...]
    missing: str = "fill"
    laid_out_for: tuple[Column, ...] = ()  # while a slider is dragged, the graph keeps the boxes of these variants


@dataclass(frozen=True)
class Stage:
    """A scene that the player may show, and the means to make it again for another choice of methods."""

    token: str  # stands for all that the scene depends on, except the choice
    scene: Scene
    choice: Choice | None = None
    make: Callable[[Choice], Scene] | None = None  # runs beside Streamlit's runs, so it must not read the tab
    showing: object = None  # what the tab's view was, when it was offered
    edit: Edit | None = None
    find: Callable[[str | None], None] | None = None
    # Given a choice, a target and a term, returns what the player will be sent once a run has opened and selected them.
    foresee: Callable[[Choice, str, str], Mapping[str, object]] | None = None
    cases: Mapping[str, Case] = field(default_factory=dict)  # the target's in every aspect, which a search covers

    def scene_for(self, choice: Choice | None) -> Scene:
        return self.make(choice) if self.make and choice and choice != self.choice else self.scene


def _stage_bytes(stage: Stage) -> int:
    return len(stage.scene.case.graph) * (150 + 24 * len(stage.scene.traces))


def _table_bytes(table: Table) -> int:
    return int(table.frame.memory_usage().sum())


@dataclass(eq=False)
class Offers:
    """The scenes, tables and files that one tab's page may fetch.

    Recent ones are kept too, because a request can come from a page that a new run has replaced.
    """

    cookie: str | None  # None where the browser refuses cookies; the random id is then the only secret
    id: str = field(default_factory=lambda: secrets.token_hex(16))
    stages: Recent[Stage] = field(default_factory=lambda: Recent(8, 32 * MB, _stage_bytes))
    tables: Recent[Table] = field(default_factory=lambda: Recent(12, 16 * MB, _table_bytes))
    files: Recent[Download] = field(default_factory=lambda: Recent(32, 16 * MB, lambda file: file.held))
    searches: Recent[Search] = field(default_factory=lambda: Recent(1))

    def __post_init__(self) -> None:
        _open[self.id] = self

    @property
    def caches(self) -> Sequence[Recent[Any]]:
        return self.stages, self.tables, self.files, self.searches


_open = WeakValueDictionary[str, Offers]()


def offers_of(tab: str, cookie: str | None) -> Offers | None:
    """Return a tab's offers, but only to its own browser."""
    offers = _open.get(tab)
    return offers if offers and offers.cookie in (None, cookie) else None

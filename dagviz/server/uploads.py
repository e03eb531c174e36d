"""An open project's files as they were read. They are read again only when they or their options change."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import Any

from dagviz.formats.tables.source import Progress
from dagviz.formats.work_file import Slot
from dagviz.model.errors import DagvizError
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.projects.folder import StoreError
from dagviz.projects.names import names_of
from dagviz.projects.project import Project
from dagviz.projects.reading import MissingFile, read_slot
from dagviz.projects.store import Store
from dagviz.server.budget import Budget, NoRoom
from dagviz.view.dataset import Dataset
from dagviz.view.origin import origin_of

# Bytes of memory for each thing that a reader meets, at its peak. Measured on real files and on degenerate ones.
READING = {"unpacked bytes": 3, "bytes of cells": 5, "bytes at once": 30, "bytes in a line": 120, "scores": 75}
READING_ONTOLOGY = READING | {"unpacked bytes": 35, "bytes at once": 0}
Named = dict[str, Scores]
WITH_SCORES = ("truth", "thresholds", "ia", "predictors", "results")  # slots that are read on the scores


@dataclass(eq=False)
class Upload:
    """One of a project's files or sets of files, with the result of reading it or the error."""

    slot: Slot
    given: object  # the ontology or the scores that it was read with
    result: Any = None  # what was read, or its refusal; None while it waits for another file

    @property
    def is_read(self) -> bool:
        return self.result is not None and not isinstance(self.result, DagvizError)


class Uploads:
    def __init__(self, store: Store, budget: Budget) -> None:
        self.store, self.budget = store, budget
        self.files: dict[str, Upload] = {}
        self.dataset: Dataset | None = None  # as of the last reading
        self.names: dict[tuple[str, str], str] = {}  # of the predictors and results, by slot and digest
        self._made_of: list[object] = []
        self._lock = threading.RLock()

    def release(self) -> None:
        with self._lock:
            for name in list(self.files):
                self.budget.release(self.files.pop(name))
            self.dataset, self._made_of = None, []

    def read(self, project: Project, progress: Progress | None = None) -> Dataset | None:
        """Bring every slot's result up to date, and return the data set that they make, if any."""
        with self._lock:
            ontology = self._read(project, "ontology", None, False, progress)
            flat = self._read(project, "scores", ontology, "ontology" in project.slots and not ontology, progress)
            more = {name: self._read(project, name, flat, not flat, progress) for name in WITH_SCORES}
            names = names_of(project.slots, flat.source) if flat else {}
            if self.names != names or self._made_of != [flat, *more.values()]:
                self.names, self._made_of = names, [flat, *more.values()]
                self.dataset = self._dataset(flat, **more) if flat else None
            return self.dataset

    def _dataset(self, flat: Scores, predictors: Named | None, results: Named | None, **more: Any) -> Dataset:
        others = {self.names["predictors", digest]: each for digest, each in (predictors or {}).items()}
        finished = {self.names["results", digest]: each for digest, each in (results or {}).items()}
        every = {next(iter(self.names.values())): flat, **others}
        origin = origin_of({name: each.slot for name, each in self.files.items() if each.is_read}, self.names, flat)
        return Dataset(flat.source, flat, **more, predictors=every, results=finished, origin=origin)

    def _read(self, project: Project, name: str, given: object, waits: bool, progress: Progress | None) -> Any:
        slot, old = project.slots.get(name), self.files.get(name)
        # These refusals are not about the file, so the next try may succeed.
        is_final = old and old.result is not None and not isinstance(old.result, NoRoom | MissingFile | StoreError)
        if not (old and is_final and not waits and old.slot == slot and old.given is given):
            self.budget.release(self.files.pop(name, None))
            if slot is None:
                return None
            upload = self.files[name] = Upload(slot, given)
            upload.result = None if waits else self._within_budget(project, name, upload, progress)
        return self.files[name].result if self.files[name].is_read else None

    def _within_budget(self, project: Project, name: str, upload: Upload, progress: Progress | None) -> Any:
        try:
            with self.budget.reading(upload.slot.name, READING_ONTOLOGY if name == "ontology" else READING) as met:
                result = read_slot(self.store, project, name, upload.given, progress)
            self.budget.hold(upload, _footprint(result, met["unpacked bytes"]), upload.slot.name)
            return result
        except DagvizError as error:
            error.__context__ = None  # this and its traceback would keep the reader's memory
            return error.with_traceback(None)


def _footprint(result: object, unpacked: int) -> int:
    """Return the bytes that a file takes once it is read, with what the pages derive from it."""
    if isinstance(result, Ontology):
        return 400 * len(result) + 4 * unpacked
    if isinstance(result, Scores):
        details = result.details.table.nbytes if result.details else 0
        return 30 * len(result.values) + 8_000 * len(result.targets) + details
    if isinstance(result, dict):
        return sum(_footprint(each, 0) for each in result.values())
    return 3 * unpacked

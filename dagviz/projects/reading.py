"""Reading a project's files from the store."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from dagviz.api.reading import read_annotations
from dagviz.formats.entries.layout import NONE
from dagviz.formats.general.targets import UnclearTarget
from dagviz.formats.information import read_information
from dagviz.formats.ontologies import read_ontology
from dagviz.formats.reading import read_flat
from dagviz.formats.releases import read_with_best_fit
from dagviz.formats.tables.source import Progress, Source, open_source
from dagviz.formats.thresholds import read_thresholds
from dagviz.formats.work_file import Slot
from dagviz.methods.labels import matching_rows, shared_rows
from dagviz.methods.variant import Thresholds
from dagviz.model.errors import DagvizError, quietly, shorten
from dagviz.model.limits import declare
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.projects.names import groups_of
from dagviz.projects.project import Project
from dagviz.projects.review import reviewed_targets
from dagviz.projects.store import Store


class MissingFile(DagvizError):
    """The project names a file whose content the store does not have."""


def read_slot(store: Store, project: Project, name: str, given: Any = None, progress: Progress | None = None) -> Any:
    """Read one slot's files. The scores are `given` the project's ontology, if any, and later slots the scores."""
    slot, sources = project.slots[name], list[Source]()
    for file in slot.files:
        if (content := store.content(project.id, file.digest)) is None:
            had_copy = file.digest in store.digests_of(project.id)
            words = "dagviz’s copy of {} is missing or damaged" if had_copy else "This project came without {}"
            raise MissingFile(f"{words.format(shorten(file.name))}. Load that file to go on.")
        sources.append(open_source(content, file.name, progress))
        declare("unpacked bytes", sum(source.size for source in sources))

    def read(slot: Slot) -> Any:
        if name in ("predictors", "results"):
            return _others(given, sources, slot)
        return READERS[name](given, *sources, **slot.options)

    with quietly():
        try:
            return read(slot)
        except UnclearTarget:
            # A project may have been saved with this question open. Its file was then read as one target.
            if slot != project.readable.get(name) and not (name == "scores" and reviewed_targets(store, project)):
                raise
            return read(replace(slot, options={**slot.options, "target_column": NONE}))


def _ontology(_: None, source: Source, **options: Any) -> Ontology:
    return read_ontology(source, **options)


def _scores(
    ontology: Ontology | None, *sources: Source, bundled: str | None = None, relations: Any = None, **options: Any
) -> Scores:
    load = partial(read_ontology, relations=relations)
    if chosen := ontology or (bundled and load(bundled)):
        return read_flat(sources, chosen, **options)
    return read_with_best_fit(sources, load, **options)


def _truth(flat: Scores, *sources: Source, **options: Any) -> Scores:
    truth = read_annotations(sources, flat.ontology, **options)
    try:
        matching_rows(flat, truth)
    except DagvizError as error:  # annotations of other targets: perhaps the wrong column was taken
        error.preview = truth.preview
        raise
    return truth


def _thresholds(flat: Scores, source: Source, **options: Any) -> Thresholds:
    return Thresholds.from_table(read_thresholds(source, flat.ontology))


def _ia(flat: Scores, source: Source, **options: Any) -> Scores:
    return read_information(source, flat.ontology)


def _others(flat: Scores, sources: Sequence[Source], slot: Slot) -> dict[str, Scores]:
    """Read other predictors or finished results, and return each by the digest of its first file."""
    read = {}
    for digest, places in groups_of(slot).items():
        read[digest] = read_flat([sources[k] for k in places], flat.ontology, **slot.options)
        shared_rows(flat, read[digest])
    return read


READERS: dict[str, Callable[..., Any]] = {
    "ontology": _ontology,
    "scores": _scores,
    "truth": _truth,
    "thresholds": _thresholds,
    "ia": _ia,
}

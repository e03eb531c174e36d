"""Reading a project's files from the store."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from dagviz.api.files import read_part
from dagviz.formats.tables.source import Progress, Source, open_source
from dagviz.formats.work_file import ALWAYS_ADDED, Slot
from dagviz.methods.labels import matching_rows, shared_rows
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.limits import declare
from dagviz.projects.migration import earlier_options
from dagviz.projects.names import groups_of
from dagviz.projects.project import Project, current, update
from dagviz.projects.review import reviewed_targets
from dagviz.projects.store import Store, transaction


class MissingFile(DagvizError):
    """The project names a file whose content the store does not have."""


def read_slot(store: Store, project: Project, name: str, given: Any = None, progress: Progress | None = None) -> Any:
    """Read one slot's files. The scores are `given` the project's ontology, if any, and later slots the scores.

    Other predictors and finished results are returned each by the digest of its first file.
    """
    slot, sources = project.slots[name], list[Source]()
    for file in slot.files:
        if (content := store.content(project.id, file.digest)) is None:
            had_copy = file.digest in store.digests_of(project.id)
            words = "dagviz’s copy of {} is missing or damaged" if had_copy else "This project came without {}"
            raise MissingFile(f"{words.format(shorten(file.name))}. Load that file to go on.")
        sources.append(open_source(content, file.name, progress))
        declare("unpacked bytes", sum(source.size for source in sources))
    ontology, results, options = getattr(given, "ontology", given), {}, dict(slot.options)
    for digest, places in groups_of(slot).items() if name in ALWAYS_ADDED else [("", list(range(len(sources))))]:
        # Each other predictor has options of its own, which start with the name of its file.
        some, prefix = [sources[k] for k in places], digest and f"{slot.files[places[0]].name}: "
        own = {
            key.removeprefix(prefix): value for key, value in options.items() if ": " not in key.removeprefix(prefix)
        }
        read = partial(read_part, name, some, ontology)
        with _fixes_for(prefix):
            if not slot.is_current:
                earlier = earlier_options(read, some, own, reviewed_targets(store, project) if name == "scores" else ())
                options |= {prefix + key: earlier[key] for key in earlier.keys() - own.keys()}
                own = earlier
            results[digest] = _checked(name, given, read(own))
    if not slot.is_current:
        with suppress(DagvizError):  # a store that is full can still be read
            _migrate(store, project, name, replace(slot, options=options, is_current=True))
    return results if name in ALWAYS_ADDED else results[""]


def bring_up_to_date(store: Store, project: Project) -> None:
    """Record how release 0.3 read a project's main files, if it saved them and they have not been read since."""
    given = None
    with suppress(DagvizError):
        for name in ("ontology", "scores", "truth"):
            if name in project.slots and not all(slot.is_current for slot in project.slots.values()):
                given = read_slot(store, project, name, given)


@transaction
def _migrate(store: Store, project: Project, name: str, slot: Slot) -> None:
    now, old = current(store, project), project.slots[name]
    if now.slots.get(name) == old:  # or another tab has changed it meanwhile
        readable = {key: slot if (key, each) == (name, old) else each for key, each in now.readable.items()}
        update(store, now, slots={**now.slots, name: slot}, readable=readable, used=now.used)


@contextmanager
def _fixes_for(prefix: str) -> Iterator[None]:
    try:
        yield
    except DagvizError as error:
        error.fixes = tuple(
            fix._replace(options={prefix + k: fix.options[k] for k in fix.options}) for fix in error.fixes
        )
        raise


def _checked(name: str, flat: Any, result: Any) -> Any:
    """Refuse annotations, predictors and results that are of other targets than the scores."""
    try:
        if name == "truth" or name in ALWAYS_ADDED:
            (matching_rows if name == "truth" else shared_rows)(flat, result)
    except DagvizError as error:  # perhaps the wrong column was taken
        error.preview = result.preview if name == "truth" else None
        raise
    return result

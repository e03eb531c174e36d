"""What a tab does with projects: loading files into them, reading them, and letting them go."""

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

from dagviz.formats.bundled import EXAMPLES
from dagviz.formats.releases import bundled_go, names_other_terms
from dagviz.formats.tables.source import Progress, Source, open_source
from dagviz.formats.work_file import FORMAT, read_work
from dagviz.model.caches import clear_caches
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.limits import metered
from dagviz.projects import files, work_files
from dagviz.projects.files import NewFile
from dagviz.projects.project import OWN, Project, delete, projects_of, update
from dagviz.server import project_links
from dagviz.server.budget import NoRoom
from dagviz.server.uploads import READING, Uploads
from dagviz.server.workspace import Workspace, workspaces
from dagviz.ui.state.tab import Tab, tabs_of
from dagviz.view.dataset import Dataset, example
from dagviz.view.view import SERVED, View

AWAY = 120  # seconds without a tab, after which a browser's scores leave memory; a reload takes less
# Bytes of memory for reading a work file, for each of its bytes and for each of its JSON values.
WORK_FILE_BYTE, WORK_FILE_VALUE = 6, 200


def dataset_of(tab: Tab, progress: Progress | None = None) -> Dataset | None:
    """Return the scores that the tab's view names. A project's files are read if they are not in memory."""
    view, dataset = tab.view, _dataset_of(tab, progress)
    if not dataset or view.page == "data":
        return dataset
    if view.relations and not bundled_go(dataset.ontology):
        tab.notices.append("A link can choose the relations only of the bundled GO, so this one’s were ignored.")
        view.relations = None
    if view.relations and view.relations != dataset.ontology.relations:
        dataset = dataset.with_relations(view.relations)
    if view.codes != dataset.codes:
        dataset = dataset.with_codes(view.codes)
    if not view.predictor:
        return dataset
    if view.predictor in dataset.predictors:
        return dataset.of(view.predictor)
    tab.notices.append(f"This data has no predictor called {quoted([view.predictor])}, so {dataset.name} is shown.")
    view.predictor = None
    return dataset


def _dataset_of(tab: Tab, progress: Progress | None) -> Dataset | None:
    if tab.view.data in EXAMPLES:
        return example(tab.view.data)
    if tab.view.data == SERVED:
        return tab.served.dataset if tab.served else None
    if not (project := tab.project):
        return None
    tab.own_project, workspace = project.id, tab.workspace
    if project.id not in workspace.loaded:
        _unload_unused(workspace)
    uploads = workspace.loaded.setdefault(project.id, Uploads(tab.store, workspaces().budget))
    before, dataset = uploads.dataset, uploads.read(project, progress)
    if before is not dataset:
        workspace.drop_results(project.id)
    if _turn_away(tab, project, uploads):
        return _dataset_of(tab, progress)
    if dataset:
        sound = {
            name: slot if uploads.files[name].is_read else project.readable.get(name)
            for name, slot in project.slots.items()
        }
        if (readable := {name: slot for name, slot in sound.items() if slot}) != project.readable:
            update(tab.store, project, readable=readable)
            tab.store.settle_files()
    return dataset


def uploads_of(tab: Tab) -> Uploads:
    """The open project's slots as `dataset_of` last read them. An example has none."""
    loaded = tab.workspace.loaded.get(str(tab.view.project)) if tab.view.data == OWN else None
    return loaded or Uploads(tab.store, workspaces().budget)


def _turn_away(tab: Tab, project: Project, uploads: Uploads) -> bool:
    """Remove a new file that there is no memory to read, so that what was open before stays open."""
    for name, upload in uploads.files.items():
        old = project.readable.get(name)
        is_new = not old or old.files != upload.slot.files
        if (
            isinstance(upload.result, NoRoom)
            and is_new
            and (project.readable or not files.has_work(tab.store, project))
        ):
            before = tab.find_project(tab.remembered.pop("project before", None))
            if name == "scores" and not old and before:
                delete_projects(tab, [project])
                tab.open_project(before)
            else:
                files.set_slot(tab.store, project, name, old)
                tab.store.settle_files()
            tab.refusals[name] = upload.result
            return True
    return False


def take_files(tab: Tab, slot: str, new: Sequence[NewFile], adding: bool = False) -> None:
    """Load files into a slot, and open the project that they belong to."""
    tab.refusals.pop(slot, None)
    if len(new) == 1 and f'"format": "{FORMAT}"'.encode() in new[0].content[:100]:
        return open_work_file(tab, new[0])
    before, budget = tab.project if tab.view.data == OWN else None, workspaces().budget
    if (size := sum(len(file.content) for file in new)) > budget.free:
        raise budget.refusal(" + ".join(file.name for file in new), size, budget.free)
    inheriting = slot != "scores" or not before or not _needs_another_ontology(tab, before, new[0])
    project = files.load(tab.store, tab.workspace.browser, before, slot, new, adding, inheriting)
    if before and before.id == project.id:
        return None
    is_awaited = tab.view.files or (tab.view.target and not (before and before.readable))
    if tab.view.data == OWN and is_awaited:
        tab.view.project = project.id  # a link that was waiting for the files keeps its target
    else:
        tab.open_project(project)
        tab.view.data, tab.view.project = OWN, project.id  # even if the same files were named on the command line
    tab.remembered["project before"] = before and before.id
    return None


def _needs_another_ontology(tab: Tab, before: Project, scores: NewFile) -> bool:
    """Whether new scores are for a bundled ontology, while the open project's own is left from earlier work."""
    upload = uploads_of(tab).files.get("ontology")
    if upload and upload.is_read and any(each.readable.get("ontology") == upload.slot for each in tab.projects()):
        # What is wrong with a file is said when it is read.
        with suppress(DagvizError), _within_budget(scores, READING) as source:
            return names_other_terms(source, upload.result)
    return False


@contextmanager
def _within_budget(file: NewFile, costs: Mapping[str, float]) -> Iterator[Source]:
    """Open a file, and hold the memory that reading it takes. `costs` are bytes for each thing that a reader meets."""
    budget, reading = workspaces().budget, object()

    def meter(what: str, count: int) -> None:
        budget.hold(reading, max(round(costs.get(what, 0) * count), budget.held_by(reading)), file.name)

    try:
        with metered(meter):
            yield open_source(io.BytesIO(file.content), file.name)
    finally:
        budget.release(reading)


def open_work_file(tab: Tab, file: NewFile) -> None:
    open_project, tab.remembered["work files"] = tab.project, tab.remembered.get("work files", 0) + 1
    tab.remembered.pop("work file", None)
    try:
        with _within_budget(file, READING) as source:
            values = sum(block.count(sign) for block in source.blocks(whole_lines=False) for sign in ",[{")
        with _within_budget(file, {"bytes at once": WORK_FILE_BYTE + WORK_FILE_VALUE * values / max(source.size, 1)}):
            works = read_work(source)
        opened = work_files.open_work(tab.store, tab.workspace.browser, works, file.name, open_project)
    except DagvizError as error:
        tab.notices.append(f"{error} Nothing was changed.")
        return
    if not opened:
        tab.notices.append(f"{file.name} holds no verdicts.")
    # Scores that the user has just loaded stay open. If the verdicts are on their targets, a copy is offered there.
    stays = (
        open_project
        and not open_project.example
        and "scores" in open_project.slots
        and not all(work.slots or work.example for work in works)
    )
    if opened and not stays:
        tab.open_project(min((each.project for each in opened), key=lambda each: bool(each.example)))
    tab.remembered["work file"] = file.name, opened


def note_use(tab: Tab) -> None:
    """Record the open project and the place in it, for the app to come back to."""
    view = tab.view
    if view.page == "learn" or (view.page == "data" and view.data != OWN) or not (project := tab.project):
        return
    if project.example and not files.has_work(tab.store, project):
        return  # a look at an example does not displace a review
    place = project_links.place_of(view) if view.target else project.place
    if tab.remembered.get("noted") != (project.id, place):
        tab.remembered["noted"] = project.id, place
        with suppress(DagvizError):  # a server that is out of room can still show what it has
            update(tab.store, project, place=place)


def delete_projects(tab: Tab, projects: Sequence[Project]) -> None:
    ids = {each.id for each in projects}
    was_open = (project := tab.project) and project.id in ids and not project.example
    _erase(projects)
    if was_open:
        tab.open_data(View.data)


def _erase(projects: Sequence[Project]) -> None:
    """Remove projects from the store, and from every cache that holds something made of their files."""
    store, ids = workspaces().store, {project.id for project in projects}
    for project in projects:
        delete(store, project)
    store.settle_files()
    for workspace in workspaces().everyones():  # the owner and a guest may both have one open
        for id in ids:
            workspace.unload(id)
        for tab in tabs_of(workspace):
            if any(each.project.id in ids for each in tab.remembered.get("work file", ("", []))[1]):
                del tab.remembered["work file"]
            tab.let_go(ids)
    clear_caches()


def _unload_unused(workspace: Workspace) -> None:
    """Keep in memory only the project that each open tab last showed."""
    tabs = tabs_of(workspace)
    unused = workspace.loaded.keys() - {tab.own_project for tab in tabs if tab.is_open}
    for project in unused:
        workspace.unload(project)
    for tab in tabs:
        tab.let_go(unused)


def tidy(now: float) -> None:
    """Free the memory of browsers that have gone, and write to disk what a failing disk has not taken."""
    everyone = workspaces()
    everyone.store.retry()
    for workspace in everyone.away_since(now - AWAY):
        _unload_unused(workspace)
        workspace.drop_results()
    for workspace in everyone.away_since(now - 3600 * everyone.settings.hours):
        if not everyone.store.folder:
            seen = projects_of(everyone.store, workspace.browser)
            _erase([each for each in seen if each.browser == workspace.browser])
        _unload_unused(workspace)
        everyone.remove(workspace.cookie)

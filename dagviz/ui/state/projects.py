"""What a tab does with projects: loading files into them, reading them, and letting them go."""

import io
from collections.abc import Sequence
from contextlib import suppress

from dagviz.formats.bundled import OWN
from dagviz.formats.releases import names_other_terms
from dagviz.formats.tables.source import Progress, open_source
from dagviz.formats.work_file import FORMAT, read_work
from dagviz.model.caches import clear_caches
from dagviz.model.errors import DagvizError
from dagviz.projects import files, work_files
from dagviz.projects.files import NewFile
from dagviz.projects.project import Project, delete, projects_of, update
from dagviz.server import project_links
from dagviz.server.budget import NoRoom
from dagviz.server.uploads import READING, Uploads
from dagviz.server.workspace import Workspace
from dagviz.ui.state.settings import workspaces
from dagviz.ui.state.tab import Tab, WorkFile, tabs_of
from dagviz.view.dataset import Dataset
from dagviz.view.links import change
from dagviz.view.view import View

AWAY = 120  # seconds without a tab, after which a browser's scores leave memory; a reload takes less
# Bytes of memory for reading a work file, for each of its bytes and for each of its JSON values.
WORK_FILE_BYTE, WORK_FILE_VALUE = 6, 200


def dataset_of(tab: Tab, progress: Progress | None = None) -> Dataset | None:
    """Return the scores that the tab's link names, and record which of a project's files could be read."""
    if tab.view.data != OWN or not (project := tab.project):
        return tab.dataset()
    if tab.own_project != project.id:
        tab.own_project = project.id
        _unload_unused(tab.workspace)
    before, dataset, uploads = tab.uploads.dataset, tab.dataset(progress), tab.uploads
    if _drop_file_without_room(tab, project, uploads):
        return dataset_of(tab, progress)
    if dataset:
        sound = {
            name: slot if uploads.files[name].is_read else project.readable.get(name)
            for name, slot in project.slots.items()
        }
        if (readable := {name: slot for name, slot in sound.items() if slot}) != project.readable:
            update(tab.store, project, readable=readable)
            tab.store.settle_files()
        is_read_anew = before and before.flat is not dataset.flat and not tab.view.needs
        if is_read_anew and tab.view.target not in (None, *dataset.rows()):
            tab.redirect(change(target=None))
    return dataset


def _drop_file_without_room(tab: Tab, project: Project, uploads: Uploads) -> bool:
    """Remove a new file that there is no memory to read, so that what was open before stays open."""
    for name, upload in uploads.files.items():
        old = project.readable.get(name)
        is_new = not old or old.files != upload.slot.files
        if (
            isinstance(upload.result, NoRoom)
            and is_new
            and (project.readable or not files.has_work(tab.store, project))
        ):
            if name == "scores" and not old and (before := tab.project_before):
                delete_project(tab, project)
                tab.redirect(tab.opening(before))
            else:
                files.set_slot(tab.store, project, name, old)
                tab.store.settle_files()
            tab.notices.append(str(upload.result))
            return True
    return False


def take_files(tab: Tab, slot: str, new: Sequence[NewFile], adding: bool = False) -> None:
    """Load files into a slot, and open the project that they belong to."""
    if len(new) == 1 and f'"format": "{FORMAT}"'.encode() in new[0].content[:100]:
        return open_work_file(tab, new[0])
    before, budget = tab.project if tab.view.data == OWN else None, workspaces().budget
    if (size := sum(len(file.content) for file in new)) > budget.free:
        raise budget.refusal(" + ".join(file.name for file in new), size, budget.free)
    inheriting = slot != "scores" or not before or not _needs_another_ontology(tab, before, new[0])
    project = files.load(tab.store, tab.workspace.browser, before, slot, new, adding, inheriting)
    if before and before.id == project.id:
        return None
    own = change(data=OWN, project=project.id)  # even if the same files were named on the command line
    is_awaited = tab.view.data == OWN and (tab.view.needs or (tab.view.target and not (before and before.readable)))
    tab.redirect(own | change(keep=True) if is_awaited else tab.opening(project) | own)
    tab.spared = {project.id: before.id} if before else {}
    return None


def _needs_another_ontology(tab: Tab, before: Project, scores: NewFile) -> bool:
    """Whether new scores are for a bundled ontology, while the open project's own is left from earlier work."""
    upload = tab.uploads.files.get("ontology")
    if upload and upload.is_read and any(each.readable.get("ontology") == upload.slot for each in tab.projects()):
        # What is wrong with a file is said when it is read.
        with suppress(DagvizError), workspaces().budget.reading(scores.name, READING):
            return names_other_terms(open_source(io.BytesIO(scores.content), scores.name), upload.result)
    return False


def open_work_file(tab: Tab, file: NewFile) -> None:
    budget, tab.work_file = workspaces().budget, WorkFile(file.name, [], tab.runs)
    try:
        with budget.reading(file.name, READING):
            source = open_source(io.BytesIO(file.content), file.name)
            values = sum(block.count(sign) for block in source.blocks(whole_lines=False) for sign in ",[{")
        per_byte = WORK_FILE_BYTE + WORK_FILE_VALUE * values / max(source.size, 1)
        with budget.reading(file.name, {"bytes at once": per_byte}):
            works = read_work(source)
        opened = work_files.open_work(tab.store, tab.workspace.browser, works, file.name, tab.project)
    except DagvizError as error:
        tab.notices.append(f"{error} Nothing was changed.")
        return
    if opened:
        tab.redirect(tab.opening(min((each.project for each in opened), key=lambda each: bool(each.example))))
    else:
        tab.notices.append(f"{file.name} holds no verdicts.")
    tab.work_file = WorkFile(file.name, opened, tab.runs)


def note_use(tab: Tab, view: View) -> None:
    """Record the open project and the place in it, for the app to come back to."""
    if view.page == "learn" or (view.page == "data" and view.data != OWN) or not (project := tab.project):
        return
    if project.example and not files.has_work(tab.store, project):
        return  # a look at an example does not displace a review
    place = project_links.place_of(view) if view.section in ("explore", "calls") else project.place
    if tab.noted != (project.id, place):
        tab.noted = project.id, place
        with suppress(DagvizError):  # a server that is out of room can still show what it has
            update(tab.store, project, place=place)


def delete_project(tab: Tab, project: Project) -> None:
    was_open = not project.example and tab.project and tab.project.id == project.id
    _erase([project])
    if was_open:
        tab.redirect(change(data=View.data, project=None))


def _erase(projects: Sequence[Project]) -> None:
    """Remove projects from the store, and from every cache that holds something made of their files."""
    store, ids = workspaces().store, {project.id for project in projects}
    for project in projects:
        delete(store, project)
    store.settle_files()
    for workspace in workspaces().all():  # the owner and a guest may both have one open
        for id in ids:
            workspace.unload(id)
        for tab in tabs_of(workspace):
            if tab.work_file and any(each.project.id in ids for each in tab.work_file.opened):
                tab.work_file = None
            if tab.own_project in ids:
                tab.drop_forms()
    clear_caches()


def _unload_unused(workspace: Workspace) -> None:
    """Keep in memory only the project that each open tab last showed."""
    for project in workspace.loaded.keys() - {tab.own_project for tab in tabs_of(workspace) if tab.is_open}:
        workspace.unload(project)


def tidy(now: float) -> None:
    """Free the memory of browsers that have gone, and write to disk what a failing disk has not taken."""
    everyone = workspaces()
    everyone.store.retry()
    for workspace in everyone.all():
        # A tab counts until it is seen to be closed, or a machine that wakes after a day would delete its projects.
        had_tab, workspace.has_tab = workspace.has_tab, any(tab.is_open for tab in tabs_of(workspace))
        if had_tab or workspace.has_tab:
            workspace.last_used = now
        has_expired = now - workspace.last_used > 3600 * everyone.settings.hours
        if has_expired or now - workspace.last_used > AWAY:
            _unload_unused(workspace)
            workspace.drop_results()
        if has_expired:
            seen = [] if everyone.store.folder else projects_of(everyone.store, workspace.browser)
            if own := [each for each in seen if each.browser == workspace.browser]:
                _erase(own)
            everyone.remove(workspace.cookie)

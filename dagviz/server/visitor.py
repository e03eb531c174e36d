"""A browser with a link: which project and which scores it gets to see. Routes and Streamlit's runs both start here."""

from dataclasses import dataclass, field, replace
from functools import partial

from dagviz.formats.bundled import EXAMPLES, OWN
from dagviz.formats.tables.source import Progress
from dagviz.methods.column import Column
from dagviz.model.errors import DagvizError
from dagviz.projects.edits import EditedScores, edits_of
from dagviz.projects.files import listed_projects
from dagviz.projects.project import OWNER, Project, example_id, example_project, find, projects_of
from dagviz.projects.store import Store
from dagviz.server import project_links
from dagviz.server.results import result_of
from dagviz.server.served import Served, is_shown_as_served, served, served_project
from dagviz.server.uploads import Uploads
from dagviz.server.workspace import Workspace, Workspaces, browser_of
from dagviz.view import links
from dagviz.view.dataset import Dataset, example
from dagviz.view.links import Change, Parameters, change
from dagviz.view.shown import Shown, shown_on
from dagviz.view.view import SERVED, View


@dataclass(eq=False)
class Visitor:
    everyone: Workspaces
    cookie: str  # the browser's own, or a tab's random name if the browser keeps no cookie
    key: str  # names its workspace. All the owner's browsers have the same.
    view: View = field(default_factory=View)

    @property
    def workspace(self) -> Workspace:
        return self.everyone.of(self.key)

    @property
    def store(self) -> Store:
        return self.everyone.store

    @property
    def is_owner(self) -> bool:
        return self.workspace.browser == OWNER

    @property
    def is_guest(self) -> bool:
        """Whether this is a personal server, and the browser has not shown its secret."""
        return bool(self.everyone.owner) and not self.is_owner

    @property
    def served(self) -> Served | None:
        """The command line's files, if there are any and this browser may see them."""
        return served()[0] if served() and not self.is_guest else None

    @property
    def project(self) -> Project | None:
        """The project that the view names, as the store has it now."""
        if self.view.data == SERVED:
            return self.served and served_project(self.store, self.workspace)
        found = self.find_project(self.view.project) if self.view.project else None
        if found and found.data == self.view.data:
            return found
        return self._example_project(self.view.data) if self.view.data in EXAMPLES else None

    def open_project(self) -> Project:
        """Return the project whose scores are on the page."""
        if project := self.project:
            return project
        raise DagvizError("This project has just been deleted in another tab.")

    def _example_project(self, example: str) -> Project:
        """The owner goes on with what this browser did on an example before it had shown the secret."""
        earlier = self.is_owner and self.find_project(example_id(browser_of(self.cookie), example))
        return earlier or example_project(self.store, self.workspace.browser, example)

    def find_project(self, id: str | None) -> Project | None:
        return find(self.store, self.workspace.browser, id)

    def projects(self) -> list[Project]:
        return projects_of(self.store, self.workspace.browser)

    def opening(self, project: Project) -> Change:
        """Return the change that opens a project where it was left, with the method and the cut-off of its calls."""
        last = links.read(*links.split(project.place))[0]
        is_usual = project.example and project.id == self._example_project(project.example).id
        opening = change(data=project.data, project=None if is_usual else project.id, needs=None)
        if self.served and project.id == self.workspace.served and is_shown_as_served(self.store, project):
            opening |= change(data=SERVED, project=None)
            if results := list(self.served.dataset.results):  # they were named in order to be compared
                named = map(self.served.dataset.origin.in_link, results[:3])
                opening |= change(variant=[*(Column(result=name) for name in named), Column(last.variant)])
        opening |= change(relations=last.relations, predictor=last.predictor, target=last.target, missing=last.missing)
        if project.place or not project.example:  # another predictor's scores are on another scale
            opening |= change(cutoff=last.cutoff, cutoff_of=last.cutoff_of, agreed=last.agreed or None)
        return opening | (change(method=last.variant) if project.place else {})

    def opening_the_last(self) -> Change:
        """Return the change that opens the project of last time. Files that the command line named come first."""
        if self.served:
            return self.opening(served_project(self.store, self.workspace))
        return next(map(self.opening, listed_projects(self.store, self.workspace.browser)), {})

    def read_link(self, page: str, given: Parameters) -> list[str]:
        """Take the view from a link, and return a notice for each parameter that cannot be used."""
        if page != "learn" and not given.keys() & links.PARAMETERS.keys():
            given = self.opening_the_last()
        data = OWN if any(given.get("project", ())) else SERVED if self.served else View.data
        self.view, notices = links.read(page, {"data": [data], **given})
        if page != "learn" and (self.view.data == OWN or self.view.project):
            self.view = self._with_own_project(self.view)
        return notices

    def _with_own_project(self, view: View) -> View:
        """Find this browser's project for the files that a link names. A link that names none gets the latest."""
        project, needs = self.find_project(view.project), view.needs
        if not project:
            own, needs = [each for each in self.projects() if not each.example], view.needs or view.files
            latest = own[0] if own and not view.project else None
            project = project_links.best_match(needs, own) if needs else latest
        if not project:
            return replace(view, data=OWN, files=(), needs=needs)
        files, needs = project_links.files_of(project), needs if project_links.lacking(needs, project) else ()
        return replace(view, data=project.data, project=project.id, files=files[: project_links.NAMED], needs=needs)

    @property
    def uploads(self) -> Uploads:
        """The open project's slots as `dataset` last read them. An example has none."""
        loaded = self.workspace.loaded.get(str(self.view.project)) if self.view.data == OWN else None
        return loaded or Uploads(self.store, self.everyone.budget)

    def dataset(self, progress: Progress | None = None) -> Dataset | None:
        """Return the scores that the view names. A project's files are read if they are not in memory."""
        if self.view.data in EXAMPLES:
            return example(self.view.data)
        if self.view.data == SERVED:
            return self.served.dataset if self.served else None
        if not (project := self.project):
            return None
        uploads = self.workspace.loaded.setdefault(project.id, self.uploads)
        before, dataset = uploads.dataset, uploads.read(project, progress)
        if before is not dataset:
            self.workspace.drop_results(project.id)
        return dataset

    def shown(self, dataset: Dataset) -> Shown:
        """Return the view on these scores, with the project's edits."""
        project = self.view.project if self.view.data == OWN else None
        runner = partial(result_of, self.workspace, self.everyone.budget, project, self.view.targets)
        shown = replace(shown_on(dataset, self.view), runner=runner)
        if self.view.section not in ("explore", "compare"):
            return shown
        return replace(shown, edits=edits_of(self.store, self.edited(shown)))

    def edited(self, shown: Shown) -> EditedScores:
        return EditedScores.of(self.open_project(), shown.case)

    def edits_in_every_aspect(self, shown: Shown) -> dict[str, float]:
        project, cases = self.open_project(), shown.dataset.cases(shown.target).values()
        every = (edits_of(self.store, EditedScores.of(project, case)) for case in cases)
        return {term: score for each in every for term, score in each.items()}

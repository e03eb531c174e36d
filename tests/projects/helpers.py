from dagviz.formats.work_file import read_work, work_text
from dagviz.projects import files, review
from dagviz.projects.project import update
from dagviz.projects.work_files import open_work, work_of
from tests.helpers import file


def load(store, project, slot, name, text, adding=False, browser="mine", readable=True):
    """Load a file, and note that it could be read, as the app does."""
    project = files.load(store, browser, project, slot, [files.NewFile(name, text.encode())], adding)
    return update(store, project, readable=project.slots) if readable else project


def judged(store, project):
    """Each call with the first letter of its verdict, and its comment."""
    return {each.call: f"{each.verdict[0]} {each.comment}".strip() for each in review.verdicts_of(store, project)}


def exported(store, project):
    """The project's work file, as it is read."""
    return read_work(file(b"".join(work_text(work_of(store, project)))))


def send(store, project, browser):
    """Open the project's work file in a browser."""
    (opened,) = open_work(store, browser, exported(store, project), "work.json")
    return opened


def turn(store, project, undoing=True):
    (step,) = review.next_steps(store, project, review.DONE if undoing else review.UNDONE, 1)
    review.undo_or_redo(store, project, step.id, undoing)
    return judged(store, project)

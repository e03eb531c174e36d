"""What several pages say about the open project: files that a link needs, verdicts to copy, and a failing store."""

from functools import partial

import streamlit as st

from dagviz.formats.bundled import OWN
from dagviz.formats.facts import verdict_facts
from dagviz.model.errors import DagvizError, quoted
from dagviz.projects import review
from dagviz.server.project_links import lacking, name_of
from dagviz.ui.state.tab import AS_OWNER, Tab
from dagviz.ui.widgets import inputs, link_controls
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.work_files import work_file_button
from dagviz.view.dataset import Dataset
from dagviz.view.links import change

OFFERS_SHOWN = 3  # the projects that were used last


def linked_files(tab: Tab) -> bool:
    """Name the files of another browser's link that the open project lacks. Return whether there are any."""
    view, project = tab.view, tab.project if tab.view.data == OWN else None
    if not (needed := [name_of(file) for file in lacking(view.needs, project)]):
        return False
    has_scores = project and "scores" in project.slots
    if has_scores:
        words = f"This link was made with different files. Your project does not have its {quoted(needed, 8)}."
    else:
        words = (
            f"This link is to a project that this browser does not have. "
            f"{f'{AS_OWNER} Otherwise, its' if tab.is_guest else 'Its'} files must be loaded again here: "
            f"{quoted(needed, 8)}. The rest of the link will then apply."
        )
    words += " A file counts only if its content is the same, whatever it is called."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(plain(words), icon=":material/upload_file:")
        if has_scores:
            link_controls.button("Go on with my files", change(needs=None))
    return True


def hidden_verdicts(tab: Tab, dataset: Dataset) -> None:
    """Warn of verdicts on targets that the scores no longer have.

    Another target column, or a renamed file of one protein, can cause that.
    """
    absent = review.reviewed_targets(tab.store, tab.open_project())
    if absent := [each for each in absent if dataset.all_targets().row(each) is None]:
        words = (
            f"This project has a review of {quoted(absent)}, but its scores, as they are read now, have no such target."
        )
        st.warning(plain(f"{words} It is kept, and will show when the target does."), icon=":material/warning:")


def unread_predictors(tab: Tab) -> None:
    if (upload := tab.uploads.files.get("predictors")) and isinstance(upload.result, DagvizError):
        words = "The other predictors are left out, until their files can be read under Your data."
        st.warning(plain(f"{words} {upload.result.cause}"), icon=":material/warning:")


def copy_offer(tab: Tab, dataset: Dataset) -> None:
    """Offer earlier projects' verdicts on targets of the same name. Only the user knows if they are the same."""
    project = tab.open_project()
    if not (offers := review.on_offer(tab.store, project, dataset.all_targets().scored, dataset.ontology)):
        return
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        targets = quoted(list(dict.fromkeys(each.target for _, verdicts in offers for each in verdicts)), 3)
        st.markdown(f"You have reviewed {plain(targets)} before. Copy only if the same name means the same protein.")
        for other, verdicts in offers[:OFFERS_SHOWN]:
            label = f"Copy {review.counted(verdict_facts(verdicts))} from {plain(other.title)}"
            copy = partial(review.answer_offer, tab.store, project, [other], verdicts)
            inputs.button(label, copy, f"copy {other.id} {project.id}")
        decline = partial(review.answer_offer, tab.store, project, [other for other, _ in offers])
        inputs.button("Do not copy", decline, f"decline {project.id}")


def store_trouble(tab: Tab) -> None:
    if failure := tab.store.failure:
        words = (
            f"Your latest work is not saved, because {failure}. It stays in the server’s memory, and is saved as soon "
            "as that is put right. Download a work file before you stop the server."
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.error(plain(words), icon=":material/error:")
            if tab.view.page != "learn" and (project := tab.project):
                work_file_button(tab, project, "unsaved")
    if tab.cookie == tab.id and tab.view.page in ("calls", "data"):
        words = "This browser does not keep dagviz’s cookie, so it will not find its projects after a reload."
        st.warning(f"{words} Allow the cookie, or download a work file before you leave.", icon=":material/warning:")
    if tab.store.damage and not tab.knows_of_damage:
        tab.knows_of_damage = True
        tab.notices.append(tab.store.damage)

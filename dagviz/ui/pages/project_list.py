"""The part of Your data that lists this browser's projects, opens work files, and says where work is kept."""

from datetime import datetime
from functools import partial

import streamlit as st

from dagviz.formats.bundled import OWN
from dagviz.model.errors import shorten
from dagviz.projects import review
from dagviz.projects.files import listed_projects
from dagviz.projects.project import Project, update
from dagviz.server.exports import time_zone
from dagviz.ui.internals import UploadedFile
from dagviz.ui.state.projects import delete_project, open_work_file
from dagviz.ui.state.tab import AS_OWNER, Tab
from dagviz.ui.widgets import controls, inputs, link_controls
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.uploads import received
from dagviz.ui.widgets.work_files import work_file_button
from dagviz.view.links import change
from dagviz.view.view import View

LISTED = 8  # projects, until all are asked for


def show(tab: Tab) -> None:
    projects, open_id = listed_projects(tab.store, tab.workspace.browser), tab.view.project

    def take(file: UploadedFile) -> None:
        open_work_file(tab, received([file])[0])

    with controls.row():
        st.subheader("Your projects", anchor=False, width="content")
        st.space("stretch")
        if open_id:
            link_controls.button("New project", change(data=View.data, project=None), icon=":material/add:")
        key = inputs.bind_once("work file", take)
        with st.popover("Open a work file", icon=":material/folder_open:", key=f"open {key}"):
            st.file_uploader("A work file, from Export on the Calls page or from `dagviz projects`", key=key)
    st.caption(plain(_where_kept(tab)))
    for project in projects if st.session_state.get("all projects") else projects[:LISTED]:
        _row(tab, project, project.id == open_id)
    if len(projects) > LISTED:
        st.toggle("Show older projects", key="all projects")


def _where_kept(tab: Tab) -> str:
    settings = tab.everyone.settings
    whose, rest = "" if tab.is_owner else ", for this browser", f" {AS_OWNER}" if tab.is_guest else ""
    if not settings.folder:
        hours = f"{settings.hours:g} {'hour' if settings.hours == 1 else 'hours'}"
        return (
            f"Projects are kept in the server’s memory{whose}. They go {hours} after your last tab closes, or when the "
            f"server stops. To keep one longer, export it from the Calls page as a work file.{rest}"
        )
    if tab.is_owner:
        return f"Projects are saved as you work, in {settings.folder}."
    return f"Projects are saved on the server’s disk{whose}, until you delete them.{rest}"


def _row(tab: Tab, project: Project, is_open: bool) -> None:
    def rename(name: str) -> None:
        update(tab.store, project, name=shorten(name), used=project.used)

    progress, title = review.progress_of(tab.store, project), plain(project.title)
    files = "A bundled example" if project.example else shorten(", ".join(project.file_names), 200) or "No files yet"
    zone = time_zone(st.context.timezone, st.context.timezone_offset)
    last_used = f"last used {datetime.fromisoformat(project.used).astimezone(zone):%d %b %Y, %H:%M}"
    with st.container(horizontal=True, vertical_alignment="center", border=True, key=f"project-{project.id}"):
        st.markdown(f"**{title}** · {progress}  \n:small[{plain(files)} · {last_used}]", width="stretch")
        if is_open:
            st.badge("Open now", color="gray")
        else:
            opening = tab.opening(project)
            page = {} if opening["data"] == [OWN] else change(page="calls")  # it has no files to show here
            link_controls.button("Open", opening | page, f"open {project.id}")
        # The name is part of the key, so that the menu closes once it has changed.
        with st.popover("Rename", type="tertiary", key=f"rename {project.id} {project.name}"):
            inputs.text("New name", project.title, rename, project.id, max_chars=80, width=320)
        with st.popover("Delete", type="tertiary", key=f"delete {project.id}"), st.container(width=420):
            st.markdown(f"**{title}** has {progress}. Deleting it removes dagviz’s copies of its files too, for good.")
            with controls.row():
                work_file_button(tab, project)
                remove = partial(delete_project, tab, project)
                inputs.button("Delete this project", remove, f"delete {project.id}", type="primary")

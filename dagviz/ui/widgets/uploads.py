"""Taking a file from a visitor: dropped, chosen or pasted."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dagviz.formats.work_file import ALWAYS_ADDED, SEVERAL, Slot
from dagviz.model.errors import shorten
from dagviz.projects.files import NewFile, has_work, set_slot
from dagviz.projects.project import Project
from dagviz.projects.review import progress_of
from dagviz.server.budget import NoRoom
from dagviz.ui.internals import UploadedFile, forget_upload
from dagviz.ui.state.projects import take_files
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.text import plain

# The media type of what the server puts in the place of a file that it has no room to receive. It holds the refusal.
REFUSED = "application/x-dagviz-refused"


def received(files: list[UploadedFile]) -> list[NewFile]:
    for file in files:
        forget_upload(file)
    if refused := [file for file in files if file.type == REFUSED]:
        raise NoRoom(refused[0].getvalue().decode(errors="replace"))
    return [NewFile(file.name, file.getvalue()) for file in files]


def file_input(tab: Tab, slot: str, label: str, example: str) -> None:
    """Show the controls for dropping or pasting a file.

    The file goes to a project, and the controls are then emptied.
    """
    several, upload = slot in SEVERAL, tab.uploads.files.get(slot)

    def is_adding() -> bool:
        is_wanted = slot in ALWAYS_ADDED or (tab.view.project, slot) in tab.adding
        return is_wanted and slot in tab.uploads.files

    def take(files: Callable[[], list[NewFile]]) -> None:
        try:
            take_files(tab, slot, files(), is_adding())
        except NoRoom as refusal:
            tab.refusals[slot] = refusal.with_traceback(None)

    def take_uploaded(given: UploadedFile | list[UploadedFile]) -> None:
        take(partial(received, given if isinstance(given, list) else [given]))

    def take_text(text: str) -> None:
        number = f" {len(tab.uploads.files[slot].slot.files) + 1}" if is_adding() else ""
        take(lambda: [NewFile(f"pasted {slot}{number}", text.encode(errors="replace"))])

    def set_adding(wanted: bool) -> None:
        (tab.adding.add if wanted else tab.adding.discard)((tab.view.project, slot))

    key = inputs.bind_once(f"{slot} file", take_uploaded)
    st.file_uploader(label, key=key, accept_multiple_files=several, label_visibility="collapsed")
    with st.container(horizontal=True, vertical_alignment="center"):
        key = inputs.bind_once(f"{slot} text", take_text)
        with (
            st.popover("Paste", icon=":material/content_paste:", key=f"paste {key}"),
            st.form(f"form {slot}", border=False, width=420),
        ):
            st.text_area(f"{label}, pasted", key=key, placeholder=example, height=200)
            st.form_submit_button("Read")
        if upload and (project := tab.project):
            if several and slot not in ALWAYS_ADDED:
                inputs.toggle("Add to these", is_adding(), set_adding, slot)
            _remove_button(tab, project, slot, upload.slot)


def _remove_button(tab: Tab, project: Project, name: str, slot: Slot) -> None:
    """Show a button that removes the file that was added last.

    A project keeps its last file of scores until it is deleted.
    """

    def remove() -> None:
        set_slot(tab.store, project, name, replace(slot, files=slot.files[:-1]) if len(slot.files) > 1 else None)
        tab.store.settle_files()

    if name == "scores" and len(slot.files) == 1 and name in project.readable:
        return
    last, key = slot.files[-1], f"remove {project.id} {name} {slot.files}"
    label = f"Remove {plain(shorten(last.name, 24))}" if len(slot.files) > 1 else "Remove"
    if not (name in project.readable and last in project.readable[name].files and has_work(tab.store, project)):
        inputs.button(label, remove, key, icon=":material/delete:")
        return
    with st.popover(label, icon=":material/delete:", key=f"ask {name} {last.digest}"), st.container(width=420):
        words = f"This project has {progress_of(tab.store, project)}. Removing {last.name} deletes dagviz’s copy of it."
        st.markdown(plain(words))
        inputs.button("Remove this file", remove, key, type="primary")

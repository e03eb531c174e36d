"""Taking a file from a visitor: dropped, chosen or pasted."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dagviz.formats.work_file import ALWAYS_ADDED, SEVERAL, Slot, StoredFile
from dagviz.model.errors import shorten
from dagviz.projects.files import NewFile, set_slot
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
    several, upload, adding = slot in SEVERAL, tab.uploads.files.get(slot), f"add to {tab.view.project} {slot}"

    def is_adding() -> bool:
        return slot in tab.uploads.files and (slot in ALWAYS_ADDED or st.session_state.get(adding, False))

    def take_uploaded(given: UploadedFile | list[UploadedFile]) -> None:
        take_files(tab, slot, received(given if isinstance(given, list) else [given]), is_adding())

    def take_text(text: str) -> None:
        number = f" {len(tab.uploads.files[slot].slot.files) + 1}" if is_adding() else ""
        take_files(tab, slot, [NewFile(f"pasted {slot}{number}", text.encode(errors="replace"))], is_adding())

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
                st.toggle("Add to these", key=adding)
            # A project keeps its last file of scores until it is deleted.
            if slot != "scores" or len(upload.slot.files) > 1 or slot not in project.readable:
                _remove_menu(tab, project, slot, upload.slot)


def _remove_menu(tab: Tab, project: Project, name: str, slot: Slot) -> None:
    def remove(unwanted: StoredFile) -> None:
        kept = tuple(file for file in slot.files if file != unwanted)
        set_slot(tab.store, project, name, replace(slot, files=kept) if kept else None)
        tab.store.settle_files()

    key = f"remove {project.id} {name} {slot.files}"  # so that the menu closes once a file has gone
    with st.popover("Remove", icon=":material/delete:", key=inputs.token(key)):
        st.markdown(f"This project has {progress_of(tab.store, project)}. Removing a file deletes dagviz’s copy of it.")
        for file in slot.files:
            inputs.button(f"Remove {plain(shorten(file.name))}", partial(remove, file), f"{key} {file}")

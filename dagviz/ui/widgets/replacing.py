"""The question that is asked when a file would replace one in a project that has work in it.

The file is in a new project by then, so the reviewed one stays as it is unless the user says otherwise.
"""

from functools import partial

import streamlit as st

from dagviz.projects import files
from dagviz.projects.project import Project
from dagviz.ui.state.projects import delete_project
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.text import plain


def ask_about_replacing(tab: Tab, new: Project) -> bool:
    """Ask, if this project without scores was started to spare another. Return whether it was."""
    old = tab.project_before
    if not old or not (lost := plain(" and ".join(files.replaced(old, new.slots)))):
        return False
    changed = {name: slot for name, slot in new.slots.items() if slot != old.slots.get(name)}
    given = plain(" and ".join(slot.name for slot in changed.values()))

    def go_back(replacing: bool) -> None:
        project = files.put_slots(tab.store, tab.workspace.browser, old, changed, source=new) if replacing else old
        delete_project(tab, new)
        tab.redirect(tab.opening(project))

    with st.container(border=True), controls.row():
        st.markdown(
            f"**{given}** has started a new project, because it would replace {lost} in **{plain(old.title)}**, "
            "which has your work in it. Drop in the new project’s scores below. If you replace the file instead, "
            "your verdicts stay, but may no longer fit."
        )
        inputs.button(f"Replace {lost}", partial(go_back, True), f"replace {new.id}")
        inputs.button("Cancel", partial(go_back, False), f"cancel {new.id}", type="tertiary")
    return True

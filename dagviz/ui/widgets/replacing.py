"""The question that is asked when a file would replace one in a project that has work in it.

The file is in a new project by then, so the reviewed one stays as it is unless the user says otherwise.
"""

from functools import partial

import streamlit as st

from dagviz.projects import files
from dagviz.projects.project import Project, current
from dagviz.projects.review import progress_of
from dagviz.ui.state.projects import delete_projects
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.text import plain


def ask_about_replacing(tab: Tab, new: Project) -> bool:
    """Ask, if this project without scores was started to spare another. Return whether it was."""
    old = tab.project_before
    if not old or not (lost := files.replaced(old, new.slots)):
        return False
    browser, title = tab.workspace.browser, f"**{plain(old.title)}**"
    changed = {name: slot for name, slot in new.slots.items() if slot != old.slots.get(name)}
    given, lost_files = plain(" and ".join(slot.name for slot in changed.values())), plain(" and ".join(lost))

    def go_back(replacing: bool) -> None:
        project = files.give(tab.store, browser, old, changed, source=new) if replacing else old
        delete_projects(tab, [new])
        tab.redirect(tab.opening(project))

    def take_other_files() -> None:
        others = {name: slot for name, slot in old.slots.items() if name not in current(tab.store, new).slots}
        files.give(tab.store, browser, new, others, source=old)

    with st.container(border=True):
        if tab.started == new.id:
            with controls.row():
                st.markdown(f"This new project has **{given}**. Drop in its scores below.", width="content")
                inputs.button(f"Use the other files of {plain(old.title)}", take_other_files, f"others {new.id}")
            return True
        progress = progress_of(tab.store, old)
        work = progress if any(progress) else "your work in it"
        st.markdown(
            f"In {title}, which has {work}, **{given}** would replace {lost_files}. That project has not been changed. "
            "Should the file start a new project, with the scores that you drop in next? If you replace it instead, "
            "your verdicts stay, but may no longer fit."
        )
        with controls.row():
            start = partial(setattr, tab, "started", new.id)
            inputs.button("Start a new project", start, f"start {new.id}", type="primary")
            inputs.button(f"Replace {lost_files}", partial(go_back, True), f"replace {new.id}")
            inputs.button("Cancel", partial(go_back, False), f"cancel {new.id}", type="tertiary")
    return True

"""The menu that offers corrected scores, of one target or of all."""

import streamlit as st

from dagviz.formats.bundled import RELEASES
from dagviz.model.errors import plural
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import link_controls
from dagviz.view.files import FORMS
from dagviz.view.shown import Shown


def download_menu(tab: Tab, shown: Shown) -> None:
    dataset, has_target = shown.dataset, shown.view.page == "explore"
    is_edited = has_target and tab.edits_in_every_aspect(shown)
    with st.popover("Corrected scores", icon=":material/download:", key="downloads"):
        forms = [form for form in FORMS if form != "submission" or dataset.ontology.index.prefix in RELEASES]
        form = st.radio("Form", forms, format_func=FORMS.__getitem__, key="form")
        if has_target:
            label = f"This {dataset.noun}" + (", with your edits" if is_edited else "")
            link_controls.download(label, "one-target", form=form)
        if len(dataset.flat.targets) > 1 or not has_target:
            label = f"All {plural(len(dataset.flat.targets), dataset.noun)}" + (", without edits" if is_edited else "")
            link_controls.download(label, "all-targets", form=form)

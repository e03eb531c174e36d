"""An error in the place of a result, with the choices that would settle it."""

import streamlit as st

from dagviz.model.errors import DagvizError
from dagviz.ui.widgets import link_controls
from dagviz.ui.widgets.text import plain, show_error
from dagviz.view.links import PARAMETERS, change


def show_refusal(error: DagvizError) -> None:
    """Each suggested fix that only changes the view, such as which targets count, becomes a button."""
    if not (fixes := [fix for fix in error.fixes if fix.options.keys() <= PARAMETERS.keys()]):
        return show_error(error)
    st.info(plain(error.cause), icon=":material/help:")
    with st.container(horizontal=True):
        for fix in fixes:
            link_controls.button(fix.words, change(**fix.options), icon=":material/arrow_forward:")
    return None

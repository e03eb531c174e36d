"""An error in the place of a result, with the choices that would settle it."""

from functools import partial

import streamlit as st

from dagviz.model.errors import DagvizError
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.text import plain, show_error


def show_refusal(tab: Tab, error: DagvizError) -> None:
    """Each suggested fix that only changes the view, such as which targets count, becomes a button."""
    if not (fixes := [fix for fix in error.fixes if fix.options.keys() <= vars(tab.view).keys()]):
        return show_error(error)
    st.info(plain(error.cause), icon=":material/help:")
    with st.container(horizontal=True):
        for fix in fixes:
            inputs.button(fix.words, partial(vars(tab.view).update, fix.options), icon=":material/arrow_forward:")
    return None

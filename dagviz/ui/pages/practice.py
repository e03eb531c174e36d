"""Practice: predict each score of a random exercise."""

import secrets

import streamlit as st

from dagviz.course.exercises import LAST_SEED, METHODS, task
from dagviz.methods.variant import METHOD_NAMES, Variant
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs, link_controls
from dagviz.view.links import change


def show(tab: Tab) -> None:
    method, names = tab.view.variant.method, {each: METHOD_NAMES[each] for each in METHODS}
    st.subheader("Predict the next score", anchor=False)
    link_controls.choice("segments", "Method", "method", names, method, {x: change(method=Variant(x)) for x in names})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        link_controls.control("number", "Exercise number", "seed", 170, most=LAST_SEED, labelled=True)
        inputs.button(
            "Another", lambda: tab.redirect(change(seed=1 + secrets.randbelow(9999))), icon=":material/casino:"
        )
    st.markdown(task(method))
    with st.container(horizontal=True):
        link_controls.download("Worksheet", "teaching", of="worksheet")
        link_controls.download("Answer key", "teaching", of="answer-key")
    st.caption("The address of this page leads to the same exercise. Open the worksheet in a browser to print it.")

"""Practice: predict each score of a random exercise."""

import secrets

import streamlit as st

from dagviz.course.exercises import LAST_SEED, METHODS, exercise, task
from dagviz.course.scenes import whole_scene
from dagviz.course.worksheet import worksheet
from dagviz.methods.variant import Variant
from dagviz.server.files import File
from dagviz.ui.state.scenes import remembered
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs, player
from dagviz.ui.widgets.variant_controls import method_buttons


def show(tab: Tab, text: controls.Place, stage: controls.Place) -> None:
    view = tab.view
    seed, method = view.seed, view.variant.method if view.variant.method in METHODS else "tpr"
    scene = remembered(tab, (seed, method), lambda: whole_scene([exercise(seed, method)], quiz=True))

    def renumber(seed: int) -> None:
        view.seed, view.term = seed, None
        tab.give_cue(0)

    with text:
        st.subheader("Predict the next score", anchor=False)
        method_buttons(
            tab, "practice", Variant(method), lambda how: setattr(view, "variant", how(Variant(method))), METHODS
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            inputs.number("Exercise number", 1, LAST_SEED, seed, renumber)
            inputs.button("Another", lambda: renumber(1 + secrets.randbelow(9999)), icon=":material/casino:")
        st.markdown(task(method))
        sheet = File(f"worksheet-{method}-{seed}.html", lambda: [worksheet(scene).encode()], "text/html")
        inputs.download("Worksheet with answer key", sheet)
        st.caption("The address of this page leads to the same exercise. Open the worksheet in a browser to print it.")
    with stage:
        player.show(tab, scene, f"exercise {seed} {method}")

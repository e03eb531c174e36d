"""Practice: predict each score of a random exercise."""

import secrets
from functools import partial

import streamlit as st

from dagviz.course.exercises import LAST_SEED, METHODS, exercise, task
from dagviz.course.scenes import whole_scene
from dagviz.course.worksheet import worksheet
from dagviz.methods.variant import METHOD_NAMES, Variant
from dagviz.ui.internals import Place
from dagviz.ui.state.scenes import stage_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs, player
from dagviz.view.files import whole_file


def show(tab: Tab, text: Place, stage: Place) -> None:
    view = tab.view
    seed, method = view.seed, view.variant.method if view.variant.method in METHODS else "tpr"
    layout, room = view.layout, tab.rooms.get(("learn", 1))
    staged = stage_of(
        tab,
        (seed, method, layout, room),
        lambda: whole_scene([exercise(seed, method)], quiz=True, layout=layout, room=room),
    )

    def choose(method: str) -> None:
        view.variant = Variant(method)

    def renumber(seed: int) -> None:
        view.seed, view.term = seed, None
        tab.request_step(0)

    with text:
        st.subheader("Predict the next score", anchor=False)
        names = {each: METHOD_NAMES[each] for each in METHODS}
        inputs.segments("Method", names, method, choose, label_visibility="collapsed")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            inputs.number("Exercise number", 1, LAST_SEED, seed, renumber)
            inputs.button("Another", lambda: renumber(1 + secrets.randbelow(9999)), icon=":material/casino:")
        st.markdown(task(method))
        with st.container(horizontal=True):
            for label, name, answers in (("Worksheet", "worksheet", False), ("Answer key", "answer-key", True)):
                make = partial(worksheet, staged.scene.traces[0], answers=answers)
                inputs.download(label, whole_file(f"{name}-{method}-{seed}.html", make, "text/html"))
        st.caption("The address of this page leads to the same exercise. Open the worksheet in a browser to print it.")
    with stage:
        player.show(tab, staged, f"exercise {seed} {method}")

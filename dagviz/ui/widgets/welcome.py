"""What the first screen says to someone who has never seen dagviz."""

import streamlit as st

from dagviz.ui.widgets.shell import page_link

HEIGHT = 104  # pixels that it takes from the player


def welcome() -> None:
    st.html(
        f"""<section class="welcome" aria-label="About dagviz"><h1>dagviz</h1>
<p>A classifier has scored how likely one protein is to have each function below. Every kinase is an enzyme, so “kinase”
should never score higher than “enzyme”: that is the <b>true path rule</b>. Orange marks where these scores break it,
and <b>Play</b> shows a method repairing them. You can also {page_link("learn", "learn how it works")},
{page_link("data", "inspect your predictions")} or {page_link("compare", "compare methods")}.</p></section>"""
    )

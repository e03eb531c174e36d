"""Learn. Streamlit only gives the course its place, and web/course does the rest."""

from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets.components import component
from dagviz.view.course_contents import contents
from dagviz.view.shown import Shown


def page(_tab: Tab, _shown: Shown | None) -> None:
    component("course", "course", contents("app"))

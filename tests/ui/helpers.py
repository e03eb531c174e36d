"""A tab without a browser, which does what the browser would do with the link."""

from dagviz.projects.files import NewFile
from dagviz.ui.state.projects import dataset_of, take_files
from dagviz.ui.state.settings import workspaces
from dagviz.ui.state.tab import Tab
from dagviz.view.links import link_to


def new_tab(cookie="", key="", link="/data"):
    return at(Tab(workspaces(), cookie, key), link)


def at(tab, link):
    tab.redirects.clear()
    tab.follow(link)
    return tab


def load(tab, **contents):
    for slot, content in contents.items():
        take_files(tab, slot, [NewFile(f"{slot}.txt", content)])
        dataset_of(tab)
    return at(tab, link_to(tab.view))

"""Downloading a work file, and saying what opening one has changed."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dagviz.formats.facts import DETAIL, VERDICT
from dagviz.model.errors import plural, quoted
from dagviz.projects import merging
from dagviz.projects.merging import Difference
from dagviz.projects.project import Project
from dagviz.projects.review import counted
from dagviz.projects.work_files import Opened
from dagviz.server.budget import MB
from dagviz.server.exports import originals
from dagviz.server.settings import UPLOAD_SIZE
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs, link_controls
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.text_table import text_table

LISTED = 1_000  # differences in one table
SLOTS = {"truth": "known annotations", "predictors": "other predictors", "ia": "weights of terms"}


def work_file_button(tab: Tab, project: Project, slot: str = "") -> None:
    """Show the button, and beside it whatever would keep the work file from opening whole."""
    at_hand = tab.store.digests_of(project.id) | originals(tab).keys()
    link_controls.download("Download a work file", "work", f"work file {slot} {project.id}", of=project.id)
    sizes = {file.digest: file.size for each in project.slots.values() for file in each.files if file.digest in at_hand}
    size, limit = sum(sizes.values()) * 4 / 3 / MB, min(UPLOAD_SIZE, st.get_option("server.maxUploadSize"))
    if lacking := project.lacking(at_hand):
        words = (
            f"The work file will not include {quoted(lacking, 8)}. Whoever opens it will be asked for what is missing."
        )
        st.caption(plain(words), width="content")
    if size > limit:
        st.caption(
            f"It will have over {int(size):,} MB, and the upload limit is {limit} MB. To open it, start dagviz with a "
            "higher STREAMLIT_SERVER_MAX_UPLOAD_SIZE.",
            width="content",
        )


def work_file_report(tab: Tab) -> None:
    """Say what the last work file changed, and offer what it holds that lost to the project's own."""
    name, every, _ = tab.work_file or ("", [], 0)

    def take_kept(opened: Opened) -> None:
        merging.take(tab.store, opened.project, opened.merged.kept, f"taking what {name} says")
        opened.merged.taken.extend(opened.merged.kept)
        opened.merged.kept.clear()

    for opened in every:
        taken, kept = opened.merged
        added = counted(each.fact for each in taken if each.own is None and each.record)
        gained = f" The project now has {quoted(opened.added, 8)} too." if opened.added else ""
        st.info(plain(f"{name}: {added} added to {opened.project.title}.{gained}"), icon=":material/folder_open:")
        if taken:
            _table("What changed", "Before", "Now", taken)
            st.caption("Undo, on the Calls page, takes back verdicts and comments, but not GAF details or options.")
        if kept:
            words = f"For {plural(len(kept), 'difference')}, the project’s own is newer, or the file’s has no date."
            st.warning(f"{words} The project’s was kept. Please check.", icon=":material/history:")
            _table("What was kept", "In the project", "In the file", kept)
            inputs.button("Take the file’s instead", partial(take_kept, opened), f"older {opened.project.id}")


def _table(heading: str, own: str, theirs: str, differences: Sequence[Difference]) -> None:
    """List the differences. Those that replace something come first."""
    listed = sorted(differences, key=lambda each: (bool(each.record), each.own is None))[:LISTED]
    rows = [(_subject(each), _value(each, each.own), _value(each, each.theirs)) for each in listed]
    count = f"the first {LISTED:,} of {len(differences):,}" if len(differences) > LISTED else len(differences)
    text_table([f"{heading} ({count})", own, theirs], rows)


def _subject(difference: Difference) -> str:
    (kind, name, of, term), record = difference.fact, difference.record
    if record:
        return f"{of}: the {kind} on {_named(difference, term)}"
    if kind == DETAIL:
        return f"GAF detail: {name.replace('_', ' ')}" + (f" for {of} {term}".rstrip() if of else "")
    return f"How the {SLOTS.get(of, of)} {'is' if of == 'ontology' else 'are'} read: {name.replace('_', ' ')}"


def _named(difference: Difference, term: str) -> str:
    """A record has only the name of the term that it accepts, which after a swap is not the call."""
    record = difference.record
    return f"{record.name} ({term})" if record and record.term == term and record.name not in ("", term) else term


def _value(difference: Difference, value: object) -> str:
    match value:
        case None:
            return "none" if difference.record or difference.fact.kind == DETAIL else "automatic"
        case (verdict, str(term)) if difference.fact.kind == VERDICT:
            return (
                str(verdict) if term == difference.fact.term else f"{verdict}, swapped for {_named(difference, term)}"
            )
    return ", ".join(value) if isinstance(value, list) else str(value)

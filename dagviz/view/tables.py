"""Every table of the app, by its name, as a function of the link and the data."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import pandas as pd

from dagviz.analysis import overview
from dagviz.analysis.comparison import WITHOUT_CUTOFF
from dagviz.analysis.fixed_cutoff import AT_CUTOFF
from dagviz.analysis.known import known_of
from dagviz.analysis.tuning import PARAMETERS
from dagviz.formats.releases import newest
from dagviz.story import tables
from dagviz.story.calls import call_frame, calls_of
from dagviz.story.verdict import title
from dagviz.view import gains
from dagviz.view.links import Change, change
from dagviz.view.scenes import scene_of
from dagviz.view.shown import Shown, full_name
from dagviz.view.studies import comparison_of, tuning_of
from dagviz.view.view import RANKINGS

MOST_EDGES = 100


class PageTable(NamedTuple):
    section: str  # of the app, where it is
    make: Callable[[Shown], pd.DataFrame]
    selects: bool = False  # a click on a row draws and selects its term
    open: Callable[[Shown, str], Change] | None = None  # or it opens its target in this way
    decimals: Mapping[str, int] = {}  # for the columns of fractions that are not scores
    summaries: bool = False  # the screen adds each target's top calls and its review, as its row comes into view


def frame_of(shown: Shown, name: str) -> pd.DataFrame:
    return shown.dataset.frames.get((name, shown.view, *shown.edits.items()), lambda: TABLES[name].make(shown))


def _violations(shown: Shown) -> pd.DataFrame:
    return _narrowed(shown, tables.violation_table(scene_of(shown).traces[0]))


def _terms(shown: Shown) -> pd.DataFrame:
    scene = scene_of(shown)
    return _narrowed(shown, tables.term_table(scene.traces[0], scene.known if shown.dataset.truth else None))


def _calls(shown: Shown) -> pd.DataFrame:
    known = known_of(shown.dataset.labels(), shown.row)
    frame = call_frame(calls_of(scene_of(shown).traces[0], known, newest(shown.dataset.ontology)))
    return _narrowed(shown, frame.drop(columns=["target", "aspect", *(["known"] if known is None else [])]))


def _narrowed(shown: Shown, frame: pd.DataFrame) -> pd.DataFrame:
    view, scene = shown.view, scene_of(shown)
    if view.rows == "drawn":
        return frame[frame["term"].isin([scene.case.ids[node] for node in scene.picture.nodes])]
    if view.rows == "selected":
        return frame[frame.filter(["term", "parent"]).eq(str(view.term)).any(axis=1)]
    return frame


def aspect_within(shown: Shown) -> str | None:
    aspect = full_name(shown.view.within)
    return aspect if aspect in shown.dataset.aspects() else None


def census_of(shown: Shown) -> overview.Census:
    return shown.dataset.census(aspect_within(shown), shown.view.missing, shown.view.gap)


def _edges(shown: Shown) -> pd.DataFrame:
    return overview.edge_table(shown.dataset.flat, census_of(shown), MOST_EDGES)


def _targets(shown: Shown) -> pd.DataFrame:
    view, dataset = shown.view, shown.dataset
    changes = dataset.changes(aspect_within(shown), view.variant, view.missing)
    frame = overview.target_table(dataset.flat, census_of(shown), changes, shown.cutoff)
    targets = shown.first.all_targets()
    own = targets.rows[list(dataset.predictors).index(dataset.name)]
    if absent := [target for target, row in targets.scored.items() if own[row] < 0]:  # they are still to be reviewed
        counts = dict.fromkeys(frame.select_dtypes("integer"), "Int64")
        frame = frame.astype(counts).reindex(range(len(frame) + len(absent)))
        frame["target"] = [*dataset.flat.targets, *absent]
    ranking = list(dict.fromkeys([RANKINGS[view.rank], "worst gap", "violations"]))
    frame = frame.sort_values(ranking, ascending=False, kind="stable")
    return frame[frame.target.str.contains(view.search.strip(), case=False, regex=False)]


def _open_ranked(shown: Shown, target: str) -> Change:
    """Open what a target was ranked by: its calls, or its widest violation."""
    view, aspect = shown.view, aspect_within(shown)
    if view.rank != "gap" or target not in shown.dataset.rows():
        return change(page="calls", target=target, cell=aspect)
    cases = shown.dataset.cases(target).values()
    widest = [(*tables.widest_violation(x, view.missing), x.aspect) for x in cases if aspect in (None, x.aspect)]
    _, edge, aspect = max(widest, default=(0, [], None))
    return change(page="explore", target=target, aspect=aspect, show=edge, term=edge[1:], focus=None)


def _measures(headings: Mapping[str, str], shown: Shown) -> pd.DataFrame:
    result = comparison_of(shown).result
    return pd.DataFrame(
        {"scores": title(result, name)}
        | {headings[measure]: values[0] for measure, values in row.measures.items() if measure in headings}
        | ({"violations": row.violations} if result.has_own_methods and headings is WITHOUT_CUTOFF else {})
        for name, row in result.rows.items()
    )


_CHOSEN = {name: f"{symbol} chosen on the other folds" for name, symbol in PARAMETERS.items()}


def _folds(shown: Shown) -> pd.DataFrame:
    columns = ["held-out targets", _CHOSEN.get(shown.view.tune, ""), "Max’s Fmax", "tuned Fmax"]
    frame = pd.DataFrame(tuning_of(shown).result.folds).set_axis(columns, axis=1)
    frame.insert(0, "fold", range(1, len(frame) + 1))
    return frame.dropna(axis=1)


_SHARES = {gains.TERM_COLUMNS["frequency"]: 3, gains.TERM_COLUMNS["gain"]: 5}
_SOURCES = dict.fromkeys(["found", "avoided", "gain"], 4)
TABLES = {
    "Violations before": PageTable("explore", _violations, selects=True),
    "All terms": PageTable("explore", _terms, selects=True),
    "Calls": PageTable("explore", _calls, selects=True),
    "Disagreement": PageTable("compare", lambda shown: tables.disagreement_table(scene_of(shown).traces), selects=True),
    "Targets": PageTable("overview", _targets, open=_open_ranked, summaries=True),
    "Violated edges": PageTable("overview", _edges),
    "Accuracy": PageTable(
        "accuracy", partial(_measures, WITHOUT_CUTOFF), decimals=dict.fromkeys(WITHOUT_CUTOFF.values(), 4) | {"Smin": 2}
    ),
    "At the cut-off": PageTable(
        "accuracy", partial(_measures, AT_CUTOFF), decimals=dict.fromkeys(AT_CUTOFF.values(), 4)
    ),
    "By level": PageTable("accuracy", partial(gains.breakdown, "level"), decimals=_SOURCES),
    "By frequency": PageTable("accuracy", partial(gains.breakdown, "frequency"), decimals=_SOURCES),
    "Terms that gain": PageTable("accuracy", partial(gains.terms, 1), decimals=_SHARES),
    "Terms that lose": PageTable("accuracy", partial(gains.terms, -1), decimals=_SHARES),
    "Most helped": PageTable("accuracy", partial(gains.targets, 1), open=partial(gains.open_target, 1)),
    "Most hurt": PageTable("accuracy", partial(gains.targets, -1), open=partial(gains.open_target, -1)),
    "Folds": PageTable("accuracy", _folds, decimals=dict.fromkeys(_CHOSEN.values(), 1)),
}

"""Taking a project's verdicts away, as a web page, a table, a work file or a GAF."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta, timezone, tzinfo
from functools import partial
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from dagviz.drawing.calls.data import uniprot_page
from dagviz.drawing.calls.gaf_form import gaf_form
from dagviz.drawing.calls.report import Review, review_page
from dagviz.formats.bundled import credit, demonstration
from dagviz.formats.output.writing import verdicts_text
from dagviz.formats.releases import newest
from dagviz.formats.work_file import work_text
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.verdicts import Verdict, newest_per_call
from dagviz.projects import review
from dagviz.projects.exports import gaf_of, gaf_rows, known_by_target
from dagviz.projects.project import Project
from dagviz.projects.store import Store
from dagviz.projects.work_files import work_of
from dagviz.server.visitor import Visitor
from dagviz.view.calls import call_list_of, judged_otherwise, sources_of
from dagviz.view.files import Download, file_name, whole_file
from dagviz.view.shown import Shown

AT_ONCE = 20  # targets in the GAF's form


def time_zone(name: str | None, minutes_behind: int | None) -> tzinfo:
    """A browser's zone is better than its present offset, which is an hour out for a time before the clocks changed."""
    try:
        return ZoneInfo(name or "")
    except (KeyError, ValueError, OSError):
        return timezone(timedelta(minutes=-(minutes_behind or 0)))


def verdicts_file(store: Store, project: Project) -> Download:
    return whole_file("verdicts.tsv", partial(verdicts_text, review.verdicts_of(store, project)))


def review_file(store: Store, project: Project, shown: Shown, zone: tzinfo) -> Download:
    view, dataset, targets = shown.view, shown.first, shown.first.all_targets()
    by_target = dict[str, list[Verdict]]()
    for each in review.verdicts_of(store, project):
        row = targets.row(each.target)
        by_target.setdefault(each.target if row is None else targets.joined.targets[row], []).append(each)
    if not by_target:
        raise DagvizError("There is no review yet. Give a call a verdict or a comment first.")

    def reviews() -> Iterator[Review]:
        for target, verdicts in zip(by_target, map(newest_per_call, by_target.values()), strict=True):
            calls = call_list_of(shown, targets.scored[target]) if target in targets.scored else None
            page = uniprot_page(calls, project.gaf, dataset.flat.targets) if calls else None
            yield Review(target, calls, verdicts, judged_otherwise(verdicts, shown, calls), page)

    judge = newest(dataset.ontology)
    own = "".join(f", or {cutoff:.2f} for {name}" for name, cutoff in shown.own_cutoffs.items())
    agreed = ", and on which the predictors agree" if view.agreed else ""
    rescaled = [
        f"{name}: {x.message}"
        for name, each in dataset.predictors.items()
        for x in each.findings
        if x.code == "rescaled"
    ]
    facts = {
        "Predictions": ". ".join(filter(None, ["; ".join(sources_of(dataset)), dataset.note])),
        "Correction": f"{view.variant.name}, which changes scores so that no term outscores its parent",
        "Unscored ancestors": "taken as 0" if view.missing == "zero" else "",
        "Calls": f"The most specific terms that score at least {view.cutoff:.2f}{own}{agreed}",
        "Scores": "The flat score is the predictor’s own. A corrected score is bold if it supports the call.",
        "Rescaled to get flat scores": " ".join(rescaled),
        "Ontology": credit(dataset.ontology) or dataset.ontology.source,
        "GO release used for the flags": credit(judge) if judge is not dataset.ontology else "",
        "Known annotations": dataset.truth.source if dataset.truth else "",
        "Review": f"{review.progress_of(store, project)}, as of {datetime.now(zone).date()}",
    }
    name = f"{file_name(project.title, 'review')}.html"
    return Download(name, lambda: review_page(project.title, facts, reviews(), project.gaf))


def gaf_file(store: Store, project: Project, shown: Shown, zone: tzinfo) -> Download:
    dataset, predictors = shown.dataset, list(shown.dataset.predictors.values())
    rows = gaf_rows(store, project, predictors, dataset.truth)
    if not any(row.is_written for row in rows):
        raise DagvizError("No accepted term can go into a GAF yet. What is missing is marked in the form.")
    name = "demonstration" if demonstration(dataset.flat) else file_name(project.title)
    return whole_file(f"{name}.gaf", partial(gaf_of, project, rows, predictors, zone))


def gaf_form_data(store: Store, project: Project, shown: Shown) -> dict[str, Any]:
    """Return the form for some of the targets."""
    dataset, predictors, first = shown.dataset, list(shown.dataset.predictors.values()), shown.view.first
    rows = gaf_rows(store, project, predictors, dataset.truth)
    targets = list(dict.fromkeys(row.verdict.target for row in rows))
    some = targets[first : first + AT_ONCE] or targets[:AT_ONCE]
    known = known_by_target(some, predictors, dataset.truth)
    with_symbols = {target for target, each in known.items() if each and any(x.symbol for x in each.statements)}
    rows = [row for row in rows if row.verdict.target in some]
    return {"markup": gaf_form(rows, project.gaf, with_symbols, newest(dataset.ontology)), "project": project.id}


def originals(visitor: Visitor) -> Mapping[str, Path]:
    """Return the command line's files by their digests, if this visitor may take them away."""
    return visitor.served.paths if visitor.served and visitor.is_owner else {}


def work_file(visitor: Visitor, project: Project, zone: tzinfo) -> Download:
    work = work_of(visitor.store, project, originals(visitor))
    lacking = project.lacking(visitor.store.digests_of(project.id) | originals(visitor).keys())
    damaged = [name for name in project.lacking(work.contents) if name not in lacking]
    notice = f"The work file lacks {quoted(damaged)}, which can no longer be read." if damaged else ""
    name = f"{file_name(project.title, 'work', str(datetime.now(zone).date()))}.json"
    return Download(name, partial(work_text, work), notice)

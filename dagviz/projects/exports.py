"""A project's accepted terms as a GAF, for the app and the command line alike."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import datetime, tzinfo

from dagviz.analysis.flags import flags_of, verdict_conflicts
from dagviz.analysis.known import Known, known_of
from dagviz.formats.bundled import EXAMPLES, NEWEST_GO
from dagviz.formats.ontologies import bundled_ontology
from dagviz.formats.output.gaf import GafRow, gaf_row, gaf_text
from dagviz.formats.output.gaf_details import product_of
from dagviz.formats.output.gaf_rules import Problem
from dagviz.formats.releases import newest
from dagviz.methods.labels import labels_for
from dagviz.model.errors import DagvizError
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.model.verdicts import ACCEPTED, Verdict
from dagviz.projects.project import Project
from dagviz.projects.review import verdicts_of
from dagviz.projects.store import Store

GONE = Problem("", "The scores, as they are read now, have no such target.")


def gaf_rows(store: Store, project: Project, predictors: Sequence[Scores], truth: Scores | None) -> list[GafRow]:
    """Return a row for each accepted term, target by target, with all that speaks against it.

    Without any scores, every target counts, and the terms are judged by the newest bundled GO.
    """
    by_target, used, rows = defaultdict[str, list[Verdict]](list), _ontology(predictors), []
    for each in verdicts_of(store, project):
        by_target[each.target].append(each)
    go, scored = newest(used), known_by_target(by_target.keys(), predictors, truth)
    for target, verdicts in by_target.items():
        known, conflicts = scored.get(target), verdict_conflicts(verdicts, used, go)
        product = product_of(target, known.statements if known else [], project.gaf)
        for verdict in (each for each in verdicts if each.verdict == ACCEPTED):
            row = gaf_row(verdict, product, project.gaf, used, go)
            flags = [*flags_of(verdict.term, known, go), *conflicts[verdict.call]] if row.aspect else []
            row.problems.extend(Problem("", f"{flag[0].upper()}{flag[1:]}.", False) for flag in flags)
            row.problems.extend([GONE] if predictors and target not in scored else [])
            rows.append(row)
    return rows


def known_by_target(
    targets: Collection[str], predictors: Sequence[Scores], truth: Scores | None
) -> dict[str, Known | None]:
    """Return what is known of each of these targets that some predictor has."""
    known: dict[str, Known | None] = {}
    for flat in predictors:
        labels = None
        with suppress(DagvizError):  # a further predictor need not share any target with the annotations
            labels = truth and labels_for(flat, truth)
        for row, target in enumerate(flat.targets):
            if target in targets and not known.get(target):
                known[target] = known_of(labels, row)
    return known


def gaf_of(project: Project, rows: Sequence[GafRow], predictors: Sequence[Scores], zone: tzinfo | None = None) -> bytes:
    """`zone` is the curator's time zone, by default this machine's."""
    notes = [EXAMPLES[project.example].note] if project.example else []
    used = _ontology(predictors)
    if used.release and used.release != newest(used).release:
        notes.append(f"The scores were corrected on GO release {used.release}, and the terms checked on the one above.")
    return gaf_text(rows, newest(used), datetime.now(zone), notes)


def _ontology(predictors: Sequence[Scores]) -> Ontology:
    return predictors[0].ontology if predictors else bundled_ontology(NEWEST_GO)

"""Accepted verdicts as GAF 2.2. What only the curator can know is asked for, and never guessed."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, tzinfo
from typing import NamedTuple

from dagviz.formats.output import gaf_rules as rules
from dagviz.formats.output.gaf_details import Product, Submission
from dagviz.formats.output.gaf_rules import Claim, Problem
from dagviz.model.errors import shorten
from dagviz.model.hierarchy import ASPECT_ROOTS
from dagviz.model.ontology import Ontology
from dagviz.model.verdicts import Verdict


class GafRow(NamedTuple):
    verdict: Verdict
    product: Product
    claim: Claim
    aspect: str  # "process", "function" or "component"; empty for a term that no GAF can hold
    problems: list[Problem]

    @property
    def is_written(self) -> bool:
        return not any(each.is_error for each in self.problems)

    @property
    def cause(self) -> str:
        """Why it is left out."""
        errors = " ".join(each.text for each in self.problems if each.is_error)
        return f"{shorten(self.verdict.target)} {shorten(self.verdict.term)}: {errors}"


def gaf_row(verdict: Verdict, product: Product, given: Submission, used: Ontology, go: Ontology) -> GafRow:
    """`used` is the ontology that the scores were read on, and `go` the newest release at hand."""
    term, own = verdict.term, given.own(verdict.target, verdict.term)
    aspect = go.dag_names[go.dag[go.index.position[term]]] if term in go else verdict.aspect
    if obstacle := _obstacle(term, aspect, used, go):
        return GafRow(verdict, product, Claim(term, "", "", "", "", ""), "", [Problem("", obstacle)])
    aspect, evidence = aspect.partition("_")[2], own.get("evidence", given.evidence)
    allowed, usual = rules.relations_for(term, aspect, go), getattr(given, f"{aspect}_relation")
    claim = Claim(
        term,
        next(each for each in (own.get("relation"), usual, allowed[0]) if each in allowed),  # as GO rule 61 repairs it
        evidence,
        rules.spelled(own.get("reference", given.reference)),
        own.get("with_from", given.with_from if evidence == given.evidence else ""),
        given.assigned_by,
    )
    problems = [*rules.product_problems(product), *rules.source_problems(claim, product.object_type)]
    return GafRow(verdict, product, claim, aspect, [*problems, *rules.claim_problems(product, claim, aspect, go)])


def _obstacle(term: str, aspect: str, used: Ontology, go: Ontology) -> str | None:
    if go.is_obsolete(term):
        return "The term is obsolete, and must be swapped for a current one (GO rule 20)."
    if not ((term in used or term in go) and re.fullmatch(r"GO:[0-9]{7}", term) and aspect in ASPECT_ROOTS):
        return "GO has no such term."
    return "A root says only that nothing is known (GO rule 11)." if term in ASPECT_ROOTS.values() else None


def gaf_text(rows: Sequence[GafRow], go: Ontology, now: datetime, notes: Sequence[str] = ()) -> bytes:
    """At least one row must be free of errors. GAF has no column for comments, so they are lines of its header.

    All dates are in the time zone of `now`, or in this machine's if it has none.
    """
    written = [row for row in rows if row.is_written]
    commented = [row.verdict for row in written if row.verdict.comment]
    header = [
        "gaf-version: 2.2",
        f"generated-by: {written[0].claim.assigned_by}",
        f"date-generated: {now.date()}",
        f"go-version: http://purl.obolibrary.org/obo/go/releases/{go.release}/go.owl",
        *notes,
        *(f"Comment on {each.target} {each.term}: {each.comment}" for each in commented),
        *(f"Accepted, but left out: {row.cause}" for row in rows if not row.is_written),
    ]
    # Two calls may have been swapped for one term.
    cells = {(row.verdict.target, row.claim.term): _cells(row, now.tzinfo) for row in written}
    lines = [*(f"!{_one_line(line)}" for line in header), *("\t".join(map(_one_line, x)) for x in cells.values())]
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def _one_line(text: str) -> str:
    """Without tabs or line ends, no text can become a cell or a row."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def _cells(row: GafRow, zone: tzinfo | None) -> list[str]:
    product, claim, time = row.product, row.claim, datetime.fromisoformat(row.verdict.time)
    with suppress(OverflowError, ValueError, OSError):  # a work file may hold a time at the very end of the calendar
        time = time.astimezone(zone)
    day = time.date().isoformat().replace("-", "")
    name = product.name.lstrip("=+-@ ")  # which a spreadsheet would run
    return [
        *(product.database, product.id, product.symbol),
        *(claim.relation, claim.term, claim.reference, claim.evidence, claim.with_from, row.aspect[0].upper()),
        *(name, "", product.object_type, f"taxon:{product.taxon}", day, claim.assigned_by, "", product.form),
    ]

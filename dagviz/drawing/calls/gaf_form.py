"""A GAF's rows as the JSON of a form. calls/types.d.ts describes it, as `GafData`."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

from dagviz.formats.output import gaf_rules as rules
from dagviz.formats.output.gaf import GafRow, gaf_row
from dagviz.formats.output.gaf_details import FOR_TARGET, FOR_TERM, OBJECT_TYPES, Submission, product_of
from dagviz.formats.output.gaf_rules import Claim, Problem
from dagviz.model.annotations import Statement
from dagviz.model.ontology import Ontology
from dagviz.model.verdicts import LONGEST_TEXT

Json = dict[str, Any]
LABELS = {
    "evidence": "Evidence code",
    "reference": "Reference",
    "with_from": "With or from",
    "assigned_by": "Assigned by",
    "database": "Database, where none is known",
    "taxon": "Taxon, where none is known",
    "object_type": "The targets are",
    "process_relation": "Relation to a process",
    "function_relation": "Relation to a function",
    "component_relation": "Relation to a component",
}
ROW_LABELS = LABELS | {"database": "Database", "id": "Id", "symbol": "Symbol", "taxon": "Taxon", "relation": "Relation"}
OPTIONS = {"evidence": rules.EVIDENCE_CODES, "object_type": OBJECT_TYPES} | {
    f"{aspect}_relation": relations for aspect, relations in rules.RELATIONS.items()
}


def form_data(
    rows: Sequence[GafRow],
    given: Submission,
    statements: Mapping[str, Sequence[Statement]],
    used: Ontology,
    go: Ontology,
) -> Json:
    """Return the form.

    A problem with the project's own answers is stated once, and not in each row that inherits it.
    """
    met = dict.fromkeys(problem for row in rows for problem in row.problems)
    claim = Claim("", "", given.evidence, rules.spelled(given.reference), given.with_from, given.assigned_by)
    own = set(rules.source_problems(claim, given.object_type))
    shared = [each for each in met if each in own or each.field == "object_type"]
    usual = {name: options[0] for name, options in OPTIONS.items() if name != "evidence"}
    fields = [
        _field(x, label, getattr(given, x), usual.get(x, ""), OPTIONS.get(x), shared) for x, label in LABELS.items()
    ]
    targets = []
    for target, some in groupby(rows, lambda row: row.verdict.target):
        by_term = {row.claim.term: row for row in some}
        product = next(iter(by_term.values())).product
        problems = [each for each in rules.product_problems(product) if each.field in FOR_TARGET]
        is_symbol_given = "symbol" in given.own(target) or any(each.symbol for each in statements.get(target, []))
        if not (problems or is_symbol_given or f"GN={product.symbol}" in target):
            words = f"Check the symbol. GO expects the gene’s own there, and {product.symbol} is only a guess."
            problems.append(Problem("symbol", words, False))
        inherited = product._asdict() | {
            name: getattr(product_of(target, statements.get(target, []), given.answered(name, "", target)), name)
            for name in given.own(target).keys() & set(FOR_TARGET)
        }
        targets.append(
            {
                "target": target,
                "note": " ".join(filter(None, [product.name, product.form and f"Isoform {product.form}"])),
                **_line(FOR_TARGET, given.own(target), inherited, {}, problems),
                "terms": [_term(row, given, [*shared, *problems], used, go) for row in by_term.values()],
            }
        )
    return {"fields": fields, "problems": _problems(shared), "targets": targets, "longest": LONGEST_TEXT}


def _term(row: GafRow, given: Submission, said: Sequence[Problem], used: Ontology, go: Ontology) -> Json:
    verdict, own = row.verdict, given.own(row.verdict.target, row.verdict.term)
    own = {name: text for name, text in own.items() if name != "relation" or text == row.claim.relation}
    inherited = row.claim._asdict()
    for name in own.keys() & set(FOR_TERM):
        without = given.answered(name, "", verdict.target, verdict.term)
        inherited[name] = getattr(gaf_row(verdict, row.product, without, used, go).claim, name)
    options = OPTIONS | {"relation": rules.relations_for(verdict.term, row.aspect, go) if row.aspect else ()}
    line = _line(FOR_TERM if row.aspect else (), own, inherited, options, [x for x in row.problems if x not in said])
    return {"term": verdict.term, "name": verdict.name, "isWritten": row.is_written, **line}


def _line(
    names: Iterable[str],
    own: Mapping[str, str],
    inherited: Mapping[str, str],
    options: Mapping[str, Sequence[str]],
    problems: Sequence[Problem],
) -> Json:
    fields = [_field(x, ROW_LABELS[x], own.get(x, ""), inherited[x], options.get(x), problems) for x in names]
    return {"fields": fields, "problems": _problems(problems)}


def _field(
    name: str, label: str, value: str, inherited: str, options: Sequence[str] | None, problems: Sequence[Problem]
) -> Json:
    is_wrong = any(each.field == name and each.is_error for each in problems)
    return {
        "name": name,
        "label": label,
        "value": value,
        "inherited": inherited,
        "options": options,
        "isWrong": is_wrong,
    }


def _problems(problems: Iterable[Problem]) -> list[Json]:
    return [{"kind": "bad" if each.is_error else "warn", "text": each.text} for each in problems]

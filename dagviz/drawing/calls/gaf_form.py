"""A GAF's rows as the HTML of a form: the project's answers, and below them each target's rows with their problems."""

import json
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element

from dagviz.drawing.calls.markup import html, markup
from dagviz.formats.output import gaf_rules as rules
from dagviz.formats.output.gaf import GafRow
from dagviz.formats.output.gaf_details import FOR_TARGET, FOR_TERM, OBJECT_TYPES, Submission
from dagviz.formats.output.gaf_rules import Claim, Problem
from dagviz.model.ontology import Ontology
from dagviz.model.verdicts import LONGEST_TEXT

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


def gaf_form(rows: Sequence[GafRow], given: Submission, with_symbols: Container[str], go: Ontology) -> str:
    """`with_symbols` are the targets whose known annotations give their symbol.

    A problem with the project's own answers is stated once, and not in each row that inherits it.
    """
    met = dict.fromkeys(problem for row in rows for problem in row.problems)
    claim = Claim("", "", given.evidence, rules.spelled(given.reference), given.with_from, given.assigned_by)
    own = set(rules.source_problems(claim, given.object_type))
    shared = [each for each in met if each in own or each.field == "object_type"]
    usual = {name: options[0] for name, options in OPTIONS.items() if name != "evidence"}
    fields = [_field(x, label, getattr(given, x), usual.get(x, ""), OPTIONS, shared) for x, label in LABELS.items()]
    sections = (
        html("section", "", *_target_lines(list(some), target in with_symbols, given, shared, go), aria_label=target)
        for target, some in groupby(rows, lambda row: row.verdict.target)
    )
    return markup(_line("answers", html("h2", "", "For all rows"), fields, shared), *sections)


def _target_lines(
    rows: Sequence[GafRow], has_symbol: bool, given: Submission, shared: Sequence[Problem], go: Ontology
) -> Iterator[Element]:
    target, product = rows[0].verdict.target, rows[0].product
    own = given.own(target)
    problems = [each for each in rules.product_problems(product) if each.field in FOR_TARGET]
    if not (problems or has_symbol or "symbol" in own or f"GN={product.symbol}" in target):
        words = f"Check the symbol. GO expects the gene’s own there, and {product.symbol} is only a guess."
        problems.append(Problem("symbol", words, False))
    note = html("span", "id", f" {product.name} ", product.form and f"Isoform {product.form}")
    fields = [_field(x, ROW_LABELS[x], own.get(x, ""), getattr(product, x), {}, problems) for x in FOR_TARGET]
    yield _line("product", html("h2", "", target, note), fields, problems, target)
    for row in {row.claim.term: row for row in rows}.values():
        yield _term_line(row, given, [each for each in row.problems if each not in (*shared, *problems)], go)


def _term_line(row: GafRow, given: Submission, problems: Sequence[Problem], go: Ontology) -> Element:
    target, term, fields = row.verdict.target, row.verdict.term, []
    for name in FOR_TERM if row.aspect else ():
        text, written = given.own(target, term).get(name, ""), getattr(row.claim, name)
        text = "" if name == "relation" and text != written else text  # one that the term cannot have is ignored
        options = OPTIONS | {"relation": rules.relations_for(term, row.aspect, go)}
        fields.append(_field(name, ROW_LABELS[name], text, "As for all rows" if text else written, options, problems))
    heading = html("p", "", html("b", "", row.verdict.name), html("span", "id", f" {term}"))
    outcome = "Left out. " if any(each.is_error for each in problems) else "Fill in the red fields above. "
    return _line("annotation", heading, fields, problems, target, term, "" if row.is_written else outcome)


def _line(
    kind: str,
    heading: Element,
    fields: Sequence[Element],
    problems: Sequence[Problem],
    target: str = "",
    term: str = "",
    outcome: str = "",
) -> Element:
    flags = (html("span", "flag bad" if each.is_error else "flag warn", each.text) for each in problems)
    why = html("p", "why", html("span", "lost", outcome), *flags)
    label, about = term or target or "For all rows", json.dumps({"target": target, "term": term})
    return html("div", kind, heading, *fields, why, role="group", aria_label=label, data_about=about)


def _field(
    name: str, label: str, text: str, inherited: str, options: Mapping[str, Sequence[str]], problems: Sequence[Problem]
) -> Element:
    """An empty field inherits the value that it shows in grey."""
    if name in options:
        values = dict.fromkeys(x for x in (*options[name], text) if x and (x != inherited or x == text))
        others = (html("option", "", x, value=x, selected="" if x == text else None) for x in values)
        control = html("select", "", html("option", "", inherited or "Choose one", value=""), *others)
    else:
        control = html("input", value=text, placeholder=inherited, maxlength=LONGEST_TEXT, spellcheck="false")
    is_wrong = any(each.field == name and each.is_error for each in problems)
    control.attrib |= {"name": name, "aria-label": label, "aria-invalid": json.dumps(is_wrong)}
    return html("label", "", label, control)

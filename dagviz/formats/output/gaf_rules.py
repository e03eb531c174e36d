"""The checks of the GAF 2.2 specification, and those of GO's numbered annotation rules that need only GO itself."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dagviz.formats.output.gaf_details import ACCESSION, COMPLEX_TYPE, OBJECT_TYPES, UNIPROT, Product
from dagviz.model.errors import shorten
from dagviz.model.ontology import Ontology

# The codes that are offered, and what GO's eco-usage-constraints.yaml says of each one's With/From (GO rule 43).
WITH_FROM = {
    "RCA": "optional",  # first, since it suits a reviewed prediction
    **dict.fromkeys(("ISM", "IGC"), "recommended"),
    **dict.fromkeys(("IEA", "ISS", "ISO", "ISA", "IC", "IPI", "IGI", "HGI"), "mandatory"),
    **dict.fromkeys(("IMP", "HMP"), "optional"),
    **dict.fromkeys(("EXP", "IDA", "IEP", "HTP", "HDA", "HEP", "TAS", "NAS"), "disallowed"),
}
EVIDENCE_CODES = tuple(WITH_FROM)
GROUPING_CODES = ("IGC", "IC", "IPI", "IGI", "HGI", "IMP", "HMP")  # whose With/From may join ids by commas
# Those that GO's gorefs.yaml marks as obsolete, has merged into another, or has dropped.
RETIRED_REFERENCES = {
    f"GO_REF:{number:07}"
    for number in (
        *(1, 5, 6, 7, 9, 10, 13, 14, 16, 17, 18, 19, 20, 23, 26, 29, 30, 31, 32, 35, 37, 38, 39, 40, 42, 45, 46, 48),
        *(49, 53, 55, 56, 57, 77, 82, 98, 99, 100, 102, 103, 106, 112),
    )
}
# For each aspect, the first is the specification's default, which claims the least.
RELATIONS = {
    "process": (
        *("acts_upstream_of_or_within", "involved_in", "acts_upstream_of"),
        *(f"acts_upstream_of{x}_{y}_effect" for x in ("", "_or_within") for y in ("positive", "negative")),
    ),
    "function": ("enables", "contributes_to"),
    "component": ("located_in", "is_active_in", "colocalizes_with"),
}
COMPLEX, CATALYTIC = "GO:0032991", "GO:0003824"
SELF_BINDING = ("GO:0042803", "GO:0051260", "GO:0051289", "GO:0070207", "GO:0043621", "GO:0032840")
_NAME, _LOCAL = r"[A-Za-z][\w.-]*", r"[\w][\w.:-]*"
_ID = rf"{_NAME}:{_LOCAL}"
_REFERENCE = rf"PMID:\d+|GO_REF:\d{{7}}|DOI:10\.[^\s|,\"]+|(?!PMID:|GO_REF:|DOI:){_ID}"


class Problem(NamedTuple):
    field: str  # the one that the user should change, or empty if there is none
    text: str
    is_error: bool = True  # the row is then left out


class Claim(NamedTuple):
    """What is said of a gene product in one row."""

    term: str
    relation: str
    evidence: str
    reference: str
    with_from: str
    assigned_by: str


def _has_form(form: str, text: str) -> bool:
    return bool(re.fullmatch(form, text, re.ASCII))


def spelled(reference: str) -> str:
    """Return it with GO's spelling of each prefix, such as DOI for doi."""
    return re.sub(r"(?ai)(^|\|)(pmid|doi|go_ref):", lambda prefix: prefix[0].upper(), reference)


def is_a(term: str, kinds: tuple[str, ...], go: Ontology) -> bool:
    """Return whether a term is one of these, or lies below one by is_a edges alone."""
    if term in kinds or term not in go:
        return term in kinds
    edges = range(*go.parent_start[go.index.position[term] :][:2])
    return any(is_a(go.ids[go.parents[edge]], kinds, go) for edge in edges if go.edge_relations[edge] == "is_a")


def product_problems(product: Product) -> Iterator[Problem]:
    database, id = product.database, shorten(product.id, 40)
    if not database:
        yield Problem("id", f"Enter the UniProtKB accession of {id}, or name the database that its id comes from.")
    elif not _has_form(_NAME, database):
        yield Problem("database", "The database must be one word from GO’s list, such as UniProtKB (GO rule 27).")
    elif database == UNIPROT and not _has_form(ACCESSION, product.id):
        yield Problem("id", f"{id} is not a UniProtKB accession. Enter one such as P04637 (GO rule 27).")
    elif not _has_form(_LOCAL, product.id):
        yield Problem("id", "An id may hold only letters, digits and . _ - : (GO rule 27).")
    elif not re.fullmatch(r"\w[^|\"]*", product.symbol):
        yield Problem("symbol", "A symbol must start with a letter or a digit, and hold no | or quotation mark.")
    if not _has_form("[1-9][0-9]*", product.taxon):
        yield Problem("taxon", "Enter NCBI’s number for the species, such as 9606 for human.")
    if product.object_type not in OBJECT_TYPES:
        yield Problem("object_type", f"GAF 2.2 has no type “{shorten(product.object_type)}”. Choose another.")


def source_problems(claim: Claim, object_type: str) -> Iterator[Problem]:
    """These depend neither on the term nor on which gene product it is, so many rows can share them."""
    yield from _reference_problems(claim.reference, claim.evidence)
    if not _has_form(_NAME, claim.assigned_by):
        yield Problem("assigned_by", "Enter your group’s name as one word, as GO’s list of groups has it.")
    code, with_from = claim.evidence, claim.with_from
    need = "recommended" if (code, object_type) == ("IPI", COMPLEX_TYPE) else WITH_FROM.get(code)
    between = "[|,]" if code in GROUPING_CODES else r"\|"
    if not need:
        words = f"dagviz cannot write the evidence code {shorten(code)}. Choose another."
        advice = "RCA is for a computational analysis that you have reviewed."
        yield Problem("evidence", f"{words if code else 'Choose an evidence code.'} {advice}")
    elif with_from and need == "disallowed":
        yield Problem("with_from", f"With {code}, “With or from” must be empty (GO rule 43).")
    elif code == "IC" and not _has_form(rf"GO:\d{{7}}({between}GO:\d{{7}})*", with_from):
        yield Problem("with_from", "IC needs, under “With or from”, the GO id that it was inferred from (GO rule 16).")
    elif not with_from and need in ("mandatory", "recommended"):
        verb = "requires" if need == "mandatory" else "recommends"
        words = f"With {code}, GO {verb} the id of what the term was inferred from. Enter it under “With or from”."
        yield Problem("with_from", words, need == "mandatory")
    elif with_from and not _has_form(rf"{_ID}({between}{_ID})*", with_from):
        yield Problem("with_from", "“With or from” must be ids such as UniProtKB:P04637, with | between them.")


def _reference_problems(reference: str, code: str) -> Iterator[Problem]:
    ids, shown = reference.split("|"), shorten(reference, 40)
    kinds = {each.partition(":")[0] for each in ids}
    if not reference:
        yield Problem("reference", "Enter a reference for the method: a PMID such as PMID:123, a DOI or a GO_REF.")
    elif not all(_has_form(_REFERENCE, each) for each in ids):
        yield Problem("reference", f"“{shown}” is not a reference. Write it with no spaces, as in PMID:123.")
    elif not kinds & {"PMID", "DOI", "GO_REF"}:
        yield Problem("reference", f"GO does not accept “{shown}”. Enter a PMID, a DOI or a GO_REF (GO rule 33).")
    elif retired := RETIRED_REFERENCES.intersection(ids):
        yield Problem("reference", f"GO no longer accepts {min(retired)}. Enter another reference (GO rule 30).")
    elif len(kinds) < len(set(ids)):
        yield Problem("reference", "A row should cite one source, but two ids are of one kind (GO rule 55).", False)
    elif not kinds & {"PMID", "GO_REF"} and code in WITH_FROM.keys() - {"IEA", "ISM"}:
        yield Problem("reference", f"With {code}, GO expects a PMID. Add it if the paper has one (GO rule 43).", False)


def claim_problems(product: Product, claim: Claim, aspect: str, go: Ontology) -> Iterator[Problem]:
    term, code, others = claim.term, claim.evidence, re.split("[|,]", claim.with_from)
    is_with_itself = f"{product.database}:{product.id}" in others
    is_complex, can_have_with = product.object_type == COMPLEX_TYPE, WITH_FROM.get(code) != "disallowed"
    dropped = [
        (6, "evidence", f"{code} is only for biological processes", code in ("IEP", "HEP") and aspect != "process"),
        (16, "with_from", "A term cannot be inferred from itself", code == "IC" and set(others) == {term}),
        (20, "with_from", "A term under “With or from” is obsolete", any(map(go.is_obsolete, others))),
        (39, "", "A complex cannot be annotated as being a complex", is_complex and is_a(term, (COMPLEX,), go)),
    ]
    lacks_itself = can_have_with and not is_with_itself and is_a(term, SELF_BINDING, go)
    is_circular = is_with_itself and code in ("ISS", "ISA", "ISO")
    reported = [
        (7, "evidence", "IPI is weak evidence of a catalytic activity", code == "IPI" and is_a(term, (CATALYTIC,), go)),
        (46, "with_from", "For binding to itself, GO expects the target’s own id under “With or from”", lacks_itself),
        (50, "with_from", "A term should not be inferred from the target’s similarity to itself", is_circular),
    ]
    for rules in (dropped, reported):
        yield from (Problem(x, f"{text} (GO rule {n}).", rules is dropped) for n, x, text, holds in rules if holds)


def relations_for(term: str, aspect: str, go: Ontology) -> tuple[str, ...]:
    return ("part_of",) if is_a(term, (COMPLEX,), go) else RELATIONS[aspect]

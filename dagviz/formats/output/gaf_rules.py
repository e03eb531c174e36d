"""The checks of the GAF 2.2 specification, and those of GO's numbered annotation rules that need only GO itself."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dagviz.formats.output.gaf_details import ACCESSION, OBJECT_TYPES, UNIPROT, Product
from dagviz.model.errors import shorten
from dagviz.model.ontology import Ontology

EVIDENCE_CODES = (
    *("RCA", "ISM", "IEA", "ISS", "ISO", "ISA", "IGC", "IC", "TAS", "NAS"),
    *("EXP", "IDA", "IPI", "IMP", "IGI", "IEP", "HTP", "HDA", "HMP", "HGI", "HEP"),
)
# Release 0.2 offered these too.
BARRED_CODES = {
    **dict.fromkeys(("IBA", "IBD"), "is only for GO’s own phylogenetic annotations (GO rules 26 and 37)"),
    **dict.fromkeys(("IKR", "IRD"), "is only for NOT annotations (GO rule 42)"),
}
NEED_WITH = ("IEA", "IC", "IPI", "IGI", "ISS", "ISO", "ISA")
BAR_WITH = ("EXP", "IDA", "IEP", "TAS", "NAS")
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
_REFERENCE = rf"PMID:\d+|GO_REF:\d{{7}}|(?i:doi):10\.[^\s|,\"]+|(?!PMID:|GO_REF:){_ID}"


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


def _is(form: str, text: str) -> bool:
    return bool(re.fullmatch(form, text, re.ASCII))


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
    elif not _is(_NAME, database) or (database.lower().startswith("uniprot") and database != UNIPROT):
        yield Problem("database", "The database must be one word from GO’s list, such as UniProtKB (GO rule 27).")
    elif database == UNIPROT and not _is(ACCESSION, product.id):
        yield Problem("id", f"{id} is not a UniProtKB accession. Enter one such as P04637 (GO rule 27).")
    elif not _is(_LOCAL, product.id):
        yield Problem("id", "An id may hold only letters, digits and . _ - : (GO rule 27).")
    elif not re.fullmatch(r"\w[^|\"]*", product.symbol):
        yield Problem("symbol", "A symbol must start with a letter or a digit, and hold no | or quotation mark.")
    if not _is("[1-9][0-9]*", product.taxon):
        yield Problem("taxon", "Enter NCBI’s number for the species, such as 9606 for human.")
    if product.object_type not in OBJECT_TYPES:
        yield Problem(
            "object_type", f"GAF 2.2 no longer has the type “{shorten(product.object_type)}”. Choose another."
        )


def source_problems(evidence: str, reference: str, with_from: str, assigned_by: str) -> Iterator[Problem]:
    """These do not depend on the gene product or the term."""
    references = reference.split("|")
    if not all(_is(_REFERENCE, each) for each in references):
        words = "Enter a reference for the method, such as"
        if reference:
            words = f"“{shorten(reference, 40)}” is not a reference. Write it with no spaces, as in"
        yield Problem("reference", f"{words} PMID:123, DOI:10.1/x or GO_REF:0000001.")
    elif len({each.partition(":")[0].upper() for each in references}) < len(references):
        yield Problem("reference", "A row cites one source, so it cannot have two ids of the same kind (GO rule 55).")
    if not _is(_NAME, assigned_by):
        yield Problem("assigned_by", "Enter your group’s name as one word, as GO’s list of groups has it.")
    between = "[|,]" if evidence in ("IMP", "IGI", "IPI", "IGC", "IC") else r"\|"
    if evidence in BARRED_CODES:
        yield Problem("evidence", f"{evidence} {BARRED_CODES[evidence]}. Choose another evidence code.")
    elif evidence not in EVIDENCE_CODES:
        yield Problem(
            "evidence", "Choose an evidence code. RCA is for a computational analysis that you have reviewed."
        )
    elif with_from and evidence in BAR_WITH:
        yield Problem("with_from", f"{evidence} allows no “With or from”.")
    elif evidence == "IC" and not _is(rf"GO:\d{{7}}({between}GO:\d{{7}})*", with_from):
        yield Problem("with_from", "IC needs, under “With or from”, the GO id that it was inferred from (GO rule 16).")
    elif not with_from and evidence in (*NEED_WITH, "ISM"):
        words = f"The specification asks {evidence} for a “With or from”: the id of what it was inferred from."
        yield Problem("with_from", words, evidence != "ISM")  # which GO's checks let pass
    elif with_from and not _is(rf"{_ID}({between}{_ID})*", with_from):
        yield Problem("with_from", "“With or from” must be ids such as UniProtKB:P04637, with | between them.")


def claim_problems(product: Product, claim: Claim, aspect: str, days_old: int, go: Ontology) -> Iterator[Problem]:
    term, evidence, others = claim.term, claim.evidence, re.split("[|,]", claim.with_from)
    is_with_itself = f"{product.database}:{product.id}" in others
    if claim.relation not in relations_for(term, aspect, go):
        yield Problem("relation", f"This term cannot have the relation {shorten(claim.relation)} (GO rule 61).")
    if evidence in ("IEP", "HEP") and aspect != "process":
        yield Problem("evidence", f"{evidence} is only for biological processes (GO rule 6).")
    if evidence == "IC" and set(others) == {term}:
        yield Problem("with_from", "A term cannot be inferred from itself (GO rule 16).")
    if evidence in ("ISS", "ISA", "ISO") and is_with_itself:
        yield Problem("with_from", "A protein cannot be inferred from its similarity to itself (GO rule 50).")
    if (product.object_type == "protein_complex" or product.database == "ComplexPortal") and is_a(term, (COMPLEX,), go):
        yield Problem("", "A complex cannot be annotated as being a complex (GO rule 39).")
    if evidence == "IPI" and is_a(term, (CATALYTIC,), go):
        yield Problem("evidence", "GO warns of IPI as evidence for a catalytic activity (GO rule 7).", False)
    if not is_with_itself and is_a(term, SELF_BINDING, go):
        yield Problem(
            "with_from", "For binding to itself, GO expects its own id under “With or from” (GO rule 46).", False
        )
    if evidence == "IEA" and days_old > 365:
        words = "GO warns of an IEA after a year, and drops it after three (GO rule 29). Give the verdict again."
        yield Problem("", words, days_old > 3 * 365)


def relations_for(term: str, aspect: str, go: Ontology) -> tuple[str, ...]:
    return ("part_of",) if is_a(term, (COMPLEX,), go) else RELATIONS[aspect]

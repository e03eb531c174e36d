"""What a GAF needs that no verdict holds: each target's identity, and the curator's answers."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from dagviz.model.annotations import Statement
from dagviz.model.errors import DagvizError
from dagviz.model.verdicts import LONGEST_TEXT

UNIPROT = "UniProtKB"
ACCESSION = r"[OPQ][0-9][A-Z0-9]{3}[0-9]|[A-NR-Z][0-9](?:[A-Z][A-Z0-9]{2}[0-9]){1,2}"
COMPLEX_TYPE = "protein-containing complex"
# The specification allows proteins, complexes, and ncRNA with any of its kinds.
OBJECT_TYPES = ("protein", COMPLEX_TYPE, "ncRNA", "lncRNA", "miRNA", "rRNA", "tRNA", "snRNA", "snoRNA")
# Other names that saved projects and annotation files hold. "gene_product" says only that the type is not known.
TYPE_SYNONYMS = {"protein_complex": COMPLEX_TYPE, "lnc_RNA": "lncRNA", "gene_product": ""}
# The taxa of UniProt's codes for the most studied species, as in the entry name P53_HUMAN.
SPECIES = {
    **{"HUMAN": 9606, "MOUSE": 10090, "RAT": 10116, "BOVIN": 9913, "PIG": 9823, "CHICK": 9031, "DANRE": 7955},
    **{"XENLA": 8355, "XENTR": 8364, "DROME": 7227, "CAEEL": 6239, "YEAST": 559292, "SCHPO": 284812, "ARATH": 3702},
    **{"DICDI": 44689, "CANAL": 237561, "ECOLI": 83333, "BACSU": 224308, "MYCTU": 83332},
}
# What can differ from the project's answers for one target, and for one of its terms.
FOR_TARGET, FOR_TERM = ("database", "id", "symbol", "taxon"), ("relation", "evidence", "reference", "with_from")


@dataclass(frozen=True)
class Submission:
    """A project's answers. An empty one has not been given."""

    database: str = ""
    taxon: str = ""
    reference: str = ""
    evidence: str = ""
    with_from: str = ""
    assigned_by: str = ""
    object_type: str = ""
    process_relation: str = ""
    function_relation: str = ""
    component_relation: str = ""
    # By target, term and field. The term "" stands for the target itself.
    exceptions: Mapping[str, Mapping[str, Mapping[str, str]]] = field(default_factory=dict)

    @classmethod
    def parse(cls, given: Any) -> Submission:
        texts = {name: given[name] for name in DEFAULTS if name in given} if isinstance(given, dict) else None
        if not (_are_texts(texts, 1) and _are_texts(given.get("exceptions", {}), 3)):
            raise DagvizError("'gaf' must be a set of texts")
        parsed = cls(**(texts or {}), exceptions=given.get("exceptions", {}))
        return replace(parsed, object_type=TYPE_SYNONYMS.get(parsed.object_type, parsed.object_type))

    def own(self, target: str, term: str = "") -> Mapping[str, str]:
        return self.exceptions.get(target, {}).get(term, {})

    def answered(self, name: str, text: str, target: str = "", term: str = "") -> Submission:
        """Return these answers with one changed: the project's, a target's, or that for one of a target's terms."""
        if name not in (FOR_TERM if term else FOR_TARGET if target else DEFAULTS) or len(text) > LONGEST_TEXT:
            raise DagvizError("A GAF has no such detail, or its text is too long.")
        if not target:
            changed: dict[str, Any] = {name: text}
            return replace(self, **changed)
        own = {key: value for key, value in {**self.own(target, term), name: text}.items() if value}
        return replace(self, exceptions={**self.exceptions, target: {**self.exceptions.get(target, {}), term: own}})


DEFAULTS = tuple(each.name for each in fields(Submission) if each.name != "exceptions")


def _are_texts(given: object, depth: int) -> bool:
    if not depth:
        return isinstance(given, str) and len(given) <= LONGEST_TEXT
    return isinstance(given, dict) and all(_are_texts(each, depth - 1) for each in given.values())


class Product(NamedTuple):
    """A gene product, as a GAF's columns describe it."""

    database: str = ""
    id: str = ""
    symbol: str = ""
    name: str = ""
    taxon: str = ""
    object_type: str = ""
    form: str = ""  # an isoform's id, which may not stand in the place of the protein's


def product_of(target: str, statements: Sequence[Statement], given: Submission) -> Product:
    """Each field comes from the first that has it: the user, the annotations, the target's name, or the project."""
    own = given.own(target)
    sources = [own, _annotated(statements), _from_name(target), {"id": target}, vars(given), {"object_type": "protein"}]
    details = {name: next(filter(None, (each.get(name) for each in sources)), "") for name in Product._fields}
    if "id" in own:
        details |= {name: text for name, text in _from_name(own["id"]).items() if name == "id" or name not in own}
    product = Product(**details)
    if product.database.lower().startswith("uniprot"):
        product = product._replace(database=UNIPROT)
    whole = re.fullmatch(rf"({ACCESSION})([-:](?:\d+|PRO_\d+))?", product.id)
    if whole and product.database in ("", UNIPROT):
        product = product._replace(database=UNIPROT, id=whole[1], form=f"{UNIPROT}:{whole[0]}" if whole[2] else "")
    if product.form or product.database == "ComplexPortal":  # either settles the type
        product = product._replace(object_type="protein" if product.form else COMPLEX_TYPE)
    symbol = product.symbol or (target if "id" in own and re.fullmatch(r"[\w.-]+", target) else product.id)
    return product._replace(symbol=symbol, taxon=re.sub(r"(?i)^(ncbi)?taxon:", "", product.taxon))


def _annotated(statements: Sequence[Statement]) -> dict[str, str]:
    if not statements:
        return {}
    details = statements[0]._asdict()
    details["taxon"] = details["taxon"].partition("|")[0]  # a second one is the host's
    kind = TYPE_SYNONYMS.get(details["object_type"], details["object_type"])
    details["object_type"] = kind if kind in OBJECT_TYPES else ""
    return details if details["database"] else details | _from_name(details["id"])


def _from_name(name: str) -> dict[str, str]:
    """Return what a UniProt header, an entry name or a prefixed id says.

    >>> _from_name("sp|P04637|P53_HUMAN")
    {'database': 'UniProtKB', 'id': 'P04637', 'symbol': 'P53_HUMAN', 'taxon': '9606'}
    """
    details, entry = {}, name
    if header := re.fullmatch(r">?(?:sp|tr)\|([^|\s]+)\|([^|\s]+) ?(.*)", name):
        details, entry = {"database": UNIPROT, "id": header[1], "symbol": header[2]}, header[2]
        tags = {"name": r"^(.+?) OS=", "symbol": r" GN=(\S+)", "taxon": r" OX=(\d+)"}
        details |= {key: tag[1] for key, pattern in tags.items() if (tag := re.search(pattern, header[3]))}
    elif (prefixed := re.fullmatch(r"([A-Za-z][\w.-]*):(\S+)", name)) and not re.fullmatch(ACCESSION, prefixed[1]):
        is_bare_mgi = prefixed[1] == "MGI" and prefixed[2].isdigit()  # MGI's own ids start with "MGI:"
        return {"database": prefixed[1], "id": name if is_bare_mgi else prefixed[2]}
    if "taxon" not in details and (code := re.fullmatch(r"[A-Z0-9]+_([A-Z]+)", entry)) and code[1] in SPECIES:
        details["taxon"] = str(SPECIES[code[1]])
    return details

"""Evidence codes, and which of them count as truth when scores are judged."""

import re
from collections.abc import Iterable

from dagviz.model.errors import DagvizError, shorten

EXPERIMENTAL, ALL = "experimental", "all"
# Each code has the numbers of its ids in the Evidence and Conclusion Ontology (ECO), which GPAD writes in its place.
# These are the codes of CAFA's ground truth, followed by the HPO's own two for clinical evidence.
_EXPERIMENTAL = {
    **{"EXP": [269], "IDA": [314], "IPI": [353], "IMP": [315], "IGI": [316], "IEP": [270], "TAS": [304], "IC": [305]},
    **{"HTP": [6056], "HDA": [7005], "HMP": [7001], "HGI": [7003], "HEP": [7007], "PCS": [], "ICE": []},
}
_INFERRED = {
    "IEA": [501, 203, 249, 256, 265, 313, 322, 323, 363, 364, 366, 7669, *range(7193, 7631), *range(7765, 7844)],
    **{"ISS": [250, 5546, 5610], "ISO": [266, 5544], "ISA": [247, 31], "ISM": [255], "IGC": [317, 354], "RCA": [245]},
    **{"IBA": [318], "IBD": [319], "IKR": [320], "IRD": [321], "NAS": [303, 5547], "ND": [307], "NR": []},
}
_CODES = _EXPERIMENTAL | _INFERRED
_BY_ECO = {number: code for code, numbers in _CODES.items() for number in numbers}


def codes_in(cell: str) -> frozenset[str]:
    """Return the evidence codes that a text names. An ECO id that is not listed above stays as it is.

    >>> sorted(codes_in("IEA:InterPro, ECO:0000314")), codes_in("strong")
    (['IDA', 'IEA'], frozenset())
    """
    codes = set()
    for word in map(str.strip, re.split("[,;|/]", cell.upper())):
        if eco := re.fullmatch("ECO[:_]([0-9]{7})", word):
            codes.add(_BY_ECO.get(int(eco[1]), f"ECO:{eco[1]}"))
        elif (code := word.partition(":")[0]) in _CODES:
            codes.add(code)
    return frozenset(codes)


def parse_codes(given: object) -> str | frozenset[str]:
    """Return the option `codes` as EXPERIMENTAL, ALL or a set of codes. A list may be one text, with commas."""
    if isinstance(given, str) and given.lower() in (EXPERIMENTAL, ALL):
        return given.lower()
    words = list(map(str, given)) if isinstance(given, Iterable) and not isinstance(given, str) else [str(given)]
    text = ",".join(words).lower().replace(EXPERIMENTAL, ",".join(_EXPERIMENTAL)).upper()
    for word in text.split(","):
        if not codes_in(word):
            raise DagvizError(
                f"'{shorten(word)}' is not an evidence code. codes must be '{EXPERIMENTAL}', '{ALL}', or a list of "
                "codes such as IDA, IEA or ECO:0000314."
            )
    return codes_in(text)


def counts(own: frozenset[str], wanted: str | frozenset[str]) -> bool:
    """Return whether an annotation with these codes counts.

    One with no code counts as experimental. So does any other ECO id, since those are mostly kinds of assay.
    """
    if wanted == EXPERIMENTAL:
        return not own or not own <= _INFERRED.keys()
    return wanted == ALL or not own.isdisjoint(wanted)

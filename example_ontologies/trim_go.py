"""Cut an official release of GO down to what dagviz uses.

python example_ontologies/trim_go.py go.obo.gz
"""

import lzma
import re
import sys
from collections.abc import Mapping
from pathlib import Path

import dagviz
from dagviz.analysis.flags import NOT_FOR_ANNOTATION, TO_BE_OBSOLETE
from dagviz.drawing.calls.data import SLIM
from dagviz.formats.tables.source import open_source

KEPT = re.compile(
    r"(?:id|name|namespace|alt_id|is_obsolete|replaced_by|consider): .*"
    r'|(?:def|synonym): "(?:[^"\\]|\\.)*"(?: EXACT| NARROW| BROAD| RELATED)?'
    rf"|subset: (?:{SLIM}|{NOT_FOR_ANNOTATION}|{TO_BE_OBSOLETE})$"
    r"|(?:is_a:|relationship: (?:part_of|\w*regulates)) (?P<parent>GO:\d+)"
)


def trimmed(stanza: str, aspects: Mapping[str, int]) -> str:
    """As in go-basic, no edge leaves its aspect. An obsolete term keeps only its name and what replaces it."""
    lines = [match for match in map(KEPT.match, stanza.split("\n")) if match]
    aspect = aspects.get(lines[0][0].removeprefix("id: "))
    kept = [line[0] for line in lines if not line["parent"] or aspects.get(line["parent"]) == aspect]
    worded = ("def:", "synonym:")
    return "\n".join(
        line + " []" * line.startswith(worded) for line in kept if aspect is not None or not line.startswith(worded)
    )


def main(path: str) -> None:
    go = dagviz.read_ontology(path)
    aspects = dict(zip(go.ids, go.dag.tolist(), strict=True))
    stanzas = [each for each in open_source(path).text().split("\n\n") if each.startswith("[Term]")]
    header = (
        f"format-version: 1.2\ndata-version: releases/{go.release}\nontology: go\n"
        f'subsetdef: {SLIM} "AGR slim"\nsubsetdef: {NOT_FOR_ANNOTATION} "Not for direct annotation"\n'
        f'subsetdef: {TO_BE_OBSOLETE} "Planned for obsoletion"\n'
        "remark: Gene Ontology (CC BY 4.0), with only the tags and relations that dagviz uses"
    )
    text = "\n\n[Term]\n".join([header, *(trimmed(stanza, aspects) for stanza in stanzas)]) + "\n"
    packed = lzma.compress(text.encode(), preset=9 | lzma.PRESET_EXTREME)
    (Path(__file__).parent / f"go-{go.release}.obo.xz").write_bytes(packed)


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)

"""Small files of kinds that are easily misread. expected.jsonl has the right reading of each, or null for a refusal."""

import json
from functools import cache

import networkx as nx
import pytest

import dagviz
from tests.helpers import ROOT, codes, edges, entries

FOLDER = ROOT / "tests/cases"
CASES = [json.loads(line) for line in (FOLDER / "expected.jsonl").read_text().splitlines()]
REFUSED = {  # with the real cause
    "term-and-name-in-brackets.txt": "line 1: no column of scores was found, but this row holds the number '0.900'",
    "score-after-hyphen.tsv": "line 1: no column of scores was found, but this row holds the number '0.9'",
    "terms-then-rows.txt": "line",
    "domain2go.txt": "is a mapping to GO",
    "domains.gff3": "is GFF3",
    "id-name-position.tsv": "tree numbers, as in MeSH",
    "prefix-codes.csv": "codes that extend one another, as in ATC",
    "row-parent.tree": "each name has a number",
    "lettered.keg": "is a KEGG BRITE hierarchy",
}
graph_of = cache(dagviz.Ontology.to_networkx)


@pytest.fixture(scope="module")
def ontologies(go):
    return {"go": go, "hpo": dagviz.read_ontology("hpo")}


@pytest.mark.parametrize("case", CASES, ids=lambda case: str(case["file"]))
def test_case(case, ontologies):
    if case["expect"] is None or str(case["file"]) in REFUSED:
        with pytest.raises(dagviz.DagvizError, match=REFUSED.get(case["file"], "damaged")):
            read(case, ontologies)
        return
    result, expected = read(case, ontologies), case["expect"]
    assert "guessed" in codes(result) or not case.get("guessed")
    if case["read"] == "ontology":
        assert edges(result) == set(map(tuple, expected))
    elif case["read"] == "scores":
        names = {t: t if t != "*" else case["file"].partition(".")[0] for t in expected}
        assert entries(result) == {(names[t], term): x for t in expected for term, x in expected[t].items()}
    else:
        known, graph = {(t.removeprefix("UniProtKB:"), term) for t, term in entries(result)}, graph_of(result.ontology)
        assert known == {(t, up) for t in expected for term in expected[t] for up in (term, *nx.ancestors(graph, term))}


def read(case, ontologies):
    names = case["file"]
    path = [FOLDER / name for name in names] if isinstance(names, list) else FOLDER / names
    if case["read"] == "ontology":
        return dagviz.read_ontology(path)
    ontology = ontologies.get(case["ontology"]) or dagviz.read_ontology(FOLDER / case["ontology"])
    return (dagviz.read_scores if case["read"] == "scores" else dagviz.read_annotations)(path, ontology)

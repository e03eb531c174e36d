"""Small files of kinds that are easily misread. expected.jsonl has the right reading of each, or null for a refusal."""

import json
from functools import cache

import networkx as nx
import pytest

import dagviz
from tests.helpers import ROOT, edges, entries

FOLDER = ROOT / "tests/cases"
CASES = [json.loads(line) for line in (FOLDER / "expected.jsonl").read_text().splitlines()]
REFUSED = {  # with the real cause
    "score-after-hyphen.tsv": "line 1: no column of scores was found, but this row holds the number '0.9'",
    "terms-then-rows.txt": "line",
    "domain2go.txt": "is a mapping to GO",
    "domains.gff3": "is GFF3",
    "id-name-position.tsv": "tree numbers, as in MeSH",
    "prefix-codes.csv": "codes that extend one another, as in ATC",
    "row-parent.tree": "gives each name a number",
    "lettered.keg": "is a KEGG BRITE hierarchy",
}
REFUSED |= {
    "second-stream-damaged.bz2": "damaged",
    "plain-tree.xml": "is XML",
    "two-models.txt": "0.1 where MODEL is '1' and 0.9 where MODEL is '2'",
    "two-methods.csv": "0.1 where method is 'svm' and 0.9 where method is 'forest'",
    "['first_MF_predictions.csv', 'second_MF_predictions.csv']": "same aspect of 'query_prot'",
}
ASKED = {  # with the answer that gives the right reading
    "one-protein-row-numbers.csv": "The file is of one target",
    "numbered-truth.tsv": "Targets from column '1'",
    "typed-diamond.csv": "'top' is the parent of 'left'",
    "three-roots.dot": "'algebra' is the parent of 'modelling'",
    "child-first.tsv": "'tree' is the parent of 'oak'",
    "unknown-headings.csv": "It is a header, with the parents under 'Under'",
    "ordinal-levels-and-colour.tsv": "Levels from the columns 'primary', 'secondary', 'tertiary'",
    "high-and-low-headings.tsv": "Levels from the columns 'High-level bird types', 'Low-level bird types'",
}
graph_of = cache(dagviz.Ontology.to_networkx)


@pytest.fixture(scope="module")
def ontologies(go):
    return {"go": go, "hpo": dagviz.read_ontology("hpo")}


@pytest.mark.parametrize("case", CASES, ids=lambda case: str(case["file"]))
def test_case(case, ontologies):
    name, options = str(case["file"]), {}
    if name in REFUSED or name in ASKED:
        with pytest.raises(dagviz.DagvizError, match=REFUSED.get(name)) as refusal:
            read(case, ontologies)
        if name in REFUSED:
            return
        options = dict(refusal.value.fixes)[ASKED[name]]
    result, expected = read(case, ontologies, **options), case["expect"]
    if case["read"] == "ontology":
        assert edges(result) == set(map(tuple, expected))
    elif case["read"] == "scores":
        names = {t: t if t != "*" else case["file"].partition(".")[0] for t in expected}
        assert entries(result) == {(names[t], term): x for t in expected for term, x in expected[t].items()}
    else:
        known, graph = {(t.removeprefix("UniProtKB:"), term) for t, term in entries(result)}, graph_of(result.ontology)
        assert known == {(t, up) for t in expected for term in expected[t] for up in (term, *nx.ancestors(graph, term))}


def read(case, ontologies, **options):
    names = case["file"]
    path = [FOLDER / name for name in names] if isinstance(names, list) else FOLDER / names
    if case["read"] == "ontology":
        return dagviz.read_ontology(path, **options)
    ontology = ontologies.get(case["ontology"]) or dagviz.read_ontology(FOLDER / case["ontology"])
    return (dagviz.read_scores if case["read"] == "scores" else dagviz.read_annotations)(path, ontology, **options)

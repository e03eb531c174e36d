"""Print what ontobio's parser and rules say of a GAF, as JSON. It has a process of its own, and no network."""

import json
import re
import sys
from unittest.mock import MagicMock

import networkx as nx
import requests

import dagviz

# Each evidence code's class in the Evidence and Conclusion Ontology. ontobio would download these as it is imported.
ECO = (
    "EXP 269 IDA 314 IPI 353 IMP 315 IGI 316 IEP 270 HTP 6056 HDA 7005 HMP 7001 HGI 7003 HEP 7007 IBA 318 IBD 319 "
    "IKR 320 IRD 321 ISS 250 ISO 266 ISA 247 ISM 255 IGC 317 RCA 245 TAS 304 NAS 303 IC 305 ND 307 IEA 501"
)
# The form of an accession in GO's list of databases.
UNIPROT = r"([OPQ][0-9][A-Z0-9]{3}[0-9]|[A-NR-Z]([0-9][A-Z][A-Z0-9]{2}){1,2}[0-9])((-[0-9]+)|:PRO_[0-9]{10})?"


def mapping(url, **_):
    form = "ECO:{1:0>7}\t{0}\tDefault" if "derived" in url else "{0}\tDefault\tECO:{1:0>7}"
    return MagicMock(status_code=200, text="\n".join(form.format(*pair) for pair in re.findall(r"(\w+) (\d+)", ECO)))


def main(path):
    requests.get = mapping
    from ontobio.io.assocparser import AssocParserConfig, RuleSet
    from ontobio.io.gafparser import GafParser
    from ontobio.ontol import Ontology

    go, graph = dagviz.read_ontology("go-2026-06-15"), nx.MultiDiGraph()
    for term, name, dag in zip(go.ids, go.names, go.dag, strict=True):
        meta = {"basicPropertyValues": [{"pred": "OIO:hasOBONamespace", "val": go.dag_names[dag]}]}
        meta["subsets"] = [subset for subset, terms in go.subsets.items() if term in terms]
        graph.add_node(term, label=name, type="CLASS", meta=meta)
    for parent, child, relation in zip(go.parents, go.edge_children, go.edge_relations, strict=True):
        graph.add_edge(go.ids[parent], go.ids[child], pred="subClassOf" if relation == "is_a" else "BFO:0000050")
    syntax = dict.fromkeys(["GO", "PMID", "DOI", "SGD_REF", "NCBITaxon", "taxon", "RO", "BFO", "ECO"])
    syntax["UniProtKB"] = {"protein": re.compile(UNIPROT)}
    config = AssocParserConfig(
        ontology=Ontology(graph=graph), rule_set=RuleSet.ALL, db_type_name_regex_id_syntax=syntax
    )
    parser = GafParser(config=config)
    kept = parser.parse(path, skipheader=True)
    messages = [(each["level"], each["rule"], each["line"]) for each in parser.report.messages]
    print(json.dumps({"kept": len(kept), "messages": messages}))


if __name__ == "__main__":
    main(sys.argv[1])

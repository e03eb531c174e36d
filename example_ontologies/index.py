"""Write the index of each bundled ontology, from which it loads at once: python example_ontologies/index.py"""

import json
import re
from dataclasses import astuple
from pathlib import Path
from typing import Any

import numpy as np

import dagviz
from dagviz.formats.bundled import ONTOLOGIES, bundled_path
from dagviz.formats.ontologies.indexed import ARRAYS, PLAIN, TUPLES, index_path, obo_text
from dagviz.formats.tables.source import open_source
from dagviz.model.ontology import Ontology


def write_index(obo: Path, ontology: Ontology) -> None:
    starts = {found[1].decode(): found.start() for found in re.finditer(rb"\[Term\]\nid: (\S+)", obo_text(obo))}
    namespaces, namespace = np.unique([term.namespace for term in ontology.terms], return_inverse=True)
    stated = {name: getattr(ontology, name) for name in (*PLAIN, *TUPLES)} | {
        "other_edges": list(ontology.other_edges),
        "namespaces": namespaces.tolist(),
        "findings": [astuple(finding) for finding in ontology.findings],
        "alternatives": ontology.index.alternatives,
        "obsolete": list(ontology.index.obsolete),
        "advice": {term: advice for term, advice in ontology.index.obsolete.items() if any(advice)},
        "subsets": {name: sorted(terms) for name, terms in ontology.subsets.items()},
    }
    others: dict[str, Any] = {f"other {name}": ends for name, ends in ontology.other_edges.items()}
    np.savez_compressed(
        index_path(obo),
        **{name: getattr(ontology, name) for name in ARRAYS},
        **others,
        relation=np.array(list(map(ontology.relations.index, ontology.edge_relations)), np.uint8),
        namespace=namespace.astype(np.uint8),
        stanza=np.array([starts[term] for term in ontology.ids], np.int32),
        stated=np.frombuffer(json.dumps(stated, separators=(",", ":")).encode(), np.uint8),
    )


if __name__ == "__main__":
    for title, file, _ in ONTOLOGIES.values():
        write_index(bundled_path(file), dagviz.read_ontology(open_source(bundled_path(file), title)))

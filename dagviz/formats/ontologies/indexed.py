"""A bundled ontology's index: all that parsing its OBO file gives, but for definitions and synonyms.

Those are read from the OBO file when they are asked for. example_ontologies/index.py writes the indexes.
"""

import gzip
import json
import lzma
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from dagviz.formats.ontologies.obo import wording
from dagviz.model.draft import Obsolete, Term
from dagviz.model.errors import Finding
from dagviz.model.ids import TermIndex
from dagviz.model.ontology import Ontology

ARRAYS = ("level", "dag", "parent_start", "parents")
PLAIN = ("relations_found", "source", "release", "reading")
TUPLES = ("ids", "names", "dag_names", "relations")


def index_path(obo: Path) -> Path:
    return Path(__file__).with_name("indexes") / f"{obo.name.partition('.')[0]}.npz"


def obo_text(obo: Path) -> bytes:
    return gzip.decompress(obo.read_bytes()) if obo.suffix == ".gz" else lzma.decompress(obo.read_bytes())


class _Terms(Sequence[Term]):
    def __init__(self, obo: Path, starts: np.ndarray, names: Sequence[str], namespace: Callable[[int], str]) -> None:
        self.obo, self.starts, self.names, self.namespace = obo, starts, names, namespace
        self.read: dict[int, Term] = {}

    @cached_property
    def text(self) -> bytes:
        return obo_text(self.obo)

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, term: Any) -> Any:
        if term not in self.read:
            start = self.starts[term]
            stanza = self.text[start : self.text.find(b"\n\n", start)].decode()
            self.read[term] = Term(self.names[term], self.namespace(term), *wording(stanza))
        return self.read[term]


def read_index(obo: Path, again: Callable[[], Ontology]) -> Ontology:
    with np.load(index_path(obo)) as file:
        arrays = dict(file)
    stated = json.loads(arrays["stated"].tobytes())
    tuples: dict[str, Any] = {name: tuple(stated[name]) for name in TUPLES}
    obsolete = dict.fromkeys(stated["obsolete"], Obsolete())
    obsolete |= {term: Obsolete(*map(tuple, advice)) for term, advice in stated["advice"].items()}
    edges = arrays["parent_start"], arrays["parents"]
    return Ontology(
        **{name: arrays[name] for name in ARRAYS},
        **{name: stated[name] for name in PLAIN},
        **tuples,
        edge_relations=tuple(np.array(stated["relations"], object)[arrays["relation"]].tolist()),
        other_edges={name: arrays[f"other {name}"] for name in stated["other_edges"]},
        findings=tuple(replace(Finding(*each), cases=tuple(each[-1])) for each in stated["findings"]),
        terms=_Terms(obo, arrays["stanza"], tuples["names"], lambda k: stated["namespaces"][arrays["namespace"][k]]),
        index=TermIndex(tuples["ids"], stated["alternatives"], obsolete, tuples["names"], *edges),
        subsets={name: set(terms) for name, terms in stated["subsets"].items()},
        nodes={},
        again=again,
    )

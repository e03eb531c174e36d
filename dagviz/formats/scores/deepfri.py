"""DeepFRI's JSON: a matrix of chains × terms."""

import numpy as np

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.tables.documents import MALFORMED
from dagviz.model.errors import DagvizError

NAME = "DeepFRI JSON"


def read(file: EntryFile) -> Entries | None:
    document, entries = file.document, Entries(file)
    if not isinstance(document, dict) or not {"pdb_chains", "goterms", "Y_hat"} <= set(document):
        return None
    try:
        targets = entries.target_numbers(list(map(str, document["pdb_chains"])))
        terms = entries.term_numbers(list(map(str, document["goterms"])))
        matrix = np.array(document["Y_hat"], np.float64)
        if matrix.shape != (len(targets), len(terms)):
            raise ValueError
    except MALFORMED:
        raise DagvizError(f"{file.source.name}: Y_hat is not a matrix of numbers, pdb_chains × goterms.") from None
    entries.add(np.repeat(targets, len(terms)), np.tile(terms, len(targets)), matrix.ravel())
    return entries

"""PANNZER2's anno.out: qpid, type, score, PPV, id and desc. A row's type says what its id is.

Its GO.out is a long table, which the general reader takes. In both, the score is the PPV.
"""

import re

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "PANNZER anno.out"
_TYPE = re.compile(r"(MF|BP|CC|EC|KEGG)_(\w+)|original_DE|qseq|DE|GN")
_PLACES = {"qpid": 0, "type": 1, "ppv": 3, "id": 4}


def read(file: EntryFile) -> TableLayout | None:
    layout = file.headed(*_PLACES) or file.by_position(lambda cells: len(cells) >= 5 and _TYPE.fullmatch(cells[1]))
    if not layout:
        return None
    target, kind, score, term = (next(iter(layout.titled(title)), place) for title, place in _PLACES.items())
    # It may hold the rows of several predictors. ARGOT is PANNZER's default.
    predictors = [each[2] for row in file.table.sample if (each := _TYPE.fullmatch(row.cell(kind))) and each[2]]
    predictor = "ARGOT" if "ARGOT" in predictors or not predictors else predictors[0]
    layout.target, layout.terms, layout.scores = target, [term], [score]
    layout.only = {kind: f"({'MF|BP|CC' if file.ontology.is_go else 'EC'})_{predictor}"}
    return layout

"""SPROF-GO's all_preds: each aspect's ids and names once, then for each target a line of scores per aspect.

Its top_preds is a block of rows per target, which the general reader takes.
"""

import re

import numpy as np

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.file import EntryFile
from dagviz.model.arrays import Indices
from dagviz.model.errors import DagvizError

NAME = "SPROF-GO, all predictions"


def read(file: EntryFile) -> Entries | None:
    if not re.search(r"(?m)^[ \t]*GO term id and name:?\s*^\s*(MF|BP|CC):", file.source.head):
        return None
    entries, terms = Entries(file), dict[str, Indices]()
    target = aspect = ""
    names_follow = False
    lines = (line.strip() for block in file.source.blocks() for line in block.removesuffix("\n").split("\n"))
    for place, line in enumerate(lines, 1):
        if re.fullmatch("(MF|BP|CC):", line):
            aspect, names_follow = line, False
        elif line and aspect:
            cells = [cell.strip() for cell in line.rstrip(";").split(";")]
            if aspect not in terms:
                terms[aspect], names_follow = entries.term_numbers(cells), True
            elif len(cells) != len(terms[aspect]) or not target:
                raise file.source.error(
                    place, f"it has {len(cells)} scores, but {aspect} lists {len(terms[aspect])} terms."
                )
            else:
                places = np.full(len(cells), place)
                targets = np.repeat(entries.target_numbers([target]), len(cells))
                entries.add(targets, terms[aspect], entries.parse_scores(cells, places), places)
            aspect = ""
        elif line:
            target, names_follow = "" if names_follow or not terms else line, False
    if aspect:
        raise DagvizError(f"{file.source.name} is cut short: it ends before the scores of {aspect[:2]}.")
    return entries

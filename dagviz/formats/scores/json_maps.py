"""JSON that maps each target to its terms, or to their scores."""

import numpy as np

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import share
from dagviz.formats.tables.documents import is_records
from dagviz.formats.work_file import is_work_file
from dagviz.model.errors import DagvizError

NAME = "JSON"


def read(file: EntryFile) -> Entries | None:
    document, entries = file.document, Entries(file)
    if document is None or is_records(document):  # records are a table
        return None
    if is_work_file(document):
        raise DagvizError(f"{file.source.name} is a work file of verdicts. Open it in the app, under Your data.")
    refusal = DagvizError(
        f"{file.source.name} is JSON in a layout that dagviz does not read. It reads DeepFRI's, a record on each line, "
        '{"target": {"term": 0.9}} and {"target": ["term"]}. Save it so, or as a table.'
    )
    if not isinstance(document, dict) or share(file.clues.is_term, list(document)) > 0.5:
        raise refusal
    entries.bare = all(isinstance(each, list) for each in document.values())
    for target, given in document.items():
        if entries.bare and all(isinstance(term, str) for term in given):
            given = dict.fromkeys(given, 1)
        if not isinstance(given, dict) or not all(isinstance(score, int | float) for score in given.values()):
            raise refusal
        try:
            targets, terms = entries.target_numbers([target]), entries.term_numbers(list(given))
            entries.add(np.repeat(targets, len(terms)), terms, np.array(list(given.values()), np.float64))
        except (OverflowError, UnicodeError):
            raise refusal from None
    return entries

"""ExPASy's enzyme.dat and enzclass.txt."""

import re

from dagviz.formats.ontologies import enzymes
from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft

NAME = enzymes.NAME
_ENTRY = re.compile(rf"(?m)^ID   ({enzymes.NUMBER})\n((?:DE   .*\n)*)")
_CLASS = re.compile(r"(?m)^([1-7]\. ?[-0-9]+\. ?[-0-9]+\.-)  +(.*(?:\n {5,}\S.*)*)")


def read(file: OntologyFile) -> Draft | None:
    has_entries, draft = _ENTRY.search(file.source.head), Draft(file.source.name)
    if not (has_entries or re.search(r"(?m)^[1-7]\. -\. -\.-  ", file.source.head)):
        return None
    for number, lines in (_ENTRY if has_entries else _CLASS).findall(file.source.text()):
        name = re.sub(r"(?<=-)\nDE   |^DE   ", "", lines).replace("\nDE   ", " ")
        enzymes.add_number(draft, number, " ".join(name.split()))
    return draft

"""An ontology's file as each form is shown it, with the user's options."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dagviz.formats.tables.documents import is_json, load_json
from dagviz.formats.tables.rows import ODD_SPACE
from dagviz.formats.tables.source import Source
from dagviz.formats.tables.table import Table, read_table
from dagviz.model.errors import SuggestedFix
from dagviz.model.limits import check_limit

TABLE_FORMS = {  # what `form=` may name
    "edges": "An edge on each row",
    "children": "A parent and all its children on each row",
    "levels": "A column for each level",
    "paths": "A path on each row",
    "outline": "An indented outline",
    "enzymes": "A list of EC numbers",
}
REPEATS = {"merge": "It is one term", "apart": "They are different terms that share a name"}


@dataclass
class OntologyFile:
    source: Source
    direction: str | None = None
    form: str | None = None
    parent_column: str | int | None = None
    child_column: str | int | None = None
    name_column: str | int | None = None
    repeats: str | None = None
    header: bool | None = None
    level_columns: str | None = None

    @cached_property
    def document(self) -> Any:
        return load_json(self.source) if is_json(self.source.head) else None

    @cached_property
    def table(self) -> Table:
        return read_table(self.source, document=self.document)

    def plain_text(self) -> str:
        return self.source.text() if self.source.verbatim else re.sub(ODD_SPACE, " ", self.source.text())

    def fields(self, pattern: re.Pattern[str], fault: str) -> Iterator[tuple[str, ...]]:
        """Yield the pattern's groups for each line, in a form that has a line for each term."""
        check_limit("terms", self.source.lines, self.source.name)
        for number, line in enumerate(self.source.text().split("\n"), 1):
            if match := pattern.fullmatch(line):
                yield match.groups("")
            elif line.strip():
                raise self.source.error(number, fault)

    @property
    def columns(self) -> dict[str, str | int]:
        """Those that the user chose, by their roles."""
        chosen = {"parent": self.parent_column, "child": self.child_column, "name": self.name_column}
        return {role: column for role, column in chosen.items() if column is not None}


def as_form(form: str) -> SuggestedFix:
    return SuggestedFix(TABLE_FORMS[form], {"form": form})

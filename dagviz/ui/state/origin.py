"""Where a data set came from, as the words of a command that reads it the same way."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from dagviz.formats.work_file import OPTIONS


def as_argument(name: str, file: str) -> str:
    return f"{name}={file}" if name and name != file else file


class Origin(NamedTuple):
    """The files and flags that a data set was read from.

    It holds no folders, which a server's visitors must not see.
    """

    files: Sequence[str] = ()  # the ontology, the scores and the annotations
    reading: Mapping[str, Any] = {}  # by the names of the flags
    thresholds: str | None = None
    ia: str | None = None
    predictors: Sequence[str] = ()
    results: Sequence[str] = ()
    note: str = "Run it in the folder that holds the files."

    def with_scores_of(self, predictor: str, is_first: bool) -> "Origin":
        """Return the origin of one predictor alone, for a command that takes only one."""
        named = f"{predictor}="
        if is_first:
            return self._replace(files=[file.removeprefix(named) for file in self.files])
        own = [each.removeprefix(named) for each in self.predictors if each == predictor or each.startswith(named)]
        reading = {name: value for name, value in self.reading.items() if name not in OPTIONS["predictors"]}
        return self._replace(files=[self.files[0], *own, self.files[-1]], reading=reading)

    def command(self, name: str, flags: Iterable[tuple[str, Any]]) -> str:
        """Return a command line that reads the same files. Flags whose value is None are left out."""
        words = ["dagviz", name, *(f"./{file}" if file.startswith("-") else file for file in self.files)]
        for flag, value in (*flags, *self.reading.items()):
            if value is not None:
                words += [
                    f"--{flag.replace('_', '-')}",
                    ",".join(value) if isinstance(value, list | tuple) else str(value),
                ]
        return shlex.join(words)

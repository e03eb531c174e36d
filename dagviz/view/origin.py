"""Where a data set came from, as the words of a command that reads it the same way."""

import re
import shlex
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from dagviz.formats.bundled import ONTOLOGIES
from dagviz.formats.work_file import OPTIONS, Slot, flag_of
from dagviz.model.scores import Scores
from dagviz.projects.names import NAMED_SLOTS, groups_of

DIGITS = 8  # of a file's digest in a link: enough to tell files apart, and too few to get the file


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
    digests: Mapping[str, str] = {}  # of the predictors' and results' files, by their names

    def in_link(self, name: str | None) -> str | None:
        """Return how a link names a predictor or a result.

        Its file's digest goes with it, since another browser may know that file under another name.
        """
        return f"{name}~{self.digests[name]}" if name in self.digests and name else name

    def named(self, text: str | None) -> str | None:
        """The inverse of `in_link`. A row of a comparison may have a method after the name.

        >>> Origin(digests={"mine": "0a1b2c3d"}).named("SVM~0a1b2c3d: tpr")
        'mine: tpr'
        """
        if not (parts := re.fullmatch(rf"(.*)~([0-9a-f]{{{DIGITS}}})(: .*)?", text or "", re.DOTALL)):
            return text
        names = [name for name, digest in self.digests.items() if digest == parts[2]]
        return (parts[1] if parts[1] in names or not names else names[0]) + (parts[3] or "")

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


def origin_of(slots: Mapping[str, Slot], names: Mapping[tuple[str, str], str], flat: Scores) -> Origin:
    """`names` are the short names of the predictors and results, by their slots and digests."""
    words = defaultdict(list, {role: [file.name for file in slot.files] for role, slot in slots.items()})
    for role in slots.keys() & NAMED_SLOTS:
        firsts = {k: digest for digest, places in groups_of(slots[role]).items() for k in places}
        given = (names.get((role, firsts[k]), "") for k in range(len(words[role])))
        words[role] = [
            as_argument("" if x == flat.source else x, file) for x, file in zip(given, words[role], strict=True)
        ]
    bundled = [name for name, each in ONTOLOGIES.items() if each.release == flat.ontology.release]
    roles = [role for role in ("scores", "ontology", "truth") if role in slots]
    flags = {flag_of(role, name): value for role in roles for name, value in slots[role].options.items()}
    flags = {name: value for name, value in flags.items() if not name.endswith(("bundled", "verbatim"))}
    files = [*(words["ontology"] or bundled or ["auto"]), *words["scores"], *words["truth"][:1]]
    note = Origin().note + " The command takes one file of annotations, so join yours first." * (
        len(words["truth"]) > 1
    )
    thresholds, ia = (next(iter(words[role]), None) for role in ("thresholds", "ia"))
    digests = {name: digest[:DIGITS] for (_, digest), name in names.items()}
    return Origin(files, flags, thresholds, ia, words["predictors"], words["results"], note, digests)

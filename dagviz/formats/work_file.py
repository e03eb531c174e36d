"""The work file: a project's verdicts, edits, GAF details and files, as JSON. Every version must stay readable.

Version 1 holds only verdicts and GAF details, of any number of data sets. Version 2 adds the key "project".
"""

import base64
import hashlib
import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from dagviz.formats.bundled import EXAMPLES, ONTOLOGIES
from dagviz.formats.output.gaf_details import Submission
from dagviz.formats.tables.documents import is_json, load_json
from dagviz.formats.tables.source import PathOrFile, open_source
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.verdicts import Verdict

FORMAT, VERSION = "dagviz work file", 2
_COLUMNS = ("target_column", "term_column", "score_column")
_SCORES = ("form", "rescale", *_COLUMNS)
# The slots that a project has for files, and the options that each takes.
OPTIONS = {
    "scores": (*_SCORES, "bundled", "relations"),
    "ontology": ("form", "direction", "relations", "parent_column", "child_column", "name_column", "repeats"),
    "truth": _COLUMNS,
    "predictors": _SCORES,
    "results": _SCORES,
    "thresholds": _SCORES,
    "ia": _SCORES,
}
SEVERAL = ("scores", "truth", "predictors", "results")  # the slots that take more than one file


@dataclass(frozen=True)
class StoredFile:
    name: str
    digest: str  # SHA-256 of the content
    size: int


@dataclass(frozen=True)
class Slot:
    """The files that have one role in a project, such as its scores, and the user's options for reading them."""

    files: tuple[StoredFile, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    # The user's short names for files, by their digests. They do not change what is read.
    names: Mapping[str, str] = field(default_factory=dict, compare=False)

    @property
    def name(self) -> str:
        return shorten(" + ".join(file.name for file in self.files))


class SavedEdits(NamedTuple):
    """What-if edits of one target's flat scores in one aspect, with a checksum of those scores."""

    target: str
    checksum: str
    set_aside: bool
    scores: Mapping[str, float]


class Work(NamedTuple):
    verdicts: list[Verdict]
    submission: Submission
    name: str = ""
    example: str = ""
    slots: Mapping[str, Slot] = {}
    contents: Mapping[str, bytes] = {}  # of some of the files, by their digests
    edits: Sequence[SavedEdits] = ()
    place: str = ""  # the target, method and cut-off that were open, as a link


def work_text(work: Work) -> bytes:
    project = {
        "name": work.name,
        "example": work.example,
        "place": work.place,
        "slots": work.slots,
        "edits": [each._asdict() for each in work.edits],
        "contents": [base64.b64encode(content).decode() for content in work.contents.values()],
    }
    document = {"format": FORMAT, "version": VERSION, "gaf": work.submission, "verdicts": work.verdicts}
    return json.dumps(document | {"project": project}, indent=1, default=asdict).encode() + b"\n"


def is_work_file(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def read_work(file: PathOrFile) -> Work:
    """Read a work file whole, or refuse it."""
    source = open_source(file)
    document = load_json(source) if is_json(source.head()) else None
    if document is None or not is_work_file(document):
        raise DagvizError(f"{source.name} is not a dagviz work file. The TSV and the GAF cannot restore verdicts.")
    if not isinstance(version := document.get("version"), int | float):
        raise DagvizError(f"{source.name} is damaged: its 'version' must be a number.")
    if version not in range(1, VERSION + 1):
        raise DagvizError(
            f"{source.name} is a work file of version {shorten(repr(version))}, and this dagviz reads versions up to "
            f"{VERSION}. Upgrade dagviz."
        )
    if not isinstance(records := document.get("verdicts"), list):
        raise DagvizError(f"{source.name} is damaged: 'verdicts' must be a list.")
    try:
        submission = Submission.parse(document.get("gaf", {}))
    except DagvizError as error:
        raise DagvizError(f"{source.name} is damaged: {error}.") from None
    verdicts = []
    for number, record in enumerate(records, 1):
        try:
            verdicts.append(Verdict.parse(record))
        except DagvizError as error:
            raise DagvizError(f"{source.name} is damaged at verdict {number}: {error}.") from None
    if twice := [key for key, count in Counter(each.key for each in verdicts).items() if count > 1]:
        raise DagvizError(f"{source.name} has two verdicts on {shorten(' '.join(twice[0][1:]))}. Remove one.")
    work = Work(verdicts, submission)
    try:
        return work if version == 1 else _with_project(work, document.get("project"))
    except ValueError as error:
        raise DagvizError(f"{source.name} is damaged under 'project': {error}.") from None


def _with_project(work: Work, given: Any) -> Work:
    match given:
        case {"name": str(name), "example": str(example), "slots": dict(), "edits": list(), "contents": list()}:
            if example and example not in EXAMPLES:
                raise DagvizError(f"this dagviz has no example '{shorten(example)}'")
            slots = parse_slots(given["slots"])
            files = [base64.b64decode(str(text), validate=True) for text in given["contents"]]
            contents = {hashlib.sha256(content).hexdigest(): content for content in files}
            if not contents.keys() <= {file.digest for slot in slots.values() for file in slot.files}:
                raise DagvizError("a file's content does not match its digest")
            edits = [_parse_edits(each) for each in given["edits"]]
            return Work(
                work.verdicts,
                work.submission,
                shorten(name),
                example,
                slots,
                contents,
                edits,
                str(given.get("place", "")),
            )
    raise DagvizError("it must have 'name', 'example', 'slots', 'edits' and 'contents'")


def parse_slots(given: Mapping[str, Any]) -> dict[str, Slot]:
    slots = {}
    for name, slot in given.items():
        match slot:
            case {"files": [_, *more] as files, "options": dict(options)} if name in (SEVERAL if more else OPTIONS):
                if wrong := [option for option, value in options.items() if not _is_option(name, option, value)]:
                    raise DagvizError(f"'{shorten(wrong[0])}' is not an option for '{name}', or has a wrong value")
                names = slot.get("names", {})
                if not isinstance(names, dict) or not all(each and isinstance(each, str) for each in names.values()):
                    raise DagvizError(f"the names in '{name}' must be texts")
                slots[name] = Slot(tuple(map(_parse_file, files)), options, {k: shorten(v) for k, v in names.items()})
            case _:
                raise DagvizError(f"'{shorten(name)}' is not a slot with files and options")
    return slots


def flag_of(slot: str, option: str) -> str:
    """An option's name on the command line, where those of all the files stand together."""
    is_shared = (slot == "truth" and option in _COLUMNS) or (slot, option) == ("ontology", "form")
    return f"{slot}_{option}" if is_shared else option


def options_from(flags: Mapping[str, Any], slot: str) -> dict[str, Any]:
    return {option: flags.get(flag_of(slot, option)) for option in OPTIONS[slot]}


def _is_option(slot: str, option: str, value: object) -> bool:
    values = value if option == "relations" and isinstance(value, list) else [value]
    is_text = all(isinstance(each, str) for each in values)
    return option in OPTIONS[slot] and is_text and (option != "bundled" or value in list(ONTOLOGIES))


def _parse_file(given: object) -> StoredFile:
    match given:
        case {"name": str(name), "digest": str(digest), "size": int(size)} if re.fullmatch("[0-9a-f]{64}", digest):
            return StoredFile(name, digest, size)
    raise DagvizError("a file must have a name, a SHA-256 digest and a size")


def _parse_edits(given: object) -> SavedEdits:
    match given:
        case {"target": str(target), "checksum": str(checksum), "set_aside": bool(set_aside), "scores": dict(scores)}:
            if all(type(score) in (int, float) and 0 <= score <= 1 for score in scores.values()):
                return SavedEdits(target, checksum, set_aside, scores)
    raise DagvizError("an edit must have a target, a checksum, and scores from 0 to 1")

"""The work file: a project's verdicts, edits, GAF details and files, as JSON. Every version must stay readable.

Version 1 holds only verdicts and GAF details, of any number of data sets. Version 2 adds the key "project", and
version 3 the key "times". `read_work` gives them all one form.
"""

import base64
import hashlib
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from dagviz.formats.bundled import EXAMPLES, ONTOLOGIES
from dagviz.formats.facts import KINDS, Fact, Times, times_from_records
from dagviz.formats.output.gaf_details import Submission
from dagviz.formats.tables.documents import is_json, load_json
from dagviz.formats.tables.source import PathOrFile, open_source
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.verdicts import Verdict, in_utc

FORMAT, VERSION = "dagviz work file", 3
_TEXT = ("sheet", "encoding", "verbatim")  # only a project of release 0.3 has the last
_TRUTH = ("target_column", "term_column", "score_column", "unknown", *_TEXT)
_SCORES = ("form", "rescale", "where", "duplicates", *_TRUTH)
_EDGES = ("parent_column", "child_column", "name_column", "level_columns")
# The slots that a project has for files, and the options that each takes.
OPTIONS = {
    "scores": (*_SCORES, "bundled", "relations"),
    "ontology": ("form", "direction", "relations", *_EDGES, "repeats", "header", *_TEXT),
    "truth": _TRUTH,
    **dict.fromkeys(("predictors", "results", "thresholds", "ia"), _SCORES),
}
SEVERAL = ("scores", "truth", "predictors", "results")  # the slots that take more than one file
ALWAYS_ADDED = ("predictors", "results")  # each of their files stands for itself, so a new one replaces no other
_PIECE = 3 * 2**18  # bytes that are encoded at a time; base64 takes them in threes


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
    is_current: bool = True  # False if release 0.3 saved it, and it has not been read since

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
    """One project. If it has neither an example nor slots, its verdicts are all on the same file of scores."""

    verdicts: list[Verdict]
    submission: Submission
    times: Mapping[Fact, str] = {}
    name: str = ""
    example: str = ""
    slots: Mapping[str, Slot] = {}
    contents: Mapping[str, bytes] = {}  # of the files, by their digests
    edits: Sequence[SavedEdits] = ()
    place: str = ""  # the target, method and cut-off that were open, as a link


def work_text(work: Work) -> Iterator[bytes]:
    """Return the file in pieces, since the contents can be large."""
    project: dict[str, Any] = {"name": work.name, "example": work.example, "place": work.place, "slots": work.slots}
    project |= {"edits": [each._asdict() for each in work.edits], "contents": []}
    times = [{**fact._asdict(), "time": time} for fact, time in work.times.items()]
    document = {"format": FORMAT, "version": VERSION, "gaf": work.submission, "verdicts": work.verdicts, "times": times}
    start, _, end = json.dumps(document | {"project": project}, indent=1, default=asdict).rpartition("[]")
    yield f"{start}[".encode()
    for k, content in enumerate(work.contents.values()):
        yield b', "' if k else b'"'
        yield from (base64.b64encode(content[at : at + _PIECE]) for at in range(0, len(content), _PIECE))
        yield b'"'
    yield f"]{end}\n".encode()


def is_work_file(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def read_work(file: PathOrFile) -> list[Work]:
    """Return the projects that a work file holds. It is read whole, or refused."""
    source = open_source(file)
    document = load_json(source) if is_json(source.head) else None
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
    calls = Counter((each.data, each.target, each.call) for each in verdicts)
    if twice := [call for call, count in calls.items() if count > 1]:
        raise DagvizError(f"{source.name} has two verdicts on {shorten(' '.join(twice[0][1:]))}. Remove one.")
    work = Work(verdicts, submission, _parse_times(document.get("times", []), source.name))
    try:
        work = work if version == 1 else _with_project(work, document.get("project"))
    except ValueError as error:
        raise DagvizError(f"{source.name} is damaged under 'project': {error}.") from None
    works = [work] if work.example or work.slots or not verdicts else _by_data_set(work)
    return [each._replace(times={**times_from_records(each.verdicts), **each.times}) for each in works]


def _by_data_set(work: Work) -> list[Work]:
    """Split verdicts by the example that they were given on, or by the name of their file of scores."""
    groups = defaultdict[tuple[str, str], list[Verdict]](list)
    for each in work.verdicts:
        groups[(each.data, "") if each.data in EXAMPLES else ("", each.source)].append(each)
    return [work._replace(verdicts=group, example=example) for (example, _), group in groups.items()]


def _parse_times(given: object, name: str) -> Times:
    times = {}
    try:
        for each in given if isinstance(given, list) else [None]:
            match each:
                case {"kind": kind, "name": str(key), "of": str(of), "term": str(term), "time": str(time)} if (
                    kind in KINDS
                ):
                    times[Fact(kind, key, of, term)] = in_utc(time)
                case _:
                    raise DagvizError("each entry must have a kind, a name, 'of', a term and a time")
    except DagvizError as error:
        raise DagvizError(f"{name} is damaged under 'times': {error}.") from None
    return times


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
            place = str(given.get("place", ""))
            return Work(*work[:3], shorten(name), example, slots, contents, edits, place)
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
                names = {digest: shorten(each) for digest, each in names.items()}
                slots[name] = Slot(tuple(map(_parse_file, files)), options, names, slot.get("is_current") is True)
            case _:
                raise DagvizError(f"'{shorten(name)}' is not a slot with files and options")
    return slots


def flag_of(slot: str, option: str) -> str:
    """An option's name on the command line, where those of all the files stand together."""
    is_shared = (slot == "truth" and option in _TRUTH) or (slot == "ontology" and option in ("form", "header", *_TEXT))
    return f"{slot}_{option}" if is_shared else option


def options_from(flags: Mapping[str, Any], slot: str) -> dict[str, Any]:
    return {option: flags.get(flag_of(slot, option)) for option in OPTIONS[slot]}


def _is_option(slot: str, option: str, value: object) -> bool:
    option = option.rpartition(": ")[2] if slot in ALWAYS_ADDED else option  # after the name of its file
    values = value if option == "relations" and isinstance(value, list) else [value]
    is_text = all(isinstance(each, bool if option in ("header", "verbatim") else str) for each in values)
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

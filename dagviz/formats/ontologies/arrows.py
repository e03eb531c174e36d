"""Arrows, as in the sandbox: each line is "parent > child", or a longer chain."""

import re
from itertools import pairwise

from dagviz.formats.chains import ARROW, chains
from dagviz.formats.ontologies.edge_columns import by_headings
from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.ontologies.lineages import add_lineages, one_term_or_several
from dagviz.formats.tables.rows import COMMENT_MARKS
from dagviz.model.draft import Draft, Term

NAME = "arrows"
SPACED_ARROW = re.compile(rf"\s(?:{ARROW.pattern})\s")


def _has_arrows(file: OntologyFile) -> bool:
    """A table may have arrows within its cells, in paths or in names such as "age>50" and "C>T"."""
    lines = [line.strip() for line in _without_comments(file.source.head).split("\n") if line.strip()][:200]
    is_table = any("\t" in line for line in lines) or all(re.match(r"[^,;>]*[,;]\S", line) for line in lines)
    if is_table or file.columns or file.form not in (None, "edges", "levels"):
        return False
    if lines and re.search("[,;]", lines[0]) and not ARROW.search(lines[0]) and by_headings(file):
        return False
    if 3 * sum(bool(SPACED_ARROW.search(line)) for line in lines) > len(lines):
        return True
    # Among paths, a line without an arrow is a top term, and so comes again on another line.
    terms = {term.strip() for line in lines if ARROW.search(line) for term in ARROW.split(line)}
    are_paths = all(ARROW.search(line) or line in terms for line in lines) and "<" not in "".join(lines)
    return are_paths and not all(re.search(r"[,;]\S", line) for line in lines)


def _without_comments(text: str) -> str:
    return re.sub(rf"(?m)^[ \t]*({'|'.join(COMMENT_MARKS)}).*", "", text)


def read(file: OntologyFile) -> Draft | None:
    if not _has_arrows(file):
        return None
    text, draft = _without_comments(file.plain_text()), Draft(file.source.name)
    is_spaced = all(SPACED_ARROW.search(line) for line in text.split("\n") if ARROW.search(line))
    paths, numbers = dict(chains(text, draft.source, SPACED_ARROW if is_spaced else ARROW)), {}
    for line, path in paths.items():
        if own := re.fullmatch(r"(\S*[0-9/]\S*) +[-:] (.+)", path[0]):  # a product taxonomy's id for the path's end
            paths[line] = numbers[own[1]] = (own[2], *path[1:])
    linked = {term for path in paths.values() if path[1:] for term in path}
    lone = [line for line, path in paths.items() if path[0] not in linked and not numbers]
    draft.note("no-edge", "warning", "Lines without an arrow, skipped", [f"line {line}" for line in lone])
    kept = [path for line, path in paths.items() if line not in lone]
    are_edges = max(map(len, kept), default=0) <= 2 and not numbers
    ids = add_lineages(draft, kept, file.repeats or ("merge" if are_edges else _repeats(file, kept)))
    draft.terms = dict.fromkeys(draft.terms, Term()) if are_edges and file.repeats != "apart" else draft.terms
    draft.alternatives |= {number: ids[path] for number, path in numbers.items()}
    # ">" says which is greater, but people draw "->" in both directions.
    draft.orient(file.direction, None if are_edges and "->" in text else "parent-child")
    return draft


def _repeats(file: OntologyFile, paths: list[tuple[str, ...]]) -> str:
    """Where a chain may start anywhere, a name is always the same term. A taxonomy lists its top terms too."""
    if any(len(path) == 1 for path in paths):
        return "apart"
    parents: dict[str, str] = {}
    twice = [child for path in paths for parent, child in pairwise(path) if parents.setdefault(child, parent) != parent]
    if any(path[0] in parents for path in paths):
        return "merge"
    if twice and not file.form:
        raise one_term_or_several(file.source.name, twice[0])
    return "apart"

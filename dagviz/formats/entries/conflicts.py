"""Scores of several predictors or proteins are not merged into one unless the user says so."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from dagviz.formats.entries.collection import Matched
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import DISTANCE, NONE, SCORE, TableLayout
from dagviz.formats.tables.rows import to_numpy
from dagviz.model.errors import Question, SuggestedFix, quoted
from dagviz.model.scores import Scores

# Headings of what belongs to one hit or one mention, of which a predictor may list several for a term.
_DETAIL = (
    rf"|unnamed.*|index|row|(.* )?(rank|[epq] ?val(ue)?|{DISTANCE}|len(gth)?|start|stop|end|desc(ription)?|notes?"
    r"|comments?|(hit|subject|protein) id)"
)
_PLACEHOLDER = re.compile(r"(?i)(?=..)(query|input|unnamed|user|my)?[ _-]?(prot(ein)?|seq(uence)?|target)?[ _-]?[01]?")
ANOTHER_PREDICTOR = "A second predictor’s file belongs under Other predictors, or after --predictor."


def _question(cause: str, *fixes: SuggestedFix) -> Question:
    merge = SuggestedFix("Merge them, and keep the greatest score", {"duplicates": "max"})
    return Question(cause, *fixes, merge, default=merge.options)


def check_rows(file: EntryFile, layout: TableLayout, matched: Matched) -> None:
    """Ask if rows that give one target and term different scores differ in their MODEL or in another column."""
    columns = [] if layout.by_specification else _telling_columns(layout)
    if not (columns or len(set(file.table.models.values())) > 1):
        return
    keys = matched.rows.astype(np.int64) * len(matched.numbers) + matched.written
    order = np.lexsort((matched.values, keys))
    clash = (np.diff(keys[order]) == 0) & (np.diff(matched.values[order]) != 0)
    pairs = np.array([order[:-1][clash], order[1:][clash]])  # the two entries of each clash
    lines, names = matched.lines[pairs], ["MODEL", *map(layout.label, columns)]
    for name, cells in zip(names, [file.table.models_at(lines), *_cells_on(file, columns, lines)], strict=True):
        if (differs := cells[0] != cells[1]).any():
            k = differs.argmax()
            row, term = divmod(keys[pairs[0, k]], len(matched.numbers))
            column = f"column {name}" if name.isdigit() else name
            scores = [f"{matched.values[pairs[n, k]]:g} where {column} is {quoted([cells[n, k]])}" for n in (0, 1)]
            values, before = sorted(set(cells.ravel().tolist()))[:8], f"{file.choices.where or ''},".lstrip(",")
            raise _question(
                f"In {file.source.name}, {quoted([[*matched.entries.targets][row]])} has two scores for "
                f"{quoted([[*matched.entries.terms][term]])}: {' and '.join(scores)}. "
                "It may hold several predictors or runs.",
                *(SuggestedFix(f"Only {column} {quoted([x])}", {"where": f"{before}{name}={x}"}) for x in values),
            )


def _telling_columns(layout: TableLayout) -> list[int]:
    """Return the unused columns that could name a predictor."""
    # Further scores are details too. They have many values, where a predictor's setting has few.
    decimals = [k for k in layout.free if layout.is_numeric(k) and "." in "".join(layout.cells(k))]
    details = [
        k for k in decimals if not layout.header or layout.best_titled(SCORE, [k]) or len(set(layout.cells(k))) > 10
    ]
    details += layout.titled(_DETAIL, layout.free) if layout.header else []
    return [k for k in (*layout.synonyms, *layout.free) if k not in details]


def _cells_on(file: EntryFile, columns: list[int], lines: np.ndarray) -> list[np.ndarray]:
    """Return each column's cells on these lines."""
    wanted = np.unique(lines)
    blocks = (block.where(np.isin(block.lines, wanted)) for block in file.table.blocks())
    found, *cells = zip(*([block.lines, *map(block.column, columns)] for block in blocks), strict=True)
    return [to_numpy(pa.concat_arrays(some))[np.searchsorted(np.concatenate(found), lines)] for some in cells]


def check_placeholders(files: Sequence[EntryFile], parts: Sequence[Scores]) -> None:
    """Ask if two files or sheets may use one name for two proteins."""
    ontology, names = parts[0].ontology, Counter(file.source.stem + file.source.sheet for file in files)
    aspects = Counter(
        (target, dag)
        for file, part in zip(files, parts, strict=True)
        for row, target in enumerate(part.targets[:2])
        if (names[file.source.stem] > 1 if target == file.lone_target else _PLACEHOLDER.fullmatch(target))
        for dag in np.unique(ontology.dag[part.take([row]).terms]).tolist()
    )
    if shared := [target for (target, _), count in aspects.items() if count > 1]:
        cause = f"Several files score the same aspect of {quoted(shared[:1])}, which may stand for different proteins."
        if len(names) == len(files) and all(len(part.targets) == 1 for part in parts):
            raise _question(cause, SuggestedFix("Name each target after its file", {"target_column": NONE}))
        raise _question(f"{cause} If so, give each protein and each file a name of its own.")


def check_agreement(files: Sequence[EntryFile], parts: Sequence[Scores], joined: Scores) -> None:
    """Ask if two files or sheets disagree on a score."""
    sheets = [each.source.sheet for each in files if each.source.sheet and each.source.name == joined.source]
    row_of = {target: row for row, target in enumerate(joined.targets)}
    for part in parts if len(joined.values) < sum(len(part.values) for part in parts) else ():
        kept = joined.at(np.array([row_of[each] for each in part.targets], np.int32)[part.rows], part.terms)
        if (differs := kept != part.values).any():
            k = differs.argmax()
            raise _question(
                f"{quoted([part.targets[part.rows[k]]])} has two scores for {joined.ontology.ids[part.terms[k]]}: "
                f"{part.values[k]:g} in {part.reading.get('sheet', part.source)}, and {kept[k]:g} in another "
                f"{'sheet' if sheets else 'file'}. They may be of different predictors or runs. " + ANOTHER_PREDICTOR,
                *(SuggestedFix(f"Only sheet {quoted([name])}", {"sheet": name}) for name in sheets),
            )

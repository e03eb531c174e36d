"""From the rows of a table to entries, by its layout."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dagviz.formats.entries.clues import ASPECT_WORDS
from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.details import detail_columns, statements
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import LAST, TableLayout, is_gap, is_number
from dagviz.formats.entries.negation import denial_test, is_doubt
from dagviz.formats.tables.rows import Block, to_numpy
from dagviz.model.arrays import Flags, Floats, Indices, Offsets
from dagviz.model.errors import DagvizError, Finding, SuggestedFix, quoted
from dagviz.model.limits import LIMITS, check_limit

NEGATED = "Annotations that are marked as negative or unknown, skipped"


class _GapError(DagvizError):
    """A row has no target."""


def read_named(file: EntryFile, layout: TableLayout) -> Entries:
    """A named form's columns, but for those that the user has chosen."""
    choices, name = file.choices, file.source.name
    if choices.target_column is not None:
        layout = replace(
            layout, target=next(iter(layout.find(choices.target_column, name)), None), spares=[], database=None
        )
    if choices.term_column is not None:
        layout = replace(layout, terms=layout.find(choices.term_column, name) or layout.terms)
    if choices.score_column is not None:
        layout = replace(layout, scores=layout.find(choices.score_column, name)[:1] * len(layout.terms))
    return read_columns(file, layout)


def read_columns(file: EntryFile, layout: TableLayout) -> Entries:
    reader = _Reader(file, layout)
    read = {"long": reader.long, "blocks": reader.blocks}.get(layout.shape, reader.matrix)
    try:
        reader.check_size()
        for block in file.table.body(layout.first_line, layout.header_row):
            read(block)
    except DagvizError as error:
        if isinstance(error, _GapError) and layout.target is not None and layout.spares:
            spare, *spares = layout.spares
            message = (
                f"Column '{layout.label(layout.target)}' has gaps, so the targets are from '{layout.label(spare)}'."
            )
            findings = [*layout.findings, Finding("gaps", "warning", message)]
            layout = replace(layout, target=spare, spares=spares, synonyms=[layout.target], findings=findings)
            return read_columns(file, layout)
        error.preview = file.preview(layout)
        raise
    reader.entries.findings += layout.findings + file.table.tally.findings
    return reader.entries


def split_scores(cell: str, count: int) -> list[str]:
    """The scores of a cell's terms: one for them all, or a list as long as theirs."""
    parts = re.findall(r"[^\s,;|\[\]()']+", cell) if count > 1 or not is_number(cell) else []
    return (
        parts
        if len(parts) == count and all(map(is_number, parts)) and not re.fullmatch(r"0,\d+", cell)
        else [cell] * count
    )


def _where(cells: pa.Array, test: Callable[[str], object]) -> Flags:
    """The test is asked once for each different text."""
    coded = cells.dictionary_encode()
    answers = np.array([bool(test(text)) for text in coded.dictionary.to_pylist()], np.bool_)
    return np.asarray(answers[coded.indices.to_numpy()])


def _is(cells: pa.Array, *texts: str) -> Flags:
    return to_numpy(pc.is_in(cells, pa.array(texts, cells.type)))


class _Reader:
    def __init__(self, file: EntryFile, layout: TableLayout) -> None:
        self.file, self.table, self.layout = file, file.table, layout
        bare = layout.shape == "long" and not (layout.scores or layout.inner_scores)
        self.entries = Entries(file.source, layout, bare)
        self.block_target, self.details = "", detail_columns(file, layout) if file.labels else {}
        asked = sorted(set(range(layout.width)) - layout.used) if layout.negations is None else layout.negations
        prefix, predicted = file.clues.index.prefix, not (bare or file.labels)
        self.denials = {k: denial_test(layout, k, prefix, predicted) for k in asked if layout.shape == "long"}

    def check_size(self) -> None:
        """Count first where the limit is in reach, so that a refusal takes no memory."""
        source, layout = self.file.source, self.layout
        if len(layout.scores) == 1 and not layout.only:
            check_limit("scores", source.lines - layout.first_line, source.name)
        elif source.lines * len(layout.scores) > LIMITS["scores"]:
            count = 0
            for block in self.table.body(layout.first_line):
                count += int(np.sum(~_is(block.columns(layout.scores), "", "NA")))
                check_limit("scores", count, source.name)

    def skip(self, block: Block, unwanted: Flags, code: str, message: str) -> Block:
        if not unwanted.any():
            return block
        # A negative annotation is read as what it is, and a named form's other rows are of other ontologies.
        is_expected = code == "other-rows" or (code == "negated" and self.file.labels)
        self.table.tally.lines(code, "info" if is_expected else "warning", message, block.lines[unwanted])
        self.entries.met.update(block.where(unwanted).columns(self.layout.terms).to_pylist())
        return block.where(~unwanted)

    def long(self, block: Block) -> None:
        layout = self.layout
        if layout.only:
            counts = _where(block.columns([layout.only[0]]), re.compile(layout.only[1]).fullmatch)
            block = self.skip(block, ~counts, "other-rows", "Rows of other kinds, skipped")
        if len(layout.terms) == 1 and layout.rest != "terms":
            terms = block.columns(layout.terms)
            text, blank = _is(terms, "Text") & (block.width > 3), _is(terms, "", "-")
            block = self.skip(block, text, "text", "CAFA Text rows, skipped")
            self.check_width(block)
            block = self.skip(block, blank[~text], "no-term", "Rows without a term, skipped")
        else:
            self.check_width(block)
        for column, denies in self.denials.items():
            denied = self.denied(block, column, denies)
            if denied.any() and layout.title(column) != "verdict":  # a rejected call is no NOT annotation
                self.keep(block.where(denied & ~_where(block.columns([column]), is_doubt)), denied=True)
            block = self.skip(block, denied, "negated", NEGATED)
        if layout.by_specification and layout.target is not None:
            block = self.skip(
                block, _is(block.columns([layout.target]), ""), "no-target", "Rows with no target, skipped"
            )
        if not len(block):
            return
        if self.details:
            self.keep(block, denied=False)
        for k, column in enumerate(layout.terms):
            if layout.rest == "terms" and column == layout.terms[-1]:
                cells, rows = block.beyond(column)
            else:
                cells, rows = block.columns([column]), np.arange(len(block))
            scores = block.columns([layout.scores[k]]) if layout.scores else None
            scores = scores.take(rows) if scores is not None and layout.rest == "terms" else scores
            self.add(block, *(self.listed if layout.lists else self.single)(block, cells, rows, scores))

    def keep(self, block: Block, denied: bool) -> None:
        """Keep what these rows say beside their terms. A list of terms is split only if it is denied."""
        rows, terms = np.arange(len(block)), block.columns(self.layout.terms[:1])
        if self.layout.lists and denied:
            found = [self.file.clues.terms_in(cell) for cell in terms.to_pylist()]
            rows, terms = np.repeat(rows, list(map(len, found))), pa.array(found, pa.list_(pa.string())).flatten()
        elif self.layout.lists:
            terms = pa.repeat("", len(rows))
        self.keep_terms(block, rows, terms, denied)

    def keep_terms(self, block: Block, rows: Offsets, terms: pa.Array, denied: bool) -> None:
        if self.file.labels and len(rows) and not (self.layout.target_lists or self.layout.rest == "targets"):
            self.entries.statements.append(statements(block, self.details, rows, self.names(block), terms, denied))

    def names(self, block: Block) -> pa.Array:
        """Return each row's target."""
        layout = self.layout
        if layout.target is None:
            return pa.repeat(self.file.lone_target, len(block))
        targets = block.columns([layout.target])
        if layout.database is None:
            return targets
        return pc.binary_join_element_wise(block.columns([layout.database]), targets, pa.scalar(":", targets.type))

    def denied(self, block: Block, column: int, denies: Callable[[str], bool]) -> Flags:
        cells = block.columns([column])
        if self.layout.negations is None and not self.layout.title(column):
            # Most columns of text have far too many different cells to ask about each.
            cells = pc.if_else(pc.match_substring_regex(cells, r"(?i)not|^(0|HP:|excl|neg|abs)"), cells, "")
        try:
            return _where(cells, denies)
        except DagvizError as error:
            raise DagvizError(f"{self.file.source.name}: {error}") from None

    def single(self, block: Block, cells: pa.Array, rows: Offsets, scores: pa.Array) -> tuple[Offsets, Indices, Floats]:
        values = np.ones(len(rows)) if scores is None else self.entries.parse_scores(scores, block.lines)
        return rows, self.entries.term_numbers(cells), values

    def listed(self, block: Block, cells: pa.Array, rows: Offsets, scores: pa.Array) -> tuple[Offsets, Indices, Floats]:
        coded, clues = cells.dictionary_encode(), self.file.clues
        if self.layout.by_specification and scores is None:
            found = [clues.terms_in(cell) for cell in coded.dictionary.to_pylist()]
            lists = pa.array(found, pa.list_(pa.string())).take(coded.indices)
            rows = np.repeat(rows, to_numpy(pc.list_value_length(lists)))
            return rows, self.entries.term_numbers(lists.flatten()), np.ones(len(rows))
        distinct = [clues.mentions(cell) for cell in coded.dictionary.to_pylist()]
        by_cell = [distinct[code] for code in coded.indices.to_pylist()]
        mentions, rows = [each for some in by_cell for each in some], np.repeat(rows, list(map(len, by_cell)))
        if scores is not None:
            pairs = zip(scores.to_pylist(), map(len, by_cell), strict=True)
            values = self.entries.parse_scores(
                [each for pair in pairs for each in split_scores(*pair)], block.lines[rows]
            )
        elif self.layout.inner_scores:
            values = self.entries.parse_scores([each.score or "" for each in mentions], block.lines[rows])
        else:
            values = np.ones(len(rows))
        negated = np.array([each.negated for each in mentions], np.bool_)
        self.table.tally.lines(
            "negated", "info" if self.file.labels else "warning", NEGATED, block.lines[rows[negated]]
        )
        self.keep_terms(block, rows[negated], pa.array([x.term for x in mentions if x.negated], pa.string()), True)
        terms = self.entries.term_numbers([each.term for each in mentions])
        return rows[~negated], terms[~negated], values[~negated]

    def add(self, block: Block, rows: Offsets, terms: Indices, values: Floats) -> None:
        layout, lines = self.layout, block.lines[rows]
        self.table.tally.lines("no-score", "warning", "Rows without a score, skipped", lines[np.isnan(values)])
        column = self.details.get("evidence")
        evidence = block.columns([column]).take(rows) if isinstance(column, int) else None
        if layout.target is None or not (layout.target_lists or layout.rest == "targets"):
            self.entries.add(self.targets(block)[rows], terms, values, lines, evidence)
            return
        if layout.rest:
            names, owners = block.beyond(layout.target)
        else:
            lists = pc.split_pattern_regex(block.columns([layout.target]), layout.target_lists)
            names, owners = pc.utf8_trim(lists.flatten(), " []'\""), to_numpy(pc.list_parent_indices(lists))
            names, owners = names.filter(filled := ~_is(names, "")), owners[filled]
        # Each entry of a row, for each of that row's targets.
        start = np.searchsorted(rows, np.arange(len(block) + 1))
        counts = np.diff(start)[owners]
        picked = np.repeat(start[owners] - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
        targets = np.repeat(self.entries.target_numbers(names), counts)
        evidence = None if evidence is None else evidence.take(picked)
        self.entries.add(targets, terms[picked], values[picked], lines[picked], evidence)

    def targets(self, block: Block) -> Indices:
        layout, entries = self.layout, self.entries
        if layout.target is None:
            return np.repeat(entries.target_numbers([self.file.lone_target]), len(block))
        targets = self.names(block)
        known, numbers = len(entries.targets), entries.target_numbers(targets)
        if gaps := list(filter(self.is_gap, islice(entries.targets, known, None))):
            raise self.gap(block, gaps[0], int(block.lines[_is(targets, gaps[0]).argmax()]))
        for column in layout.synonyms:
            pairs = pa.table({"target": targets, "synonym": block.columns([column])})
            for pair in pairs.group_by(["target", "synonym"], use_threads=False).aggregate([]).to_pylist():
                entries.also_call(**pair)
        return numbers

    def is_gap(self, target: str) -> bool:
        if not is_gap(target) or not target:
            return not target
        # NA is also a gene's name, so it is a gap only where another column can stand in.
        named = self.file.choices.target_column is not None or (target == "NA" and not self.layout.spares)
        return not (named or self.file.has_as_text(target))

    def gap(self, block: Block, cell: str, line: int) -> _GapError:
        layout = self.layout
        assert layout.target is not None
        what = f"{quoted([cell])}, which is no name" if cell else "empty"
        cause = f"the target (column '{layout.label(layout.target)}') is {what}. Fill it in on every row."
        others = sorted(set(range(min(layout.width, 20))) - layout.used | {*layout.synonyms})
        full = [layout.label(k) for k in others if not _where(block.columns([k]), is_gap).any()]
        fixes = [SuggestedFix(f"Targets from column '{name}'", {"target_column": name}) for name in full[:4]]
        return _GapError(self.file.source.error(line, cause).cause, fixes=fixes)

    def check_width(self, block: Block) -> None:
        """Cells past the header mean that a separator stands inside a cell, and that columns have slid."""
        layout = self.layout
        if (
            layout.rest
            or layout.by_specification
            or LAST in layout.scores
            or block.width.max(initial=0) <= layout.width
        ):
            return
        last_used = max([*layout.scores, *layout.terms, layout.target or 0])
        cells, rows = block.beyond(layout.width)
        if last_used < layout.width - 1 and layout.shape == "long":
            # The last column is free text, which may hold separators; digits after a score are its decimals.
            split = to_numpy(pc.utf8_is_digit(block.columns([last_used + 1]))) & _is(
                block.columns([last_used]), "0", "1"
            )
            rows = rows[split[rows] | _where(cells, self.file.clues.is_term)]
        elif not layout.header and layout.shape == "long" and not layout.lists:
            slid = _where(block.columns([layout.width]), is_number)
            rows = rows[slid[rows] | to_numpy(pc.utf8_is_digit(cells)) | _where(cells, self.file.clues.is_term)]
        if len(rows):
            cause = f"it has {block.width[rows[0]]} cells, but the table has {layout.width} columns."
            raise self.file.source.error(
                block.lines[rows[0]], f"{cause} Put quotes around cells that hold the separator."
            )

    def matrix(self, block: Block) -> None:
        layout, entries, tally = self.layout, self.entries, self.table.tally
        self.check_width(block)
        message = "Rows that end early; their last cells have no score"
        tally.lines("short", "warning", message, block.lines[block.width <= max(layout.scores, default=0)])
        headings = [layout.header[k] for k in layout.scores]
        lines = np.repeat(block.lines, len(headings))
        values = entries.parse_scores(block.columns(layout.scores), lines)
        if layout.terms:
            terms = np.repeat(entries.term_numbers(self.bare_ids(block.columns(layout.terms))), len(headings))
            entries.add(np.tile(entries.target_numbers(headings), len(block)), terms, values, lines)
            return
        if layout.target is None and (len(block) > 1 or entries.targets):
            tally.lines("unnamed", "warning", "Rows without a target, named by their line", block.lines)
            targets = entries.target_numbers([f"line {line}" for line in block.lines])
        else:
            targets = self.targets(block)
        terms = np.tile(entries.term_numbers(self.bare_ids(pa.array(headings, pa.string()))), len(block))
        entries.add(np.repeat(targets, len(headings)), terms, values, lines)

    def bare_ids(self, cells: pa.Array) -> pa.Array | list[str]:
        """Without the name that may stand beside each."""
        if not self.layout.lists:
            return cells
        found = ((cell, self.file.clues.terms_in(cell)) for cell in cells.to_pylist())
        return [terms[0] if len(terms) == 1 else cell for cell, terms in found]

    def blocks(self, block: Block) -> None:
        names = []
        for row in block.rows():
            if len(row.filled) == 1 and not ASPECT_WORDS.fullmatch(row.filled[0].rstrip(":")):
                self.block_target = row.filled[0]
            names.append(self.block_target if len(row.filled) > 1 else "")
        block = block.where(np.array([bool(name) for name in names]))
        values = self.entries.parse_scores(block.columns(self.layout.scores), block.lines)
        terms = self.entries.term_numbers(block.columns(self.layout.terms))
        self.entries.add(self.entries.target_numbers(list(filter(None, names))), terms, values, block.lines)

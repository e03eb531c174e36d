"""From the rows of a long table to entries, by its layout."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dagviz.formats.entries.clues import ASPECT_WORDS
from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.details import detail_columns, statements
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import LAST, LINE, TableLayout, is_gap
from dagviz.formats.entries.negation import denial_test, is_doubt
from dagviz.formats.tables.numbers import is_number
from dagviz.formats.tables.rows import TEXT, Block, filled_cells, to_numpy
from dagviz.model.arrays import Flags, Floats, Indices, Offsets, offsets_of, spans
from dagviz.model.errors import DagvizError, Finding, Severity, quoted
from dagviz.model.limits import check_limit

NEGATED = "Annotations that are marked as negative or unknown, skipped"
Terms = tuple[Offsets, Indices, Floats]  # the row, the term and the score of each entry


class _GapError(DagvizError):
    """A row has no target."""


def read_long(file: EntryFile, layout: TableLayout) -> Entries:
    if len(layout.scores) == 1 and not (layout.only or file.choices.where):  # so that a refusal takes no memory
        check_limit("scores", file.source.lines - layout.first_line, file.source.name)
    reader = TableReader(file, layout)
    try:
        for block in file.table.body(layout.first_line, layout.header_row):
            reader.read(block)
    except _GapError:
        if layout.target is None or not layout.spares:
            raise
        spare, *spares = layout.spares
        message = f"Column '{layout.label(layout.target)}' has gaps, so the targets are from '{layout.label(spare)}'."
        file.findings.append(Finding("gaps", "warning", message))
        file.layout = replace(layout, target=spare, spares=spares, synonyms=[layout.target])
        return read_long(file, file.layout)
    for target in reader.entries.targets if layout.is_prefixed else ():
        reader.entries.also_call(target, target.partition(":")[2])
    return reader.entries


def split_scores(cell: str, count: int) -> list[str]:
    """Return the scores of a cell's terms: one for them all, or a list as long as theirs."""
    parts = re.findall(r"[^\s,;|\[\]()']+", cell) if count > 1 or not is_number(cell) else []
    is_list = len(parts) == count and all(map(is_number, parts)) and not re.fullmatch(r"0,\d+", cell)
    return parts if is_list else [cell] * count


def _where(cells: pa.Array, test: Callable[[str], object]) -> Flags:
    """The test is asked once for each different text."""
    coded = cells.dictionary_encode()
    answers = np.array([bool(test(text)) for text in coded.dictionary.to_pylist()], np.bool_)
    return np.asarray(answers[coded.indices.to_numpy()])


def _is_one_of(cells: pa.Array, *texts: str) -> Flags:
    return to_numpy(reduce(pc.or_, (pc.equal(cells, text) for text in texts)))


class TableReader:
    def __init__(self, file: EntryFile, layout: TableLayout) -> None:
        self.file, self.table, self.layout = file, file.table, layout
        self.entries = Entries(file, bare=not (layout.scores or layout.inner_scores))
        self.details, self.only, self.model = detail_columns(layout) if file.labels else {}, dict(layout.only), ""
        asked = layout.free if layout.negations is None else layout.negations
        is_predicted = not (self.entries.bare or file.labels)
        self.denials = {k: denial_test(layout, k, file.clues.index.prefix, is_predicted) for k in asked}
        self.block_target = ""
        for condition in re.split(",(?=[^,=]+=)", str(file.choices.where)) if file.choices.where else ():
            name, sign, value = map(str.strip, condition.partition("="))
            if not sign:
                raise DagvizError(f"where must be a column and a value, such as method=svm, not {quoted([name])}.")
            if name == "MODEL" and name not in layout.header:
                self.model = value
            else:
                self.only |= dict.fromkeys(layout.find(name, file.source.name), re.escape(value))

    def read(self, block: Block) -> None:
        layout = self.layout
        names = self.target_cells(block)
        if layout.shape == "blocks":
            block, names = block.where(named := ~_is_one_of(names, "")), names.filter(named)
        kept = self.rows_with_entries(block, names)
        block, names = block.where(kept), names if kept.all() else names.filter(kept)
        if self.details and len(block):
            terms = pa.repeat("", len(block)) if layout.lists else block.column(layout.terms[0])
            self.keep_details(block, names, np.arange(len(block)), terms, denied=False)
        for k, column in enumerate(layout.terms if len(block) else ()):
            cells, scores = self.cells(block, column), block.column(layout.scores[k]) if layout.scores else None
            if layout.lists:
                self.add(block, names, *self.listed_terms(block, names, cells, scores))
            else:
                values = np.ones(len(block)) if scores is None else self.entries.parse_scores(scores, block.lines)
                self.add(block, names, np.arange(len(block)), self.entries.term_numbers(cells), values)

    def cells(self, block: Block, column: int) -> pa.Array:
        is_rest = column == self.layout.rest
        return pc.binary_join(block.lists(column), pa.scalar(";", TEXT)) if is_rest else block.column(column)

    def chosen_rows(self, block: Block) -> Flags:
        """Return which rows are of the kind that the form or the user has chosen."""
        kept = self.table.models_at(block.lines) == self.model if self.model else np.ones(len(block), np.bool_)
        for column, pattern in self.only.items():
            kept &= _where(block.column(column), re.compile(pattern).fullmatch)
        self.table.note("other-rows", "info", "Rows of other kinds, skipped", block.lines[~kept])
        return kept

    def rows_with_entries(self, block: Block, names: pa.Array) -> Flags:
        """Return which rows hold entries. Each of the others is named in a finding."""
        layout, kept = self.layout, self.chosen_rows(block)

        def skip(unwanted: Flags, code: str, message: str) -> None:
            # A negative annotation is read as what it is.
            severity: Severity = "info" if code == "negated" and self.file.labels else "warning"
            self.table.note(code, severity, message, block.lines[unwanted & kept])
            kept[unwanted] = False

        terms, is_single = self.cells(block, layout.terms[0]), len(layout.terms) == 1 and layout.rest is None
        if (is_long := block.width > 3).any():
            skip(is_long & _is_one_of(terms, "Text"), "text", "CAFA Text rows, skipped")
        self.check_width(block.where(kept))
        if is_single:
            skip(_is_one_of(terms, "", "-"), "no-term", "Rows without a term, skipped")
        for column, denies in self.denials.items():
            denied = self.denied(block, column, denies) & kept
            if self.file.labels and denied.any() and layout.title(column) != "verdict":  # a rejection is no NOT
                rows = np.flatnonzero(denied & ~_where(block.column(column), is_doubt))
                found = [self.file.clues.terms_in(cell) for cell in terms.take(rows).to_pylist()]
                listed = pa.array(found, pa.list_(TEXT)).flatten()
                self.keep_details(block, names, np.repeat(rows, list(map(len, found))), listed, denied=True)
            skip(denied, "negated", NEGATED)
        if layout.by_specification:
            skip(_is_one_of(names, ""), "no-target", "Rows with no target, skipped")
        return kept

    def denied(self, block: Block, column: int, denies: Callable[[str], bool]) -> Flags:
        cells = block.column(column)
        if self.layout.negations is None and not self.layout.title(column):
            # Most columns of text have far too many different cells to ask about each.
            cells = pc.if_else(pc.match_substring_regex(cells, r"(?i)not|^(0|HP:|excl|neg|abs)"), cells, "")
        try:
            return _where(cells, denies)
        except DagvizError as error:
            raise DagvizError(f"{self.file.source.name}: {error}") from None

    def check_width(self, block: Block) -> None:
        """Refuse cells beyond the last column, unless they can only be more words of a text that is not used."""
        layout = self.layout
        if layout.rest is not None or layout.by_specification or LAST in layout.scores:
            return
        wide = block.where(block.width > layout.width)
        cells, rows = filled_cells(wide.lists(layout.width))
        if layout.shape == "long" and (last := max(layout.roles)) < layout.width - 1:
            # Digits after a score of 0 or 1 are its decimals.
            is_cut = to_numpy(pc.utf8_is_digit(wide.column(last + 1))) & _is_one_of(wide.column(last), "0", "1")
            rows = rows[is_cut[rows] | _where(cells, self.file.clues.is_term)]
        if len(rows):
            raise self.table.too_wide(wide.lines[rows[0]], wide.width[rows[0]], layout.width)

    def keep_details(self, block: Block, names: pa.Array, rows: Offsets, terms: pa.Array, denied: bool) -> None:
        """Keep what these rows of annotations say beside their terms."""
        if self.file.labels and len(rows) and not self.layout.target_lists:
            self.entries.statements.append(statements(block, self.details, rows, names, terms, denied))

    def listed_terms(self, block: Block, names: pa.Array, cells: pa.Array, scores: pa.Array) -> Terms:
        coded, clues = cells.dictionary_encode(), self.file.clues
        if self.layout.by_specification and scores is None:
            lists = pa.array(map(clues.terms_in, coded.dictionary.to_pylist()), pa.list_(TEXT)).take(coded.indices)
            terms, rows = filled_cells(lists)
            return rows, self.entries.term_numbers(terms), np.ones(len(rows))
        distinct = [clues.mentions(cell) for cell in coded.dictionary.to_pylist()]
        by_cell = [distinct[code] for code in coded.indices.to_pylist()]
        mentions, sizes = [each for some in by_cell for each in some], list(map(len, by_cell))
        rows, negated = np.repeat(np.arange(len(block)), sizes), np.array([each.negated for each in mentions], np.bool_)
        if scores is None:
            texts = [(each.score or "") if self.layout.inner_scores else "1" for each in mentions]
        else:
            texts = [each for some in map(split_scores, scores.to_pylist(), sizes) for each in some]
        values, terms = self.entries.parse_scores(texts, block.lines[rows]), pa.array([x.term for x in mentions], TEXT)
        self.table.note("negated", "info" if self.file.labels else "warning", NEGATED, block.lines[rows[negated]])
        self.keep_details(block, names, rows[negated], terms.filter(negated), denied=True)
        return rows[~negated], self.entries.term_numbers(terms)[~negated], values[~negated]

    def add(self, block: Block, names: pa.Array, rows: Offsets, terms: Indices, values: Floats) -> None:
        self.table.note("no-score", "warning", "Rows without a score, skipped", block.lines[rows[np.isnan(values)]])
        if marks := self.layout.target_lists:  # each entry of a row stands for each of that row's targets
            lists = pc.split_pattern_regex(pc.utf8_trim(names, "[]'\""), f"['\" ]*(?:{marks})['\" ]*")
            (names, owners), start = filled_cells(lists), offsets_of(np.bincount(rows, minlength=len(block)))
            targets = np.repeat(self.entries.target_numbers(names), np.diff(start)[owners])
            picked = spans(start, owners)
            rows, terms, values = rows[picked], terms[picked], values[picked]
        else:
            targets = self.targets(block, names)[rows]
        column = self.details.get("evidence")
        evidence = block.column(column).take(rows) if isinstance(column, int) else None
        self.entries.add(targets, terms, values, block.lines[rows], evidence)

    def target_cells(self, block: Block) -> pa.Array:
        """Return each row's target. In a table of blocks, a row that only names the target has none."""
        layout = self.layout
        if layout.shape == "blocks":
            names = []
            for row in block.rows():
                if len(row.filled) == 1 and not ASPECT_WORDS.fullmatch(row.filled[0].rstrip(":")):
                    self.block_target = row.filled[0]
                names.append(self.block_target if len(row.filled) > 1 else "")
            return pa.array(names, TEXT)
        if self.file.choices.target_column == LINE and layout.target is None:
            return pa.array([f"line {line}" for line in block.lines])
        if layout.target is None:
            return pa.repeat(self.file.lone_target, len(block))
        targets = self.cells(block, layout.target)
        if layout.database is None:
            return targets
        return pc.binary_join_element_wise(block.column(layout.database), targets, pa.scalar(":", TEXT))

    def targets(self, block: Block, names: pa.Array) -> Indices:
        layout, entries = self.layout, self.entries
        known, numbers = len(entries.targets), entries.target_numbers(names)
        if layout.target is not None and (gaps := list(filter(self.is_gap, islice(entries.targets, known, None)))):
            what = f"{quoted(gaps[:1])}, which is no name" if gaps[0] else "empty"
            cause = f"the target (column '{layout.label(layout.target)}') is {what}. Fill it in on every row."
            full = [k for k in (*layout.synonyms, *layout.free[:20]) if not _where(block.column(k), is_gap).any()]
            place = self.file.source.place(block.lines[_is_one_of(names, gaps[0]).argmax()])
            raise _GapError(f"{place}: {cause}", fixes=[layout.fix("target", k) for k in full[:4]])
        for column in layout.synonyms:
            pairs = pa.table({"target": names, "synonym": block.column(column)})
            for pair in pairs.group_by(["target", "synonym"], use_threads=False).aggregate([]).to_pylist():
                entries.also_call(**pair)
        return numbers

    def is_gap(self, target: str) -> bool:
        if not is_gap(target) or not target:
            return not target
        # NA is also a gene's name, so it is a gap only where another column can stand in.
        named = self.file.choices.target_column is not None or (target == "NA" and not self.layout.spares)
        return not (named or self.file.has_as_text(target))

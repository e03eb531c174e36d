"""The files that a link's page offers for download. server/exports.py has those that are made of a project."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from dagviz.course.scenes import whole_scene
from dagviz.drawing.exports import gains
from dagviz.drawing.exports.convert import converted_apart
from dagviz.drawing.exports.files import ALL, MEDIA_TYPES, exported
from dagviz.drawing.scene import Scene
from dagviz.formats.bundled import demonstration
from dagviz.formats.output.writing import corrected_text, frame_text
from dagviz.methods.folds import VariantByTarget, result_terms
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.scores import Scores
from dagviz.story import results_table
from dagviz.view.course import trace_of
from dagviz.view.dataset import Dataset
from dagviz.view.shown import Shown
from dagviz.view.studies import comparison_of
from dagviz.view.tables import frame_of
from dagviz.view.view import View

PIECE = 30_000  # scores that are corrected and sent at a time
FORMS = {
    "table": "Table, with names and flat scores",
    "cafa": "Long: target, term, score",
    "submission": "CAFA submission: rounded, and up to 1,500 terms",
    "wide": "Wide: targets × terms",
}
TEMPLATE = (
    "target\tterm\tscore\n"
    "my protein\tGO:0003824\t0.3\nmy protein\tGO:0016740\t0.6\nmy protein\tGO:0016301\t0.9\n"
    "another\tGO:0005488\t0.4\nanother\tGO:0003677\t0.8\n"
)


class Download(NamedTuple):
    name: str
    content: Callable[[], Iterable[bytes]]  # made only when it is asked for, piece by piece
    notice: str = ""

    @property
    def media_type(self) -> str:
        types = {**MEDIA_TYPES, "tsv": "text/tab-separated-values", "json": "application/json"}
        return types.get(self.name.rpartition(".")[2], "text/plain")


def whole_file(name: str, make: Callable[[], bytes]) -> Download:
    return Download(name, lambda: [make()])


def file_name(*parts: str) -> str:
    return re.sub(r"[^\w.=-]+", "_", "-".join(parts)).strip("._-")[:120] or "dagviz"


def name_for(dataset: Dataset, *parts: str) -> str:
    """Return a file's name. It says if the scores are a demonstration, since a table has no place for a caption."""
    return file_name(*(["demonstration"] if demonstration(dataset.flat) else []), *parts)


def picture_file(scene: Scene, asked: Mapping[str, str]) -> Download:
    """Return the download that the player's Save menu asks for, given its kind of file, step and colour."""
    kind, colour, step = asked.get("kind", ""), asked.get("colour"), asked.get("at", "")
    whole = kind in ("html", "gif") or (kind, step) == ("pdf", ALL)
    if kind not in MEDIA_TYPES:
        raise DagvizError(f"kind must be one of {quoted(list(MEDIA_TYPES))}.")
    if colour not in scene.colours:
        raise DagvizError(f"colour must be one of {quoted(scene.colours)}.")
    if not (whole and step == ALL) and step not in map(str, range(len(scene.moments))):
        raise DagvizError(f"The step must be a whole number from 0 to {len(scene.moments) - 1}.")
    methods = (trace.name if trace.result else trace.variant.method for trace in scene.traces)
    name = file_name(scene.case.target, *methods, *([f"step{step}"] if not whole else []))
    which = ALL if step == ALL or kind == "gif" else int(step)
    node = scene.case.nodes.get(asked.get("term", "")) if kind == "html" else None
    # The frames of a saved picture are large, so they are made on a copy that is not kept.
    scene = replace(scene) if node is None else replace(scene, selected=node, explained=[node])
    return whole_file(f"{name}.{kind}", partial(exported, scene, kind, which, colour, converted_apart))


def table_file(shown: Shown, name: str) -> Download:
    return whole_file(f"{name_for(shown.dataset, name)}.tsv", partial(frame_text, frame_of(shown, name)))


def comparison_file(shown: Shown, kind: str) -> Download:
    result, baseline, *_ = comparison_of(shown)
    name = f"{name_for(shown.dataset, 'comparison')}.{kind}"
    if kind in gains.KINDS:
        return whole_file(
            name, partial(gains.figure_file, gains.table_to_draw([result], baseline), kind, converted_apart)
        )
    if kind in results_table.KINDS:
        return whole_file(name, partial(results_table.table_file, [result], baseline, kind))
    return whole_file(name, partial(frame_text, result.table(baseline)))


def corrected_file(shown: Shown, form: str, edits: Mapping[str, float] | None = None) -> Download:
    """Return all targets' corrected scores, or with `edits` those of the open target."""
    view, dataset = shown.view, shown.dataset
    flat, by_target = dataset.flat, dataset.by_target(view.variant, view.missing)
    if edits is not None:
        flat, by_target = _edited(flat.take([shown.row]), edits), VariantByTarget((by_target.variant_of(shown.row),))
    whose = "corrected" if edits is None else shown.target
    name = name_for(dataset, whose, str(view.variant), form, *(["edited"] if edits else []))
    return Download(
        f"{name}.tsv", lambda: corrected_text(dataset.ontology, by_target.pieces(flat, PIECE), form, result_terms(flat))
    )


def _edited(target: Scores, edits: Mapping[str, float]) -> Scores:
    position = target.ontology.index.position
    scores = dict(zip(target.terms.tolist(), target.values.tolist(), strict=True))
    scores |= {position[term]: score for term, score in edits.items() if term in position}
    terms, values = zip(*sorted(scores.items()), strict=True)
    return replace(target, start=np.array([0, len(terms)]), terms=np.array(terms, np.int32), values=np.array(values))


def _slides(view: View) -> Download:
    scene = whole_scene([trace_of(view)], view.by_term, splits=view.splits, layout=view.layout)
    return whole_file(
        "slides.pdf", partial(exported, scene, "pdf", ALL, convert=converted_apart, title=view.title or None)
    )


# The files that need no data.
TEACHING: dict[str, Callable[[View], Download]] = {
    "slides": _slides,
    "template": lambda _: whole_file("scores-template.tsv", TEMPLATE.encode),
}

"""From the files of a data set to its parts. The command line, the app and saved projects all read through here."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from dagviz.formats.bundled import ONTOLOGIES
from dagviz.formats.information import read_information
from dagviz.formats.ontologies import read_ontology
from dagviz.formats.reading import read_flat, read_listed, read_per_term
from dagviz.formats.releases import read_on_release, read_with_best_fit
from dagviz.formats.tables.source import Source
from dagviz.methods.labels import propagated
from dagviz.methods.variant import Thresholds
from dagviz.model.errors import quietly


def read_part(role: str, sources: Sequence[Source], ontology: Any, options: Mapping[str, Any]) -> Any:
    """Read the files that have one role, such as "scores" or "truth", with the options that the role takes.

    `ontology` is None for the ontology itself, and for scores on a bundled one. Their option `bundled` then names it,
    or else it is the one that fits best. Nothing is raised as a warning, since the callers show the findings.
    """
    given = {name: value for name, value in options.items() if value is not None}
    if given.pop("verbatim", False):
        sources = [replace(source, verbatim=True) for source in sources]
    with quietly():
        if role == "ontology":
            return read_ontology(sources[0], **given)
        if role == "truth":
            return propagated(read_listed(sources, ontology, **given))
        if role == "thresholds":
            return Thresholds.from_table(read_per_term(sources[0], ontology, "thresholds", **given))
        if role == "ia":
            return read_information(sources[0], ontology, **given)
        load, bundled = partial(read_ontology, relations=given.pop("relations", None)), given.pop("bundled", None)
        if ontology is not None:
            return (read_on_release if role == "scores" else read_flat)(sources, ontology, **given)
        if bundled in ONTOLOGIES:
            return read_flat(sources, load(bundled), **given)
        return read_with_best_fit(sources, load, **given)

"""The ontologies and examples that ship with dagviz."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from dagviz.model.hierarchy import DEFAULT_RELATIONS
from dagviz.model.ontology import Ontology
from dagviz.model.scores import DATAFRAME, Scores


class Bundled(NamedTuple):
    title: str
    file: str
    release: str


NEWEST_GO = "go-2026-06-15"
# Programs name these keys, so each must keep its release.
ONTOLOGIES = {
    NEWEST_GO: Bundled("Gene Ontology", "go-2026-06-15.obo.xz", "2026-06-15"),
    "go": Bundled("Gene Ontology", "go-basic.obo.gz", "2022-07-01"),
    "hpo": Bundled("Human Phenotype Ontology", "hp.obo.xz", "2025-01-16"),
}
GO_RELATIONS = ("is_a", "part_of", "regulates", "positively_regulates", "negatively_regulates")
RELEASES = {"GO": (NEWEST_GO, "go"), "HP": ("hpo",)}  # by the ids' prefix, the newest first


class Example(NamedTuple):
    title: str
    note: str
    ontology: str  # a key of ONTOLOGIES, or a file
    scores: str
    truth: str | None = None
    target: str | None = None  # the one to open on
    predictors: Mapping[str, str] = {}  # the files of several, by their names; the first is `scores`
    targets: str | None = None  # that count in a comparison, where the files leave that open


OWN = "own"  # what links and verdicts call any data that is not a bundled example
# Shared links name these keys and their targets, so they must stay.
EXAMPLES = {
    "small": Example(
        "Small example",
        "A simplified hierarchy of protein functions, with invented scores.",
        "small.obo",
        "small.scores.tsv",
    ),
    "human": Example(
        "Human proteins (GO)",
        "Demonstration predictions from protein domains, not for research.",
        "go",
        "human.scores.tsv.xz",
        "human.truth.tsv.xz",
        "TP53",
    ),
    "functions": Example(
        "Two predictors (GO)",
        "Demonstration predictions, designed so that correction helps “sampled”. Better training (“full”) helps more.",
        "go",
        "functions.sampled.tsv.xz",
        "functions.truth.tsv.xz",
        "EGFR",
        {"sampled": "functions.sampled.tsv.xz", "full": "functions.full.tsv.xz"},
    ),
    "phenotypes": Example(
        "Disease genes (HPO)",
        "Demonstration predictions from gene functions and domains, not for research or diagnosis.",
        "hpo",
        "phenotypes.scores.tsv.xz",
        "phenotypes.truth.tsv.xz",
        "FBN1",
    ),
    "calls": Example(
        "Yes/no calls (GO)",
        "The demonstration predictions for well-known human proteins, cut at 0.5 into 0 and 1.",
        "go",
        "calls.scores.tsv.xz",
        "human.truth.tsv.xz",
        "EGFR",
        targets="scored",
    ),
    "instruments": Example(
        "Instruments (invented)",
        "A tree from outside biology: the instruments heard in a recording. Taxonomy and scores are invented.",
        "instruments.txt",
        "instruments.scores.csv",
    ),
}


def credit(ontology: Ontology) -> str:
    """The release, and what the licence of a bundled ontology asks to be shown with it."""
    terms = {
        ONTOLOGIES["go"].title: " (CC BY 4.0)",
        ONTOLOGIES["hpo"].title: ", by the HPO Consortium (human-phenotype-ontology.org)",
    }
    edges = f", with {', '.join(ontology.relations)} edges" if ontology.relations != DEFAULT_RELATIONS else ""
    return f"{ontology.title}{terms.get(ontology.source, '')}{edges}." if ontology.release else ""


def demonstration(scores: Scores) -> str:
    """The word of warning that goes with a bundled example's predictions, wherever they are drawn."""
    known = (each for each in EXAMPLES.values() if scores.source in (each.scores, *each.predictors.values()))
    return next((each.note for each in known if each.target), "")


def noun_for(scores: Scores) -> str:
    """Return what to call the targets of these scores on the screen."""
    if scores.source == EXAMPLES["phenotypes"].scores:
        return "gene"
    return "protein" if scores.ontology.is_go or scores.source == EXAMPLES["small"].scores else "target"


def provenance(every: Iterable[Scores]) -> str:
    """Return a sentence for a picture's caption on where its scores come from."""
    every = list(every)
    files = [name for name in dict.fromkeys(each.source for each in every) if name != DATAFRAME]
    return demonstration(every[0]) or (f"Scores from {' and '.join(files)}." if files else "")


def shipped(name: str) -> Path:
    """What lies beside the package in a checkout lies in a folder within it once installed."""
    package = Path(__file__).parents[1]
    installed = package / "shipped" / name
    return installed if installed.exists() else package.parent / name


def bundled_path(file: str) -> Path:
    return shipped("example_ontologies") / file

"""Build the bundled predictions and annotations. README.md beside this file says where the inputs come from.

python example_ontologies/build.py go  org.Hs.eg.sqlite
python example_ontologies/build.py functions org.Hs.eg.sqlite
python example_ontologies/build.py hpo org.Hs.eg.sqlite genes_to_phenotype.txt
"""

import os
import sqlite3
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.linear_model import LogisticRegression

import dagviz
from dagviz.model.arrays import Flags
from dagviz.model.scores import Scores

HERE = Path(__file__).parent
SEED = 2014
WELL_KNOWN = (
    "TP53 BRCA1 BRCA2 EGFR INS HBB CFTR ESR1 SRC KRAS MYC AKT1 PTEN TNF IL6 APOE APP ACTB CALM1 MTOR "
    "SOD1 HTT DMD FBN1 LDLR RB1 ATM BRAF JAK2 NOTCH1"
)
DOMAINS = """
    SELECT symbol, pfam_id FROM gene_info JOIN pfam USING (_id) WHERE pfam_id NOT NULL
    UNION SELECT symbol, prosite_id FROM gene_info JOIN prosite USING (_id) WHERE prosite_id NOT NULL
"""
# ND says that nothing is known.
ANNOTATIONS = "SELECT DISTINCT symbol, go_id FROM gene_info JOIN go USING (_id) WHERE evidence != 'ND'"


def query(database: str, sql: str) -> pd.DataFrame:
    with closing(sqlite3.connect(database)) as connection:
        return pd.DataFrame(sorted(connection.execute(sql)), columns=["target", "term"])


def feature_matrix(pairs: pd.DataFrame, genes: pd.Index, least: int) -> sparse.csr_matrix:
    """Genes × the features that at least this many of them have."""
    pairs = pairs[pairs.target.isin(genes)]
    pairs = pairs[pairs.groupby("term").target.transform("size") >= least]
    cells = genes.get_indexer(pd.Index(pairs.target)), pd.factorize(pairs.term, sort=True)[0]
    return sparse.csr_matrix((np.ones(len(pairs)), cells), (len(genes), pairs.term.nunique()))


def label_matrix(ontology: dagviz.Ontology, pairs: pd.DataFrame, genes: pd.Index) -> sparse.csc_matrix:
    """Genes × terms, propagated to ancestors."""
    terms = np.array([ontology.index.position[term] for term in pairs.term], np.int32)
    rows = genes.get_indexer(pd.Index(pairs.target)).astype(np.int32)
    direct = Scores.from_entries(ontology, list(genes), rows, terms, np.ones(len(terms)))
    every = dagviz.correct(ontology, direct, "max")
    return sparse.csr_matrix((every.values, every.terms, every.start), (len(genes), len(ontology))).tocsc()


def balanced(train: sparse.csr_matrix, labels: Flags, term: int) -> LogisticRegression:
    """Balanced classes make a rare term's classifier bolder than its parent's, as is common in practice."""
    return LogisticRegression(C=10, class_weight="balanced", solver="liblinear", tol=1e-3).fit(train, labels)


def on_all_negatives(train: sparse.csr_matrix, labels: Flags, term: int) -> LogisticRegression:
    return LogisticRegression(C=10, solver="liblinear", tol=1e-3).fit(train, labels)


def on_sampled_negatives(train: sparse.csr_matrix, labels: Flags, term: int) -> LogisticRegression:
    """Each term gets a random sample of its own, of three negatives for each positive."""
    negatives = np.random.default_rng([SEED, term]).permutation(np.flatnonzero(~labels))[: 3 * labels.sum()]
    rows = np.sort([*np.flatnonzero(labels), *negatives])
    return on_all_negatives(train[rows], labels[rows], term)


def predict(
    name: str,
    ontology: dagviz.Ontology,
    features: pd.DataFrame,
    truth: pd.DataFrame,
    sizes: tuple[int, int, int],
    known: pd.DataFrame | None = None,
    fit: Callable[[sparse.csr_matrix, Flags, int], LogisticRegression] = balanced,
    kind: str = "scores",
) -> pd.DataFrame:
    """Fit one classifier per term, and write the scores and annotations of the held-out genes.

    `known` are the annotations to write, where they are fewer than those trained on.
    """
    held_out_count, least_positives, least_genes = sizes
    truth = truth[truth.target.isin(features.target) & truth.term.isin(ontology.ids)]
    genes = pd.Index(sorted(set(truth.target)))
    x, y = feature_matrix(features, genes, least_genes), label_matrix(ontology, truth, genes)

    famous = [gene for gene in WELL_KNOWN.split() if gene in genes]
    others = genes[(np.diff(x.indptr) > 0) & ~genes.isin(famous)]
    drawn = np.random.default_rng(SEED).choice(others, held_out_count - len(famous), replace=False)
    held_out = pd.Index(sorted([*famous, *drawn]), name="target")
    test = x[genes.get_indexer(held_out)]

    scores: dict[str, np.ndarray] = {}
    for root in np.flatnonzero(ontology.level == 0).tolist():
        # A gene with no annotation in an aspect is unstudied there, not a negative example.
        training = np.flatnonzero((y[:, root].toarray().ravel() > 0) & ~genes.isin(held_out))
        if not len(training):
            continue
        train, labels = x[training], y[training]
        positives = np.diff(labels.indptr)
        enough = (positives >= least_positives) & (len(training) - positives >= least_positives)
        terms = np.flatnonzero(enough & (ontology.dag == ontology.dag[root]))
        print(f"{ontology.labels[root]}: {len(training)} training genes, {len(terms)} terms", file=sys.stderr)

        def scores_of(term: int, train: sparse.csr_matrix = train, labels: sparse.csc_matrix = labels) -> np.ndarray:
            return np.asarray(fit(train, labels[:, term].toarray().ravel() > 0, term).predict_proba(test)[:, 1])

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            scores |= zip((ontology.ids[term] for term in terms), pool.map(scores_of, terms), strict=True)

    frame = pd.DataFrame(scores, held_out).round(3)
    write(frame.reset_index(), f"{name}.{kind}.tsv.xz")
    truth = truth if known is None else truth.merge(known)
    write(truth[truth.target.isin(held_out)], f"{name}.truth.tsv.xz")
    return frame


def write(frame: pd.DataFrame, name: str) -> None:
    frame.to_csv(HERE / name, sep="\t", index=False, float_format="%g", lineterminator="\n")


def build_go(database: str) -> None:
    go = dagviz.read_ontology("go")
    scores = predict("human", go, query(database, DOMAINS), query(database, ANNOTATIONS), (300, 30, 2))
    calls = (scores[scores.index.isin(WELL_KNOWN.split())] >= 0.5).astype(int)
    write(calls.reset_index(), "calls.scores.tsv.xz")


def build_functions(database: str) -> None:
    """Two predictors of molecular function, on the same held-out genes."""
    go, truth = dagviz.read_ontology("go"), query(database, ANNOTATIONS)
    functions = np.array(go.ids)[(go.dag == go.dag_names.index("molecular_function")) & (go.level > 0)]
    features, truth = query(database, DOMAINS), truth[truth.term.isin(functions)]
    for kind, fit in {"full": on_all_negatives, "sampled": on_sampled_negatives}.items():
        predict("functions", go, features, truth, (1000, 30, 2), fit=fit, kind=kind)


def phenotypes_of(path: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """All pairs of gene and term, and those that some disease has not marked as never seen."""
    table = pd.read_csv(path, sep="\t", keep_default_na=False, dtype=str)
    pairs = table[["gene_symbol", "hpo_id"]].set_axis(["target", "term"], axis=1).sort_values(["target", "term"])
    absent = table.frequency.str.fullmatch(r"0/\d+|0(\.0+)?%|HP:0040285")
    return pairs.drop_duplicates(), pairs[~absent[pairs.index]].drop_duplicates()


def build_hpo(database: str, phenotypes: str) -> None:
    # The absent pairs stay in training: shared links depend on these very scores.
    listed, present = phenotypes_of(phenotypes)
    features = pd.concat([query(database, DOMAINS), query(database, ANNOTATIONS)])
    predict("phenotypes", dagviz.read_ontology("hpo"), features, listed, (150, 40, 5), present)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["go", database]:
            build_go(database)
        case ["functions", database]:
            build_functions(database)
        case ["hpo", database, phenotypes]:
            build_hpo(database, phenotypes)
        case _:
            sys.exit(__doc__)

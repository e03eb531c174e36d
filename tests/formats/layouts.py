"""Random data in random layouts. Each maker returns a file's bytes, what they mean, and their kind."""

import bz2
import gzip
import lzma

import networkx as nx

from tests.formats.test_score_files import B, E, K, text, workbook

NAMES = {E: "enzyme", K: "kinase", B: "binding"}
ANCESTORS = {E: ["GO:0003674"], K: [E, "GO:0003674"], B: ["GO:0003674"]}
TARGETS = (["P04637", "Q9Y6K9", "O14793"], ["INS", "EGFR", "MYC"], ["7157", "672", "3630"], ["g1", "g2", "g3"])
EXTRAS = {
    "name": lambda chance, term: NAMES[term],
    "aspect": lambda chance, term: "MF",
    "evidence": lambda chance, term: chance.choice(["IDA", "IEA"]),
    "species": lambda chance, term: "Homo sapiens",
    "grade": lambda chance, term: chance.choice("HML"),
    "rank": lambda chance, term: chance.randint(2, 9),
}
DENIALS = [("qualifier", "enables", "NOT|enables"), ("excluded", "false", "true"), ("negation", "", "NOT")]
DENIALS += [("frequency", "3/4", "0/12"), ("negated", 0, 1), ("status", "observed", "excluded")]


def saved(chance, rows):
    if chance.random() < 0.05:
        return workbook(rows)
    content = text(rows, chance.choice("\t\t,;"), lineterminator=chance.choice(["\n", "\r\n"]))
    content = chance.choice(["", "", "# made on a Monday\n", "Results\n\n"]) + content
    return chance.choice([bytes, bytes, gzip.compress, bz2.compress, lzma.compress])(content.encode())


def table(chance, records, columns, headed):
    """`columns` map a heading to its cell. Without a header, the target comes first."""
    for name in chance.sample(list(EXTRAS), chance.randint(0, 3)):
        if headed or name != "rank":
            columns[name] = lambda record, name=name: EXTRAS[name](chance, record[1])
    order = list(columns)
    order[not headed :] = chance.sample(order[not headed :], len(order) - (not headed))
    return [order] * headed + [[columns[name](record) for name in order] for record in records]


def pairs(chance):
    every = [(target, term) for target in chance.choice(TARGETS) for term in NAMES]
    return sorted(chance.sample(every, chance.randint(4, 9)))


def grouped(keys):
    return {first: [second for other, second in keys if other == first] for first, _ in keys}


def scores_file(chance):
    scores = {pair: chance.randint(1, 999) / 1000 for pair in pairs(chance)}
    by_target, terms = grouped(scores), sorted({term for _, term in scores})
    match chance.choice(["long", "long", "long", "wide", "transposed", "cells"]):
        case "long":
            columns = {chance.choice(["protein", "gene", "query", "locus_tag", "who"]): lambda record: record[0]}
            columns[chance.choice(["term", "GO IDs", "go_id", "what"])] = lambda record: record[1]
            columns[chance.choice(["score", "probability", "value"])] = scores.get
            rows = table(chance, list(scores), columns, chance.random() < 0.7)
        case "wide":
            rows = [["id", *terms], *([t, *(scores.get((t, term), "") for term in terms)] for t in by_target)]
        case "transposed":
            rows = [
                ["term", *by_target],
                *([term, *(scores.get((t, term), "NA") for t in by_target)] for term in terms),
            ]
        case _:
            cell = chance.choice(["{}|{}", "{}:{}", "{} ({})"])
            rows = [[t, *(cell.format(term, scores[t, term]) for term in by_target[t])] for t in by_target]
    return saved(chance, rows), scores, "scores"


def annotations_file(chance):
    listed, denied = pairs(chance), []
    match chance.choice(["long", "long", "long", "lists", "rows", "sets"]):
        case "long":
            heading, yes, no = chance.choice(DENIALS)
            denied = chance.sample(listed, chance.randint(0, 3))
            columns = {
                chance.choice(["gene", "patient", "who"]): lambda record: record[0],
                "term": lambda record: record[1],
            }
            columns[heading] = lambda record: no if record in denied else yes
            rows = table(chance, listed, columns, "NOT" not in str(no) or chance.random() < 0.5)
        case "lists":
            mark = chance.choice([", ", ";", "|"])
            rows = [[target, mark.join(terms)] for target, terms in grouped(listed).items()]
        case "rows":
            rows = [[target, *terms] for target, terms in grouped(listed).items()]
        case _:
            rows = [[term, NAMES[term], *some] for term, some in grouped([pair[::-1] for pair in listed]).items()]
    known = {(t, up): 1 for t, term in listed if (t, term) not in denied for up in (term, *ANCESTORS[term])}
    return saved(chance, rows), known, "annotations"


def dag_file(chance):
    ids = [chance.choice(["t{}", "X:{:04}"]).format(0)]
    ids += [ids[0][:-1] + str(k) for k in range(1, chance.randint(5, 10))]
    form = chance.choice(["edges", "edges", "bare", "parents", "children", "levels"])
    most = 1 if form in ("levels", "bare", "children") else 2
    links = [
        (up, term) for k, term in enumerate(ids) if k for up in chance.sample(ids[:k], min(k, chance.randint(1, most)))
    ]
    match form:
        case "edges":
            columns = {"parent": lambda link: link[0], "child": lambda link: link[1], "note": lambda link: "checked"}
            order = chance.sample(list(columns), 3)
            rows = [order, *([columns[name](link) for name in order] for link in links)]
        case "bare":
            rows = [list(link) for link in links]
        case "parents":
            parents = grouped([link[::-1] for link in links])
            rows = [["id", "parents"], *([term, "|".join(parents.get(term, []))] for term in ids)]
        case "children":
            rows = [[parent, *children] for parent, children in grouped(links).items()]
        case _:
            paths = list(nx.shortest_path(nx.DiGraph(links), ids[0]).values())
            depth = max(map(len, paths))
            rows = [[f"level {k + 1}" for k in range(depth)], *(path + [""] * (depth - len(path)) for path in paths)]
    return saved(chance, rows), set(links), "ontology"

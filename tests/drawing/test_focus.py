"""Which terms the graph draws: calls, folds, disagreements, and no more than are readable."""

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dagviz
from dagviz.drawing.graph.fit import GraphRequest, fitted
from dagviz.drawing.graph.picture import draw
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import Variant
from dagviz.story.trace import Case, Trace
from tests.drawing.svg import folds, terms, words
from tests.helpers import OUTSIDE, cases, dag, needs_outside_files
from tests.story.test_story import case_of


def check_calls(saved, go, scores, rows):
    graph = go.to_networkx()
    for row in rows:
        flat, specific = scores.take([row]), set()
        for each in (flat, dagviz.correct(go, flat)):
            given = each.to_frame().iloc[0][flat.to_frame().columns]
            calls = {term for term in given.index[given >= 0.5] if "GO:0008150" in nx.ancestors(graph, term)}
            specific |= calls.difference(*(nx.ancestors(graph, term) for term in calls))
        for options in ({"size": 40}, {"view": "both"}):
            drawn = terms(saved(dagviz.animate(go, flat, aspect="bp", focus="calls", **options))).keys()
            assert len(drawn) <= 40
            assert len(drawn & specific) >= min(8, len(specific))


def test_eight_calls_fit_in_forty_boxes(saved, go, human):
    check_calls(saved, go, human, [human.row("TP53"), *range(0, 300, 60)])


@needs_outside_files
def test_eight_calls_fit_with_another_predictor(saved, go):
    check_calls(saved, go, dagviz.read_scores(OUTSIDE / "data/human_bp.scores.tsv.gz", go), range(0, 1000, 200))


def test_calls_before_and_after_at_a_cut_off(saved):
    ontology = dag("r a b", "r c d", "r e")
    flat = pd.DataFrame([{"a": 0.6, "b": 0.9, "c": 0.1, "d": 0.7, "e": 0.3}])
    half, low, high = (
        saved(dagviz.animate(ontology, flat, method="htd", focus="calls", cutoff=cutoff)) for cutoff in (0.5, 0.3, 0.95)
    )

    def calls(picture):
        return {name for name, term in terms(picture).items() if term.find(".//*[@href='#icon-call']") is not None}

    # HTD takes d down to 0.1, but it was a call before. The root was filled in, and is never one.
    assert (calls(half), calls(low), calls(high)) == ({"b", "d"}, {"b", "d", "e"}, set())
    assert "2 of 2 most specific calls at 0.5." in words(half)
    assert "No term reaches the cut-off of 0.95" in words(high)


def test_a_fold_counts_its_ancestors_and_tells_of_their_violation(saved):
    # The calls are c and e, and two boxes leave no room for their ancestors. Above c, b outscores a.
    flat = pd.DataFrame([{"r": 1, "a": 0.7, "b": 0.71, "c": 0.6, "d": 0.9, "e": 0.8}])
    animation = dagviz.animate(dag("r a b c", "r d e"), flat, method="htd", focus="calls", size=2)
    first, last = folds(saved(animation, 0)), folds(saved(animation))
    assert {name: words(fold) for name, fold in first.items()} == {"c": "+3 ancestors", "e": "+2 ancestors"}
    assert [(first[x].get("data-state"), last[x].get("data-state")) for x in "ce"] == [
        ("violated", "enforced"),
        ("", ""),
    ]


@settings(max_examples=60)
@given(cases(most=12, sparse=False), st.data(), st.sampled_from(["vertical", "horizontal"]))
def test_no_fold_hides_a_violation(given, data, layout):
    graph, flat = given
    case = case_of(dagviz.Ontology.from_networkx(graph), flat)
    shown = data.draw(st.sets(st.sampled_from(case.ids), min_size=1))
    picture = draw(case, [case.nodes[term] for term in shown], layout)
    frame = Scene([Trace.of(case, Variant())], picture).frames[0][0]
    for box, look in zip(picture.boxes, frame.boxes, strict=True):
        if box.term in shown:
            hidden = nx.ancestors(graph.subgraph(set(graph) - shown | {box.term}), box.term)
            edges = [(p, c) for p, c in graph.in_edges(hidden | {box.term}) if hidden & {p, c}]
            assert ("violated" in look.fold) == any(flat[child] > flat[parent] for parent, child in edges)
            assert {case.ids[node] for node in (box.fold.nodes if box.fold else ())} == hidden
    along = [centre[layout == "vertical"] for centre in picture.layout.centres]
    assert all(along[link.parent] < along[link.child] for link in picture.links)


@pytest.mark.parametrize("canvas", [(990, 330), (440, 250), (330, 250)])
def test_a_trimmed_picture_is_readable_and_keeps_what_it_is_for(go, human, canvas):
    for row in range(0, 300, 50):
        case = Case.of(human, row)
        traces = [Trace.of(case, Variant(method)) for method in ("htd", "max")]
        worst = dagviz.violations(go, human.take([row])).query("child in @case.ids")
        apart = abs(traces[0].final - traces[1].final)
        for focus in ("violations", "differences"):
            picture = fitted(case, GraphRequest(focus, canvas=canvas, trim=True), traces)
            assert 12 * min(canvas[0] / picture.size[0], canvas[1] / picture.size[1]) >= 11
            if focus == "violations":
                drawn = [box.term for box in picture.boxes]
                assert worst.gap[worst.child.isin(drawn)].max() == pytest.approx(worst.gap.max())
            else:
                assert apart[picture.nodes].max() == pytest.approx(apart.max())


def test_animate_draws_a_readable_graph_by_default(go, human):
    scales = [dagviz.animate(go, human, target)._scene.picture.zoom for target in human.targets[:20]]
    assert 12 * min(scales) >= 11  # pixels of a name

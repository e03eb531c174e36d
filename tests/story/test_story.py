"""The steps, their arithmetic, the explanations and the tables."""

import re

import networkx as nx
import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import dagviz
from dagviz.api.studies import compared, study_of
from dagviz.drawing.exports.page import PackedParts
from dagviz.drawing.graph.fit import GraphRequest, fitted
from dagviz.drawing.graph.picture import Picture, draw
from dagviz.drawing.map.icicle import icicle
from dagviz.drawing.player.data import scene_index
from dagviz.drawing.player.explanations import explanations_data
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import METHOD_NAMES, Variant
from dagviz.model.dataframes import as_scores
from dagviz.story import tables
from dagviz.story.explain import explanations
from dagviz.story.pseudocode import pseudocode
from dagviz.story.search import matching_nodes, suggestions
from dagviz.story.side_by_side import on_one_graph
from dagviz.story.trace import Case, Trace
from dagviz.story.verdict import verdict
from tests import oracle
from tests.helpers import cases, dag, fixed, variants


def case_of(ontology, flat):
    return Case.of(as_scores(ontology, pd.DataFrame([flat])), 0)


def scene_of(case, *some, size=30, by_term=False):
    return Scene([Trace.of(case, each) for each in some], fitted(case, GraphRequest(size=size)), by_term)


def states(scene, step, panel=0):
    return {
        box.term: look.state for box, look in zip(scene.picture.boxes, scene.frames[panel][step].boxes, strict=True)
    }


@settings(max_examples=120)
@given(cases(most=14), variants(), st.booleans(), st.sampled_from([3, 30]))
def test_the_last_step_is_the_result_and_every_sum_adds_up(case, options, by_term, size):
    ontology = dagviz.Ontology.from_networkx(case[0])
    scene = scene_of(case_of(ontology, case[1]), Variant(**options), size=size, by_term=by_term)
    *_, last_pass, last = frames = scene.frames[0]
    result = fixed(ontology, case[1], **options)
    assert dict(zip(scene.case.ids, last.step.scores.tolist(), strict=True)) == result
    assert last_pass.step.scores.tolist() == last.step.scores.tolist()
    assert last.violations == 0
    assert all("enforced" in end for start, end in zip(frames[0].links, last.links, strict=True) if "violated" in start)

    for frame, moment in zip(frames, scene.moments, strict=True):
        for work in frame.step.work if moment.levels else ():
            if work.formula:
                left, right = re.split(" [=≈] ", work.formula.replace("×", "*").replace("−", "-"))
                assert eval(left) == approx(float(right), abs=0.003)
                assert float(right) == approx(frame.step.scores[work.node], abs=0.00051)
    assert len(scene_index(scene, PackedParts().keep)["moments"]) == len(frames)
    assert explanations_data(scene, scene.picture.nodes)["terms"].keys() == {-1, *scene.picture.nodes}


@settings(max_examples=40)
@given(cases(most=7, sparse=False))
def test_isotonic_steps_are_exact_fits_of_the_levels_so_far(case):
    graph, flat = case
    scene, level = scene_of(case_of(dagviz.Ontology.from_networkx(graph), flat), Variant("iso")), oracle.levels(graph)
    for frame, moment in zip(scene.frames[0], scene.moments, strict=True):
        if moment.phase == "down":
            part = graph.subgraph(term for term in graph if level[term] <= moment.levels[1])
            expected = flat | {
                term: float(x) for term, x in oracle.correct(part, {t: flat[t] for t in part}, "iso").items()
            }
            assert dict(zip(scene.case.ids, frame.step.scores, strict=True)) == approx(expected)


def test_steps_on_a_chain():
    scene = scene_of(case_of(dag("r a b c"), {"r": 1, "a": 0.3, "b": 0.2, "c": 0.8}), Variant("tpr"), Variant("htd"))
    tpr, htd = scene.frames
    assert [frame.step.title for frame in tpr][1:6] == [
        "Levels", "Bottom-up, level 3", "Bottom-up, level 2", "Bottom-up, level 1", "Top-down, level 1",
    ]  # fmt: skip
    assert [frame.violations for frame in tpr] == [1, 1, 1, 2, 2, 2, 1, 0, 0]
    assert [frame.step.waits for frame in htd] == [False] * 2 + [True] * 3 + [False] * 4
    assert tpr[3].step.work[0].formula == "(0.20 + 0.80) / 2 = 0.50"
    # Lifting b to 0.5 puts it above a.
    assert states(scene, 3) == {"r": "", "a": "", "b": "violated created active raised", "c": "violated"}
    assert tpr[-1].boxes[3][:6] == (approx(0.4), "0.80 → ", "0.40", "enforced lowered", "", 0.8)


def explained(case, variant, term):
    why = next(iter(explanations(Trace.of(case, variant), [case.nodes[term], *range(len(case.graph))])))
    return why, {heading: (work, [case.ids[node] for node in work.inputs]) for heading, work in why.sections}


def test_a_cap_is_traced_to_the_ancestor_that_imposed_it():
    case = case_of(dag("r a b c", "r d c"), {"r": 1, "a": 0.1, "b": 0.8, "d": 0.5, "c": 0.9})
    why, sections = explained(case, Variant("htd"), "c")
    assert (sections["Top-down"][1], sections["The cap"][1]) == (["d", "b"], ["a", "b"])
    assert "first set by its ancestor a" in sections["The cap"][0].note
    assert [tuple(case.ids[end[edge]] for end in case.graph.edges) for edge in why.edges] == [("b", "c"), ("a", "b")]


def test_pools_and_filled_scores_are_explained():
    why, sections = explained(case_of(dag("r a b"), {"r": 0.9, "a": 0.2, "b": 0.8}), Variant("iso-tpr"), "a")
    assert why.chain == [("flat", "0.20"), ("bottom-up", "0.50"), ("final", "0.65")]
    assert (sections["Isotonic fit"][0].formula, sections["Isotonic fit"][1]) == (
        "(0.50 + 0.80) / 2 = 0.65",
        ["a", "b"],
    )
    _, sections = explained(case_of(dag("r a b", "a c"), {"b": 0.3, "c": 0.7}), Variant("htd"), "a")
    assert sections["Flat score"][1] == ["c"]


def test_neighbouring_pools_are_told_apart():
    flat = {"r": 1, "a": 0.2, "b": 0.6, "c": 0.3, "d": 0.5, "e": 0.1}
    scene = scene_of(case_of(dag("r a b e", "r c d"), flat), Variant("iso"))
    frame, ids = scene.frames[0][-2], scene.case.ids
    # Both pools come to 0.4, and are two all the same.
    assert [term for term, look in zip(ids, frame.boxes, strict=True) if "pooled" in look.state] == list("acbd")
    links = [scene.picture.links[k] for k, state in frame.lit.items() if state == "pooled"]
    assert [ids[link.parent] + ids[link.child] for link in links] == ["ab", "cd"]


def test_hidden_contributors_are_named():
    case = case_of(dag("r a x", "a y"), {"r": 1, "a": 0.1, "x": 0.9, "y": 0.5})
    scene = scene_of(case, Variant(), size=3)
    data = explanations_data(scene, [1])
    inputs = data["lists"][data["terms"][1]["why"][0]["sections"][1]["inputs"]]
    assert [(case.names[node], node in scene.picture.nodes) for node in inputs["nodes"]] == [("x", True), ("y", False)]
    assert inputs["values"] == ["0.90", "0.50"]


def test_the_default_focus_is_closed_small_and_has_the_worst_violation(go, human):
    graph = go.to_networkx()
    for row in range(0, 300, 30):
        case = Case.of(human, row)
        shown = {case.ids[node] for node in fitted(case, GraphRequest()).nodes}
        found = dagviz.violations(go, human.take([row]))
        found = found[found.child.isin(case.ids)]
        assert all(nx.ancestors(graph, term) <= shown for term in shown)
        assert 10 <= len(shown) <= 60
        assert found[found.child.isin(shown)].gap.max() == approx(found.gap.max())


def test_other_focuses():
    case = case_of(dag("r a b", "r c d", "r e f"), {"r": 1, "a": 0.1, "b": 0.5, "c": 0.9, "d": 0.9, "e": 0.3, "f": 0.6})

    def shown(focus, size, terms=(), variant=None):
        picture = fitted(case, GraphRequest(focus, size, tuple(terms)), [Trace.of(case, variant or Variant())])
        return "".join(sorted(case.ids[node] for node in picture.nodes))

    assert [shown("violations", 3), shown("scores", 3), shown("chosen", 3, ["f"])] == ["abr", "cdr", "efr"]
    # With t = 0.55, b lifts nothing and falls by 0.4; under And, d falls by 0.09, f by 0.42 and b by 0.45.
    assert shown("changes", 3, [], Variant(threshold=0.55)) == shown("changes", 3, [], Variant("and")) == "abr"
    assert shown("scores", 3, ["b"]) == "abcdr"


@given(cases(most=14), st.sampled_from(["vertical", "horizontal"]))
@settings(max_examples=30)
def test_each_level_is_one_row_and_boxes_keep_apart(case, layout):
    case = case_of(dagviz.Ontology.from_networkx(case[0]), case[1])
    picture = draw(case, range(len(case.graph)), layout)
    along = {
        (box.level, centre[layout == "vertical"])
        for box, centre in zip(picture.boxes, picture.layout.centres, strict=True)
    }
    assert len(along) == len(dict(along))
    assert sorted(along) == sorted(along, key=lambda pair: pair[1])
    for k, (one, (x, y)) in enumerate(zip(picture.labels, picture.layout.centres, strict=True)):
        for other, (u, v) in zip(picture.labels[:k], picture.layout.centres, strict=False):
            assert abs(x - u) > (one.width + other.width) / 2 or abs(y - v) > (one.height + other.height) / 2


def test_tables():
    case = case_of(dag("r a b", "r c d"), {"a": 0.3, "b": 0.9, "c": 0.2, "d": 0.6})
    tpr, htd = Trace.of(case, Variant()), Trace.of(case, Variant("htd"))
    found = tables.violation_table(tpr)
    assert found[["term", "parent", "outcome"]].iloc[0].tolist() == ["b", "a", "child lowered, parent raised"]
    assert tables.term_table(tpr, None).set_index("term")["flat score"]["r"] == "filled in"
    assert tables.disagreement_table([tpr, htd]).spread.tolist() == approx([0.3, 0.3, 0.2, 0.2])


def test_an_edit_makes_a_filled_term_a_scored_one():
    edited = case_of(dag("r a b"), {"b": 0.8}).with_edits({"a": 0.2})
    assert np.allclose(Trace.of(edited, Variant()).final, [1, 0.5, 0.5])
    assert states(scene_of(edited, Variant()), 0) == {"r": "filled", "a": "edited", "b": "violated"}


def test_without_violations_the_aspect_with_most_to_see_opens(go):
    # A bare root and two zeros in the first aspects, and a confident "DNA binding".
    flat = {"GO:0008150": 1, "GO:0005575": 1, "GO:0110165": 0, "GO:0032991": 0, "GO:0003677": 0.9}
    assert case_of(go, flat).aspect == "molecular_function"
    assert case_of(go, flat | {"GO:0005575": 0.1, "GO:0110165": 0.2}).aspect == "cellular_component"


def test_each_method_has_words_of_its_own():
    case = case_of(dag("r a b"), {"r": 0.5, "a": 0.2, "b": 0.8})
    scenes = [scene_of(case, Variant(method)) for method in METHOD_NAMES]
    codes = {tuple(line.text for line in pseudocode(scene.traces[0])) for scene in scenes}
    rules = {frozenset(each.step.text.partition(":")[0] for each in scene.frames[0][2:-1]) for scene in scenes}
    assert len(codes) == len(rules) == len(METHOD_NAMES)


def test_words_are_found_in_any_order_within_one_name(human):
    case = Case.of(human, human.row("TP53"), "bp")
    assert suggestions(case, [case], "repair  dna")[0] == {"id": "GO:0006281", "name": "DNA repair"}
    assert matching_nodes(case, "repair GO:0006281") == matching_nodes(case, " ") == []


def test_a_result_or_a_predictor_that_lacks_the_target_has_no_figures():
    ontology = dag("r a b")
    flat = as_scores(ontology, pd.DataFrame({"a": [0.2], "b": [0.8]}, ["p"]))
    case, empty = on_one_graph(Case.of(flat, 0), [flat.aligned(np.array([-1]), ("p",))])
    traces = [Trace.of(case, Variant("htd")), Trace.finished(case, empty, "mine", "fill"), Trace.of(empty, Variant())]
    assert (traces[1].final.tolist(), tables.disagreement_table(traces).empty) == ([0, 0, 0], True)
    tallies = [
        [panel[step].tally for step in (0, -1)] for panel in Scene(traces, Picture(), icicle=icicle(case)).frames
    ]
    assert tallies == [["1 violation", "0 violations"], ["1 violation", "no scores"], ["no scores", "no scores"]]


def test_a_result_that_is_named_like_a_method_is_told_from_it():
    ontology = dag("r a b")
    flat, truth = (pd.DataFrame({"a": [x, 0.1], "b": [x, 0]}, ["p", "q"]) for x in (0.8, 1))
    study = study_of(ontology, flat, truth.round())
    (result,), baseline = compared(study, {"Max": as_scores(ontology, flat)}, "max", None, None)
    assert verdict(result, baseline)[0] == "Max (yours) is not distinguishable from Max."

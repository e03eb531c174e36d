"""Each lesson's claim, with the numbers worked by hand."""

import numpy as np
import pytest
from pytest import approx

import dagviz
from dagviz import DagvizError
from dagviz.analysis.violations import violated
from dagviz.course.exercises import METHODS, exercise
from dagviz.course.lessons import LESSONS, parts_of
from dagviz.course.lessons.baselines import DISEASE_GENES
from dagviz.course.lessons.helping import FMAX
from dagviz.course.lessons.parts import run
from dagviz.course.sandbox import forgiving_case, in_own_form, with_edge
from dagviz.view import course
from dagviz.view.dataset import example


def scene(query):
    return course.scene_of(course.read(query)[0])


def at(trace, stage):
    return dict(zip(trace.case.ids, getattr(trace, stage).tolist(), strict=True))


def broken(trace, stage):
    return [trace.case.ids[child] for child in trace.graph.edges[1][violated(getattr(trace, stage), trace.graph)]]


def says(part, *phrases):
    return all(phrase in " ".join(part.text.split()) for phrase in phrases)


def test_flat_answers_break_the_rule():
    calls, scores = parts_of("rule")
    assert set(calls.traces[0].flat) == {0, 1}
    assert [broken(part.traces[0], "flat") for part in (calls, scores)] == [["bat"], ["bat", "bat"]]
    assert [broken(part.traces[0], "final") for part in (calls, scores)] == [[], []]
    assert (at(calls.traces[0], "flat")["flying animal"], at(calls.traces[0], "flat")["owl"]) == (1, 0)
    assert says(scores, "*Bat* has 0.90", "*mammal* has only 0.30", "down to 0.30")


def test_a_violation_survives_shortest_distances_only():
    short, long = parts_of("levels")
    assert (broken(short.traces[0], "final"), broken(long.traces[0], "final")) == (["C"], [])
    assert says(short, "on level 1", "still has 0.80", "fall to 0.30", "keeps 0.70")
    assert says(long, "on level 3", "with it to 0.30")


def test_one_weak_ancestor_silences_a_leaf():
    (part,) = parts_of("htd")
    (trace,) = part.traces
    assert (trace.final <= trace.flat).all()
    assert (at(trace, "final")["flying animal"], at(trace, "final")["owl"]) == (0.7, 0.4)
    assert says(part, "from 0.95 to 0.10")


def test_positive_children_thresholds_and_the_way_down():
    free, threshold, down = parts_of("tpr")
    assert says(free, "from 0.20 to 0.50")  # (0.2 + 0.9 + 0.4) / 3
    assert says(threshold, "0.55, not 0.50")  # (0.2 + 0.9) / 2
    assert (free.traces[0].up >= free.traces[0].flat).all()
    assert (broken(down.traces[0], "up"), broken(down.traces[0], "final")) == (["kinase"], [])
    assert says(down, "meet at 0.50")
    up = at(free.traces[0], "up")
    assert up["protease"] < up["enzyme"] < up["kinase"]  # it passes the weaker child, but not the highest


def test_how_a_leaf_fades():
    weights, descendants = parts_of("influence")
    plain, light, wide, decayed = (trace.up[:0:-1] - 0.1 for trace in (*weights.traces, *descendants.traces))
    assert (plain, light) == (approx(0.8 * 0.5 ** np.arange(4)), approx(0.8 * 0.8 ** np.arange(4)))
    assert wide[1:] == approx(0.4)
    assert plain[-1] < decayed[-1] < wide[-1]
    assert says(weights, "gets 0.50, *grandparent* 0.30, and the next 0.20", "rises to 0.51")
    assert says(descendants, "rises to 0.50, where a plain average gave 0.20", "at 0.38")
    assert says(weights, "children, w = 0.8|0.90|0.26|0.13|0.11")


def test_pools_are_the_nearest_valid_scores():
    pools, nearest, *_ = parts_of("iso")
    assert says(pools, "*C* 0.40, 0.60 and 0.80", "one **pool**, at 0.60")
    assert [at(pools.traces[0], "final")[term] for term in "ABC"] == approx([0.6] * 3)
    assert says(nearest, "that sum 0.20", "makes it 0.08")  # 0.2² + 0.4², against 0.2² + 0.2²


def test_the_counter_example_and_its_splits():
    *_, failing, rule, two_parents = parts_of("iso")
    greedy, fitted = (at(trace, "final") for trace in failing.traces)
    assert greedy == approx({"root": 1, **dict.fromkeys("ABC", 2.3 / 3)})
    assert fitted == approx({"root": 1, "A": 0.8, "B": 0.7, "C": 0.8})
    assert says(failing, "gives *A* 0.60", "mean of 0.77", "distance of 0.087", "is only 0.08")
    assert says(rule, "mean is 0.825", "totals +0.175")
    joined, searched, split = scene("lesson=iso&part=4").frames[0][4:7]
    assert [look.own - look.score for look in searched.boxes] == approx([0.175, -0.225, -0.125, 0.175])
    assert ["top" in look.state for look in searched.boxes] == [True, False, False, False]
    assert [look.score for look in (*joined.boxes, *split.boxes)] == approx([0.825] * 4 + [1] + [2.3 / 3] * 3)
    sums = [
        work.formula for frame in scene("lesson=iso&part=4").frames[0][4:-1] for work in frame.step.work if work.formula
    ]
    assert sums == [
        "(1.00 + 0.60 + 0.70 + 1.00) / 4 = 0.825",
        "(0.60 + 0.70 + 1.00) / 3 ≈ 0.767",
        "−0.167 + 0.233 ≈ 0.067",
        "(0.60 + 1.00) / 2 = 0.80",
    ]
    # A = (0.1 + 0.9 + 0.3) / 3 and B = (0.8 + 0.9) / 2; then A and C pool at 2 / 3.
    assert [at(two_parents.traces[0], "final")[term] for term in "ABC"] == approx([2 / 3, 0.85, 2 / 3])


def test_the_baselines():
    three, to_beat = parts_of("baselines")
    assert says(three, "*enzyme* gets 0.80", "*kinase* gets 0.16", "*enzyme* gets 0.92")  # 1 − 0.8 × 0.2 × 0.5
    assert says(to_beat, "at 0.80, where TPR takes it to 0.50")
    data = example("phenotypes")
    scores = {name: dagviz.correct(data.ontology, data.flat, name) for name in ("tpr", "max")} | {"flat": data.flat}
    assert {
        name: round(dagviz.evaluate(data.ontology, x, data.truth).fmax.item(), 3) for name, x in scores.items()
    } == DISEASE_GENES


def test_when_correction_helps():
    data = example("functions")
    for name, flat in data.predictors.items():
        scores = {method: dagviz.correct(data.ontology, flat, method) for method in ("tpr", "max")} | {"flat": flat}
        measured = {key: dagviz.evaluate(data.ontology, x, data.truth).fmax.item() for key, x in scores.items()}
        assert measured == approx(FMAX[name], abs=0.0005)
    helped, unhelped = (np.abs(part.traces[0].final - part.traces[0].flat).sum() for part in parts_of("helps"))
    assert helped > 5 * unhelped


def test_the_map_lesson(go, human):
    found = dagviz.violations(go, human.in_dag(0).take([human.row("TP53")]))
    whole, _ = parts_of("map")
    assert says(whole, f"Of {len(found):,} violations, only {(found.gap > 0.05).sum():,} are", "*mesoderm development*")
    assert [len(parts_of(key)) for key in LESSONS] == [each.length for each in LESSONS.values()]


def test_a_moved_score_reaches_every_variant_and_its_flaw():
    greedy, fitted = scene("lesson=iso&part=3&move=B%3D0.1").traces
    assert (greedy.flaw, at(greedy, "up")["A"], at(fitted, "final")["C"]) == ("greedy", approx(0.55), approx(0.775))


def test_a_lessons_slider_sets_the_last_method_alone():
    free, fixed = scene("lesson=tpr&part=2&slider=0.05&move=kinase%3D0.5").traces
    assert (at(free, "up")["enzyme"], at(fixed, "up")["enzyme"]) == approx((1.1 / 3, 1.2 / 4))


def test_a_link_that_moves_a_term_that_the_lesson_lacks():
    view, notices = course.read("lesson=rule&move=kinase%3D0.2&move=bat%3D0.1")
    assert (dict(view.moved), "'kinase'" in notices[0]) == ({"bat": 0.1}, True)


def test_the_paper_taken_literally():
    printed, objective = parts_of("paper")
    literal = printed.traces[0]
    assert literal.final.tolist() == run(literal.case, "htd").final.tolist()
    assert at(literal, "up")["a"] > at(literal, "final")["a"]
    assert says(printed, "ends at 0.20", "ends at 0.50")
    assert says(objective, "ends at 0.50", "gives 0.65")


@pytest.mark.parametrize("method", METHODS)
def test_exercises_are_pencil_friendly_and_differ(method):
    traces = [exercise(seed, method) for seed in range(1, 9)]
    for trace in traces:
        assert np.allclose(trace.final * 20, (trace.final * 20).round())
        assert len(broken(trace, "flat")) >= 2
    assert len({tuple(trace.flat) for trace in traces}) == 8


def test_the_sandbox_draws_whatever_graph_is_typed():
    case, notes = forgiving_case("a > b > c\na > d", "b = 0.2\nkinase = 0.9")
    assert dict(zip(case.ids, case.flat(), strict=True)) == {"a": 1, "b": 0.2, "c": 0.5, "d": 0.5}
    assert notes == ["Left out, since no edge names them: kinase.", "No score yet, so 0.5 for now: d and c."]


@pytest.mark.parametrize(
    ("edges", "scores", "cause"),
    [
        ("a > b\nb > c > a", "a = 1", "cycle: a > b > c > a"),
        ("a > b\nc", "a = 1", "Edges, line 2"),
        ("a > a", "a = 1", "its own parent"),
        ("a > b", "a = 1\nb = 2", "Scores, line 2"),
        ("a > b", "a = 1\na = 0", "has a score already"),
    ],
)
def test_sandbox_refusals(edges, scores, cause):
    with pytest.raises(DagvizError, match=cause):
        forgiving_case(edges, scores)


@pytest.mark.parametrize(
    "edges",
    [
        "GO:0008150 > GO:0009987\nGO:0003674 > GO:0003824\nGO:0003824 > mine",
        "parent,child\nGO:0008150,GO:0009987\nGO:0003674,GO:0003824\nGO:0003824,mine",
    ],
)
def test_the_sandbox_keeps_all_of_a_graph_with_two_go_roots(edges):
    case, _ = forgiving_case(edges, "GO:0009987 = 0.9\nmine = 0.4")
    assert (len(case.ids), len(case.graph.edges[0])) == (5, 3)


@pytest.mark.parametrize("between", ["\n", "\r", "\n- ", "\n  •\t"])
@pytest.mark.parametrize("alike", ["Zoé's\xa0pie", "Zoé's  pie", "Zoe\u0301's pie", "Zoé’s pie"])
def test_lines_as_they_are_pasted_from_notes(alike, between):
    edges, scores = (
        f"{between}food > Zoé's pie{between}{alike} > tart",
        f"{between}{alike} = 0.2{between}tart = 0.9",
    )
    case, notes = forgiving_case(edges, scores)
    assert (dict(zip(case.ids, case.flat(), strict=True)), notes) == ({"food": 1, "Zoé's pie": 0.2, "tart": 0.9}, [])
    with pytest.raises(DagvizError, match="has that edge already"):
        with_edge(edges, scores, "food", alike)


def test_a_name_that_starts_with_a_dash_keeps_its_score_and_its_children():
    case, _ = forgiving_case("sample > - control\n- control > water", "- control = 0.2\nwater = 0.9")
    assert dict(zip(case.ids, case.flat(), strict=True)) == {"sample": 1, "- control": 0.2, "water": 0.9}


def test_names_that_differ_in_their_capitals_are_pointed_out():
    assert "Fruit and fruit" in forgiving_case("food > Fruit\nfruit > apple", "Fruit = 0.2\napple = 0.9")[1][0]


def test_a_pasted_graph_is_rewritten_before_it_is_embedded_or_added_to():
    pasted = "graph TD\nA[food] --> B[C->T]", "term,score\nB,0.25"
    assert in_own_form(*pasted) == ("food > C-T", "C-T = 0.25")
    assert with_edge(*pasted, "food", " fruit ") == ("food > C-T\nfood > fruit", "C-T = 0.25\nfruit = 0.5")


def test_an_edge_may_name_a_new_parent_or_an_old_one_in_other_capitals():
    assert with_edge("a > b", "b = 1", " top ", "a") == ("a > b\ntop > a", "b = 1")
    assert with_edge("a > b", "b = 1", "B", "c") == ("a > b\nb > c", "b = 1\nc = 0.5")


@pytest.mark.parametrize(
    ("parent", "child", "cause"),
    [
        ("a", "b", "already"),
        ("b", "a", "cycle"),
        ("b", "B", "own parent"),
        ("a", " ", "a name"),
        ("a", "x > y", "stand for an edge"),
    ],
)
def test_edges_that_cannot_be_added(parent, child, cause):
    with pytest.raises(DagvizError, match=cause):
        with_edge("a > b", "b = 1", parent, child)

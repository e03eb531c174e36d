"""Rounding never contradicts a mark or a sentence."""

import re

import networkx as nx
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

import dagviz
from dagviz.analysis.resampling import Gain
from dagviz.methods.variant import Variant
from dagviz.story.explain import explanations
from dagviz.story.verdict import interval
from tests.drawing.svg import terms, written
from tests.helpers import dag
from tests.story.test_story import case_of, scene_of


def texts(picture):
    return {name: written(term) for name, term in terms(picture).items()}


def test_a_score_just_below_the_cut_off_does_not_look_like_it(saved):
    animation = dagviz.animate(dag("r a b"), pd.DataFrame([{"r": 1, "a": 0.48, "b": 0.51}]))
    assert texts(saved(animation)) == {"r": "1.00", "a": "0.48 → 0.495", "b": "0.51 → 0.495"}


def test_a_narrow_violation_shows_in_boxes_and_sentences(saved):
    flat = {"r": 1, "a": 0.700001, "b": 0.700042}
    first = saved(dagviz.animate(dag("r a b"), pd.DataFrame([flat])), 0)
    assert texts(first) == {"r": "1.000", "a": "0.700", "b": "0.70004"}
    scene = scene_of(case_of(dag("r a b"), flat), Variant("htd"))
    assert scene.frames[0][0].step.work[0].formula == "0.70004 − 0.700 = 4.1e-05"
    *_, why = explanations(scene.traces[0], [0, 1, 2])
    assert why.chain == [("flat", "0.70004"), ("final", "0.700")]
    assert dict(why.sections)["Top-down"].formula == "min(0.70004, 0.700) = 0.700"


def test_a_verdict_does_not_rest_on_a_zero():
    assert interval(Gain(0.01, 0.00002, 0.02)) == "+0.0100 (95% interval +2.0e-05 to +0.0200)"


@settings(max_examples=60)
@given(st.lists(st.integers(-3000, 3000), min_size=5, max_size=5), st.sampled_from(["htd", "tpr", "iso-tpr"]))
def test_the_numbers_as_written_give_the_marks(offsets, method):
    ontology = dagviz.Ontology.from_networkx(nx.DiGraph(["ra", "rb", "ac", "bc", "cd"]))
    flat = {term: 0.5 + offset / 1e6 for term, offset in zip("rabcd", offsets, strict=True)}
    scene = scene_of(case_of(ontology, flat), Variant(method))
    for frame in scene.frames[0]:
        shown = [float(look.text) for look in frame.boxes]
        for link, state in zip(scene.picture.links, frame.links, strict=True):
            assert (shown[link.child] > shown[link.parent]) == ("violated" in state)
        for look, number in zip(frame.boxes, shown, strict=True):
            assert (number >= 0.5) == (look.score >= 0.5 - 1e-12)
            assert bool(look.was) == bool(re.search("raised|lowered", look.state))

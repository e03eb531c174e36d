"""The map: its layout, its steps, and what an exported one holds."""

import re
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import dagviz
from dagviz.drawing.map.icicle import icicle
from tests import oracle
from tests.drawing.svg import SVG
from tests.helpers import cases, dag
from tests.story.test_story import case_of


def cells(picture):
    return {cell.get("data-term"): cell for cell in picture.iterfind(".//*[@class='cell'][@data-term]")}


def test_a_cell_is_wider_for_a_high_score_for_a_violation_and_for_what_lies_below_it(saved):
    ontology = dag("r high", "r low", "r plain a", "r broken b", "r many c", "many d")
    flat = dict.fromkeys(ontology.ids, 0.4) | {"r": 1, "high": 0.9, "broken": 0.1}
    picture = saved(dagviz.animate(ontology, pd.DataFrame([flat]), view="map"), 0)
    width = {term: float(cell.find(f"{SVG}rect").get("width")) for term, cell in cells(picture).items()}
    assert width["high"] > width["low"]
    assert width["b"] > width["a"]
    assert width["many"] > width["plain"]


@settings(max_examples=60)
@given(cases(most=14))
def test_each_term_sits_once_under_its_best_parent_of_the_level_above(given):
    case = case_of(dagviz.Ontology.from_networkx(given[0]), given[1])
    (holder, left, width, level), flat = icicle(case), case.flat()
    for node, term in enumerate(case.ids):
        above = [case.nodes[each] for each in given[0].predecessors(term) if level[case.nodes[each]] == level[node] - 1]
        assert (holder[node] in above and flat[holder[node]] == flat[above].max()) if above else holder[node] == -1
        start, end = (left[holder[node]], left[holder[node]] + width[holder[node]]) if above else (0, 1)
        assert start - 1e-9 <= left[node] < left[node] + width[node] <= end + 1e-9
    for row in set(level):
        spans = sorted(zip(left[level == row], (left + width)[level == row], strict=True))
        assert np.all(np.diff(np.ravel(spans)) > -1e-9)


def test_an_exported_map_marks_every_violation_and_then_its_end(go, human, saved):
    flat = human.take([human.row("TP53")])
    animation = dagviz.animate(go, flat, aspect="mf", view="map")
    first, last = saved(animation, 0), saved(animation)
    before, after = cells(first), cells(last)

    graph, result = go.to_networkx(), dagviz.correct(go, flat).to_frame().iloc[0]
    part = graph.subgraph(nx.descendants(graph, "GO:0003674") & set(result.index) | {"GO:0003674"})
    assert {term: float(cell.get("data-score")) for term, cell in after.items()} == result[list(part)].to_dict()
    assert len(animation) == 3 + 2 * max(oracle.levels(part).values())

    gaps = dagviz.violations(go, flat).groupby("child").gap.max().filter(list(part))
    assert {term for term, cell in before.items() if "violated" in cell.get("data-state")} == set(gaps.index)
    assert {after[term].get("data-state") for term in gaps.index} == {"enforced"}
    bars = first.findall(f".//*[@class='icicle']//{SVG}rect[@class='bar violated']")
    plain = [bar for bar in bars if float(bar.get("width")) >= 2 and float(bar.get("height")) >= 3]
    assert len(plain) == (gaps > 0.05).sum() > 20
    assert last.find(".//*[@class='icicle']//*[@class='bar violated']") is None
    assert "Demonstration predictions" in " ".join(last.itertext())


def test_a_pass_sweeps_the_levels_that_the_graph_does_not_reach(saved):
    flat = pd.DataFrame([{"r": 1, "a": 0.1, "b": 0.9, "c": 0.2, "d": 0.4, "e": 0.6}])
    alone, both = (dagviz.animate(dag("r a b c d e"), flat, size=3, view=view) for view in ("graph", "both"))
    assert (len(alone), len(both)) == (9, 13)
    # Step 3 is level 4 of the way up: d becomes (0.4 + 0.6) / 2, and c is still to come.
    at = cells(saved(both, 3))
    assert [float(at[term].get("data-score")) for term in "cde"] == [0.2, 0.5, 0.6]
    assert [band.text for band in saved(both, 3).iterfind(f".//*[@class='band active']/{SVG}text")] == ["level 4"]


def test_maps_side_by_side_show_where_the_variants_disagree(saved):
    flat = pd.DataFrame([{"r": 1, "a": 0.2, "b": 0.8, "c": 0.5}])
    picture = saved(dagviz.animate(dag("r a b", "r c"), flat, method=["htd", "max"], view="map"), -1)

    def shades(term):
        found = picture.iterfind(f".//*[@data-term='{term}']/*[@fill-opacity]")
        return [(shade.get("class"), float(shade.get("fill-opacity"))) for shade in found]

    # HTD gives b 0.2 and Max 0.8, each 0.3 from their mean.
    assert shades("b") == [("shade below", 1), ("shade", 1)]
    assert shades("c") == [("shade", 0), ("shade", 0)]


def test_names_stay_text_and_the_font_goes_along(tmp_path):
    name = "</script><b>&amp;"
    animation = dagviz.animate(dag(f"r {name}"), pd.DataFrame([{name: 1}]), view="both")
    for kind in ("svg", "html", "pdf"):
        animation.save(tmp_path / f"x.{kind}")
    assert name in cells(ElementTree.parse(tmp_path / "x.svg"))
    assert (tmp_path / "x.html").read_text(encoding="utf-8").count("</script>") == 2  # the modules, and the data
    assert all(b"data:font/woff2" in (tmp_path / f"x.{kind}").read_bytes() for kind in ("svg", "html"))
    assert set(re.findall(rb"/BaseFont ?/\w+\+(\w+)", (tmp_path / "x.pdf").read_bytes())) == {b"dagvizSans"}


@pytest.mark.parametrize(
    ("option", "cause"), [({"view": "icicle"}, "'graph', 'map', 'both'"), ({"cutoff": 50}, "from 0 to 1, not 50")]
)
def test_bad_options(small, small_scores, option, cause):
    with pytest.raises(dagviz.DagvizError, match=cause):
        dagviz.animate(small, small_scores, **option)

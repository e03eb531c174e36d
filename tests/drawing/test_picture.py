"""The graph and the scale: where a score is drawn, what travels, which layout is chosen, and what exports hold."""

import math
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest
import vl_convert
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageFont
from pypdf import PdfReader
from pytest import approx

import dagviz
from dagviz.course.sandbox import typed_case
from dagviz.course.worksheet import worksheet
from dagviz.drawing.graph.boxes import LEGIBLE
from dagviz.drawing.graph.fit import GraphRequest, fitted
from dagviz.drawing.graph.layout import MOST_CROSSED_PER_BOX
from dagviz.drawing.graph.picture import draw
from dagviz.drawing.text import FONTS, text_width
from dagviz.drawing.timing import part_way_through
from dagviz.methods.variant import Variant
from dagviz.story.trace import Case, Trace
from tests.helpers import cases, dag
from tests.story.test_story import case_of

SVG = "{http://www.w3.org/2000/svg}"
FORK = dag("r a b", "a c", "a d")
FLAT = pd.DataFrame([{"r": 1, "a": 0.2, "b": 0.8, "c": 0.5, "d": 0.1}], ["p"])
WIDE = [*(f"root group{g}" for g in range(4)), *(f"group{g} leaf{g}{k}" for g in range(4) for k in range(3))]
LAYOUTS = pytest.mark.parametrize("layout", ["vertical", "horizontal", "scale"])


def labels(picture):
    terms = picture.iterfind(".//*[@data-term]")
    return {x.get("data-term"): " ".join(name.text for name in x.iterfind(".//*[@class='name']")) for x in terms}


def evenly(ontology):
    return pd.DataFrame([dict.fromkeys(ontology.ids, 0.5)], ["p"])


@LAYOUTS
def test_the_marker_is_at_the_score_and_the_ring_at_the_flat_score(saved, layout):
    picture = saved(dagviz.animate(FORK, FLAT, layout=layout))

    def share(term, part):
        gauge = picture.find(f".//*[@data-term='{term}']/*[@class='gauge']")
        return float(gauge.find(part).get("cx")) / float(gauge.find("*[@class='track']").get("width"))

    # a rises to (0.2 + 0.8 + 0.5) / 3, and b falls to that.
    assert [share(term, "*[@data-marker]") for term in "rabcd"] == approx([1, 0.5, 0.5, 0.5, 0.1], abs=0.001)
    assert [share(term, "*[@class='flat']") for term in "rabcd"] == approx(FLAT.iloc[0].tolist(), abs=0.001)


@LAYOUTS
def test_only_the_scores_that_change_something_travel(layout):
    scene = dagviz.animate(FORK, FLAT, layout=layout)._scene
    ids, (length, zeros) = scene.case.ids, scene.picture.gauges
    sent = [[(ids[a], ids[b], score) for a, b, score in frame.step.transfers] for frame in scene.frames[0]]
    assert sent == [[], [], [], [("b", "a", 0.8), ("c", "a", 0.5)], [], [("a", "b", 0.5)], []]
    assert [sorted(frame.lit.values()) for frame in scene.frames[0][3:]] == [["up", "up"], [], ["down"], []]
    (start, *_, end), a, b = scene.frames[0][3].flights[0].points, ids.index("a"), ids.index("b")
    assert [start, end] == [(zeros[box][0] + 0.8 * length, zeros[box][1]) for box in (b, a)]


def test_a_marker_waits_for_the_scores_to_arrive():
    scene = dagviz.animate(FORK, FLAT)._scene
    timing, (before, after) = scene.timing(3), scene.frames[0][2:4]
    times = timing.travel / 2, timing.travel + timing.move / 2
    frames = [part_way_through(before, after, timing, time) for time in times]
    assert [(frame.flown, frame.boxes[1].score) for frame in frames] == [(0.5, 0.2), (1, approx(0.35))]


def test_both_layouts_have_the_same_terms_and_steps(go, human):
    graph, scale = (dagviz.animate(go, human, "TP53", by_term=True, layout=x)._scene for x in ("vertical", "scale"))
    assert (scale.picture.nodes, scale.moments) == (graph.picture.nodes, graph.moments)


def test_panels_on_the_scale_share_the_names_and_show_the_cut_off(saved):
    picture = saved(dagviz.animate(FORK, FLAT, method=["htd", "tpr", "iso"], cutoff=0.3))
    assert [name.text for name in picture.iterfind(".//*[@class='name']")] == list("rabcd")
    assert len(picture.findall(".//*[@data-marker]")) == 15
    (line, *others), gauge = picture.findall(".//*[@class='cutoff']"), picture.find(".//*[@class='gauge']")
    zero = float(gauge.get("transform").removeprefix("translate(").split()[0])
    assert (len(others), (float(line.get("x1")) - zero) / float(gauge[0].get("width"))) == (2, approx(0.3, abs=0.001))


def test_a_violation_is_as_thick_as_its_gap_is_wide(saved):
    flat = pd.DataFrame([{"r": 1, "a": 0.2, "b": 0.8, "c": 0.201, "d": 0.1}])
    edges = saved(dagviz.animate(FORK, flat), 0).iterfind(".//*[@class='edge violated'][@data-child]")
    widths = {edge.get("data-child"): float(edge[1].get("style").split(":")[1]) for edge in edges}
    assert (widths.keys(), widths["b"] > 2.5 * widths["c"]) == ({"b", "c"}, True)


@pytest.mark.parametrize("splits", [False, True])
def test_nothing_counts_as_repaired_while_a_fit_is_under_way(small, small_scores, splits):
    *frames, result = dagviz.animate(small, small_scores, method="iso-tpr", splits=splits)._scene.frames[0]
    fitting = [frame for frame in frames if frame.step.kind == "fit"][: None if splits else -1]
    assert len(fitting) >= 3
    assert not any("enforced" in frame.states or frame.tally == "0 violations" for frame in fitting)
    assert ("enforced" in result.states, result.tally) == (True, "0 violations")


def test_a_mark_that_most_terms_would_have_is_dropped():
    def marked(flat):
        scene = dagviz.animate(FORK, flat, method=["htd", "max"])._scene
        return [scene.case.ids[node] for node, marks in scene.marks.items() if "differs" in marks]

    assert (marked(FLAT.assign(c=0.1)), marked(FLAT)) == (["a", "b"], [])


@LAYOUTS
def test_two_terms_never_get_the_same_label(go, saved, layout):
    flat = pd.DataFrame([{"GO:0003088": 0.8, "GO:0003089": 0.6, "GO:0008150": 0.9}])
    for size in (None, 4, 40):
        written = labels(saved(dagviz.animate(go, flat, layout=layout, size=size)))
        assert len(set(written.values())) == len(written)
    twins = nx.DiGraph(["ra", "rb"])
    nx.set_node_attributes(twins, {"a": "other", "b": "other"}, "name")
    ontology = dagviz.Ontology.from_networkx(twins)
    assert labels(saved(dagviz.animate(ontology, evenly(ontology), layout=layout))) == {
        "r": "r",
        "a": "a other",
        "b": "b other",
    }


def test_the_map_writes_whole_words_and_no_label_twice(go, human, saved):
    picture = saved(dagviz.animate(go, human, "TP53", view="map"))
    written = [name.text for name in picture.iterfind(".//*[@class='cell-name']")]
    words = {word for title in picture.iter(f"{SVG}title") for word in title.text.split()}
    assert len(set(written)) == len(written) > 10
    assert {word for text in written for word in text.replace("…", " ").split()} <= words


def test_steps_that_change_nothing_in_the_graph_take_little_of_a_play(go, human):
    scene = dagviz.animate(go, human, "TP53", view="both")._scene
    timings = [scene.timing(step) for step in range(2, len(scene.moments) - 1)]
    assert sum(sum(each) for each in timings if not each.move) < 0.25 * sum(map(sum, timings))


def test_without_violations_the_predicted_terms_are_drawn(go):
    predicted = {"GO:0006422": 0.77, "GO:0106074": 0.33}  # on levels 11 and 9
    for view in ("graph", "both"):
        boxes = dagviz.animate(go, pd.DataFrame([predicted]), view=view)._scene.picture.boxes
        assert predicted.keys() <= {box.term for box in boxes}


def test_the_best_known_term_is_drawn_although_it_breaks_no_rule():
    ontology = dag("r a b", "r c d", "r e f")
    flat = pd.DataFrame([{"r": 1, "a": 0.1, "b": 0.9, "c": 0.7, "d": 0.6, "e": 0.8, "f": 0.3}], ["p"])
    scene = dagviz.animate(ontology, flat, size=3, truth=pd.DataFrame([{"d": 1, "f": 1}], ["p"]))._scene
    assert {box.term for box in scene.picture.boxes} == set("rabd")


def test_the_layout_is_one_that_fits(small, small_scores):
    def chosen(case, **request):
        picture = fitted(case, GraphRequest(trim=True, **request))
        assert (len(picture.nodes), picture.zoom >= LEGIBLE) == (len(case.graph), True)
        return picture.layout_name

    example, wide = Case.of(small_scores, 0), case_of(dag(*WIDE), dict.fromkeys(dag(*WIDE).ids, 0.5))
    assert [chosen(example), chosen(wide), chosen(example, canvas=(350, 250))] == ["vertical", "horizontal", "scale"]
    assert chosen(example, canvas=(88, 250), panels=4) == "scale"


@settings(max_examples=25)
@given(cases(most=14), st.sampled_from([1, 3]), st.sampled_from([110, 400, 990]))
def test_the_scale_has_its_levels_in_order_and_room_for_each_row(given, panels, width):
    case = case_of(dagviz.Ontology.from_networkx(given[0]), given[1])
    picture = draw(case, range(len(case.graph))).on_scale(panels, (width, 300))
    rows = sorted(zip(picture.scale.middles, (box.level for box in picture.boxes), strict=True))
    assert all(b[0] - a[0] > 13.9 and a[1] <= b[1] for a, b in combinations(rows, 2))


def test_the_worksheet_has_readable_names_and_a_column_of_parents():
    case = typed_case("\n".join(edge.replace(" ", " > ") for edge in WIDE), dict.fromkeys(dag(*WIDE).ids, 0.5))
    sheet = worksheet(Trace.of(case, Variant())).decode()
    picture = ElementTree.fromstring(sheet[sheet.index("<svg") : sheet.index("</svg>") + 6])
    assert (float(picture.get("width")) < 700, float(picture.get("height")) < 880) == (True, True)  # on one page
    assert "<td>leaf21</td><td>group2</td>" in sheet


def test_graphviz_gets_a_bounded_share_of_very_many_edges():
    ontology = dagviz.Ontology.from_networkx(nx.DiGraph([(f"t{a}", f"t{b}") for a, b in combinations(range(40), 2)]))
    picture = draw(case_of(ontology, dict.fromkeys(ontology.ids, 0.5)), range(40))
    pairs = list(zip(picture.links, picture.layout.routes, strict=True))
    assert (len(pairs), sum(x.child - x.parent for x, route in pairs if route.is_routed) >= 39) == (780, True)
    assert sum(x.child - x.parent for x, route in pairs if route.is_routed) <= 40 * MOST_CROSSED_PER_BOX
    for link, route in pairs:
        ends = (route.tip, link.parent), (route.spline[-1], link.child)
        assert all(math.dist(end, picture.layout.centres[box]) < picture.labels[box].width for end, box in ends)


def test_a_gif_shows_a_marker_on_its_way(tmp_path):
    flat = pd.DataFrame([{"r": 0.2, "a": 0.9}])
    dagviz.animate(dag("r a"), flat, method="htd", layout="scale").save(tmp_path / "x.gif")
    gif, lengths = Image.open(tmp_path / "x.gif"), set()
    for frame in range(gif.n_frames):
        gif.seek(frame)
        orange = gif.convert("RGB").crop((0, 0, gif.width, gif.height - 80)).getcolors(256)
        lengths.add(sum(count for count, (r, g, b) in orange if r > 180 and g < 80 and b < 30))
    assert len(lengths) > 8  # the violated edge shrinks as its child is pushed back


@pytest.mark.parametrize("kind", ["pdf", "png"])
def test_what_no_font_can_draw_is_named(tmp_path, kind):
    ontology = dag("r αβγ", "r x𜼀")  # a sign of Znamenny chant
    with pytest.warns(dagviz.DagvizWarning, match=r"U\+1CF00"):
        dagviz.animate(ontology, evenly(ontology)).save(tmp_path / f"x.{kind}")
    if kind == "pdf":
        text = "".join(PdfReader(tmp_path / "x.pdf").pages[0].extract_text().split())
        assert ("αβγ" in text, "Nofontonthismachine" in text) == (True, True)


def test_a_font_that_a_pdf_cannot_hold_does_not_stop_it(tmp_path, monkeypatch):
    def as_with_coloured_emoji(markup, convert=vl_convert.svg_to_pdf):
        if "😀" in markup:
            raise RuntimeError("Failed to convert SVG to PDF: An error occurred while subsetting a font.")
        return convert(markup)

    monkeypatch.setattr(vl_convert, "svg_to_pdf", as_with_coloured_emoji)
    with pytest.warns(dagviz.DagvizWarning, match=r"in a PDF \(U\+1F600\)"):
        dagviz.animate(dag("r joy😀"), pd.DataFrame([{"joy😀": 1}])).save(tmp_path / "x.pdf")
    assert "joy?" in PdfReader(tmp_path / "x.pdf").pages[0].extract_text()


def test_a_name_in_arabic_does_not_turn_a_sum_round():
    scene = dagviz.animate(dag("r جاز"), pd.DataFrame([{"r": 0.2, "جاز": 0.8}]), method="iso", splits=True)._scene
    assert "r −0.30, جاز\u200e +0.30" in scene.frames[0][3].step.text


def test_a_slide_holds_the_whole_of_a_long_sentence(tmp_path):
    names = [f"a_rather_long_name_of_a_term_{k}" for k in range(20)]
    flat = pd.DataFrame([{"r": 0.1, **dict.fromkeys(names, 0.5)}])
    dagviz.animate(dag(*(f"r {x}" for x in names)), flat, method="iso", splits=True).save(tmp_path / "x.pdf", "all")
    assert PdfReader(tmp_path / "x.pdf").pages[3].extract_text().count("+0.019") == 20  # 0.5 − 10.1 / 21


@pytest.mark.parametrize("face", ["regular", "bold"])
def test_the_table_of_widths_is_the_fonts(face):
    font = ImageFont.truetype(str(FONTS / f"{face}.ttf"), 2048, 0, "", ImageFont.Layout.BASIC)
    for char in map(chr, [*range(0x20, 0x460), *range(0x2010, 0x2027), 0x2264, 0x72AC]):
        assert text_width(char, 2048, face == "bold") == font.getlength(char), char

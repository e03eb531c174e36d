"""The graph and the scale: where a score is drawn, what travels, which layout is chosen, and what exports hold."""

import time
from itertools import combinations, pairwise
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest
import vl_convert
from PIL import Image, ImageFont
from pypdf import PdfReader
from pytest import approx

import dagviz
from dagviz.course.sandbox import typed_case
from dagviz.course.worksheet import worksheet
from dagviz.drawing.graph.boxes import LEGIBLE
from dagviz.drawing.graph.fit import GraphRequest, fitted
from dagviz.drawing.text import FONTS, text_width
from dagviz.drawing.timing import part_way_through
from dagviz.methods.variant import Variant
from dagviz.story.trace import Case, Trace
from tests.drawing.svg import SVG, place, terms
from tests.helpers import dag

FORK = dag("r a b", "a c", "a d")
FLAT = pd.DataFrame([{"r": 1, "a": 0.2, "b": 0.8, "c": 0.5, "d": 0.1}], ["p"])
WIDE = [*(f"root group{g}" for g in range(4)), *(f"group{g} leaf{g}{k}" for g in range(4) for k in range(3))]
LAYOUTS = pytest.mark.parametrize("layout", ["vertical", "horizontal", "scale"])


def labels(picture):
    return {
        x: " ".join(name.text for name in term.iterfind(".//*[@class='name']")) for x, term in terms(picture).items()
    }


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
def test_only_the_scores_that_change_something_travel_and_they_land_at_their_value(saved, layout):
    animation = dagviz.animate(FORK, FLAT, layout=layout)

    def landed(step, term):
        """Return where the travelling scores end, on this term's gauge."""
        picture = saved(animation, step)
        gauge = terms(picture)[term].find("*[@class='gauge']")
        zero, length = place(terms(picture)[term])[0] + place(gauge)[0], float(gauge[0].get("width"))
        return sorted(
            (float(head.get("x")) - zero) / length for head in picture.iterfind(f".//*[@class='flights']/{SVG}use")
        )

    # b and c lift a, and d does not. Then a's 0.5 caps b, and c is there already.
    assert landed(3, "a") == approx([0.5, 0.8], abs=0.01)
    assert landed(5, "b") == approx([0.5], abs=0.01)
    assert [landed(step, "a") for step in (0, 1, 2, 4, 6)] == [[]] * 5


def test_in_a_gif_a_marker_waits_for_the_scores_to_arrive():
    scene = dagviz.animate(FORK, FLAT)._scene
    timing, (before, after), a = scene.timing(3), scene.frames[0][2:4], scene.picture.box_of[scene.case.nodes["a"]]
    times = timing.travel / 2, timing.travel + timing.move / 2
    frames = [part_way_through(before, after, timing, time) for time in times]
    # a rises from 0.2 to 0.5.
    assert [(frame.flown, frame.boxes[a].score) for frame in frames] == [(0.5, 0.2), (1, approx(0.35))]


def test_both_layouts_have_the_same_terms_and_steps(saved, go, human):
    graph, scale = (dagviz.animate(go, human, "TP53", by_term=True, layout=x) for x in ("vertical", "scale"))
    assert len(graph) == len(scale)
    for step in (0, len(graph) // 2, -1):
        boxes, rows = (
            {x: term.get("data-score") for x, term in terms(saved(each, step)).items()} for each in (graph, scale)
        )
        assert boxes == rows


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


def test_a_mark_that_most_terms_would_have_is_dropped(saved):
    def marked(flat):
        every = saved(dagviz.animate(FORK, flat, method=["htd", "max"])).iterfind(".//*[@data-term]")
        return [term.get("data-term") for term in every if term.find(".//*[@href='#icon-differs']") is not None]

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


def test_without_violations_the_predicted_terms_are_drawn(saved, go):
    predicted = {"GO:0006422": 0.77, "GO:0106074": 0.33}  # on levels 11 and 9
    for view in ("graph", "both"):
        assert predicted.keys() <= terms(saved(dagviz.animate(go, pd.DataFrame([predicted]), view=view))).keys()


def test_the_best_known_term_is_drawn_although_it_breaks_no_rule(saved):
    ontology = dag("r a b", "r c d", "r e f")
    flat = pd.DataFrame([{"r": 1, "a": 0.1, "b": 0.9, "c": 0.7, "d": 0.6, "e": 0.8, "f": 0.3}], ["p"])
    truth = pd.DataFrame([{"d": 1, "f": 1}], ["p"])
    plain, known = (terms(saved(dagviz.animate(ontology, flat, size=3, truth=each))).keys() for each in (None, truth))
    assert known - plain == {"d"}  # of the known terms d and f, it scores higher
    assert {"a", "b"} <= known  # the violation stays


def test_a_wide_tree_lies_sideways_and_a_deep_one_has_its_root_on_top(saved):
    wide, deep = (terms(saved(dagviz.animate(x, evenly(x)))) for x in (dag(*WIDE), dag("root a b c d")))
    assert len(wide) == 17
    assert all(place(wide["root"])[0] < place(term)[0] for name, term in wide.items() if name != "root")
    assert all(place(deep[upper])[1] < place(deep[lower])[1] for upper, lower in pairwise(["root", *"abcd"]))


@pytest.mark.parametrize(("room", "panels"), [((350, 250), 1), ((88, 250), 4)])
def test_a_phone_gets_every_term_of_the_small_example_on_a_readable_scale(small_scores, room, panels):
    picture = fitted(Case.of(small_scores, 0), GraphRequest(canvas=room, trim=True, panels=panels))
    assert (len(picture.nodes), bool(picture.scale), picture.zoom >= LEGIBLE) == (10, True, True)


@pytest.mark.parametrize("method", ["tpr", ["htd", "tpr", "iso"]])
def test_on_the_scale_parents_stand_above_their_children_and_no_rows_overlap(saved, go, human, method):
    picture = saved(dagviz.animate(go, human, "TP53", method, layout="scale", size=60))
    height = {name: place(term)[1] for name, term in terms(picture).items()}
    edges = [(edge.get("data-parent"), edge.get("data-child")) for edge in picture.iterfind(".//*[@data-parent]")]
    assert edges and all(height[parent] < height[child] for parent, child in edges)
    assert all(lower - upper >= 12 for upper, lower in pairwise(sorted(height.values())))  # the names' size


def test_the_worksheet_has_readable_names_and_a_column_of_parents():
    case = typed_case("\n".join(edge.replace(" ", " > ") for edge in WIDE), dict.fromkeys(dag(*WIDE).ids, 0.5))
    sheet = worksheet(Trace.of(case, Variant())).decode()
    picture = ElementTree.fromstring(sheet[sheet.index("<svg") : sheet.index("</svg>") + 6])
    assert (float(picture.get("width")) < 700, float(picture.get("height")) < 880) == (True, True)  # on one page
    assert "<td>leaf21</td><td>group2</td>" in sheet


def test_a_chain_with_all_its_ancestor_edges_is_drawn_whole_and_soon(saved):
    ontology = dagviz.Ontology.from_edges([(f"t{a}", f"t{b}") for a, b in combinations(range(40), 2)])
    start = time.process_time()
    picture = saved(dagviz.animate(ontology, evenly(ontology), size=40, layout="vertical"))
    assert time.process_time() - start < 3  # Graphviz needs far longer if it is asked to route every edge
    assert (len(terms(picture)), len(picture.findall(".//*[@data-parent]"))) == (40, 40 * 39 // 2)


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

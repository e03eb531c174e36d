"""What a link shows, as a function of the link and the data."""

import random
import shlex

import pytest
from click.testing import CliRunner

from dagviz.cli import main
from dagviz.formats.output.writing import frame_text
from dagviz.projects.names import rename
from dagviz.story.verdict import interval, verdict
from dagviz.view import links
from dagviz.view.dataset import example
from dagviz.view.scenes import scene_of
from dagviz.view.shown import shown_on
from dagviz.view.studies import comparison_of, row_in_link, tuning_of
from dagviz.view.tables import TABLES, frame_of
from tests.ui.helpers import at, load, new_tab


def view_of(link):
    view, notices = links.read(*links.split(link))
    assert notices == []
    return view


def shown(link):
    return shown_on(example((view := view_of(link)).data), view)


@pytest.mark.parametrize(
    "link",
    [
        "./?data=human&target=a%26b&aspect=bp&method=tpr&weight=0.7&cutoff=0.3&view=map&show=x&show=y&edit=a%3Db%3D0.5",
        "./compare?data=own&variant=htd&variant=tpr%2Cweight%3D0.7&missing=zero&size=12&by_term=1",
        "./overview?data=small&method=iso&within=cc&search=BRCA&gap=0.25",
        "./learn?lesson=practice&method=htd&seed=7",
        "./overview?data=human&method=tpr&cutoff=0.7&rank=lost",
        "./calls?data=human&target=TP53&method=htd&cutoff=0.8&cell=GO%3A0032502",
        "./compare?data=human&aspect=mf&variant=htd&variant=tpr&tab=better&baseline=flat",
        "./data?data=own&project=0a1b&file=a+b.tsv~01234567&file=o.obo~89abcdef&method=tpr",
        "./?data=own&project=0a1b&file=a.tsv~01234567&target=p&method=tpr&edit=a%3D0.5&checksum=2c3d",
    ],
)
def test_a_link_is_written_as_it_was_read(link):
    assert links.link_to(view_of(link)) == link


def test_every_parameter_is_cleared_only_by_parameters():
    named = {name for each in links.PARAMETERS.values() for name in each.cleared_by.split()}
    assert named - links.PARAMETERS.keys() == {"page"}


def test_a_scene_is_shared_by_links_that_differ_in_nothing_that_is_drawn():
    plain, selected, other = (scene_of(shown(f"/?data=small{x}")) for x in ("", "&term=EX:06&step=3", "&method=htd"))
    assert (selected is plain, other is plain, other.traces[0].name) == (True, False, "HTD")


def test_compare_takes_the_parameters_of_explore_until_its_panels_are_chosen():
    def names(link):
        return [trace.name for trace in scene_of(shown(link)).traces]

    assert names("/compare?method=iso-tpr&weight=0.7") == ["HTD", "TPR (w = 0.7)", "ISO-TPR (w = 0.7)"]
    assert names("/compare?method=tpr&weight=0.7&variant=max&variant=tpr") == ["Max", "TPR"]


def test_overview_opens_the_violation_that_a_protein_was_ranked_by():
    overview = shown("/overview?data=human&search=coro2b")
    change = TABLES["Targets"].open(overview, "CORO2B")
    opened = shown_on(overview.dataset, links.read("explore", {"data": ["human"], **change})[0])
    scene = scene_of(opened)
    parent, child = (scene.case.nodes[term] for term in change["show"])
    gap, (ranked_by,) = (
        scene.traces[0].flat[child] - scene.traces[0].flat[parent],
        frame_of(overview, "Targets")["worst gap"],
    )
    assert (opened.case.aspect, round(gap, 3), change["term"]) == ("cellular_component", 0.973, change["show"][1:])
    assert (gap, {parent, child} <= {*scene.picture.nodes}) == (pytest.approx(ranked_by), True)


def random_files(dice):
    def scores():
        return "".join(f"p{k} {term} {dice.random():.2f}\n" for k in range(12) for term in "abcd").encode()

    truth = "".join(f"p{k} {dice.choice('bcd')}\n" for k in range(12)).encode()
    return {"ontology": b"r a\na b\na c\nr d\n", "truth": truth} | {
        x: scores() for x in ("scores", "predictors", "results")
    }


def with_short_names(tab, **names):
    for (role, digest), _ in list(tab.uploads.names.items()):
        rename(tab.store, tab.project, role, digest, names.get(role, ""), "scores.txt")
    return at(tab, tab.link)


@pytest.mark.parametrize("seed", range(12))
def test_the_page_and_its_command_agree(server, tmp_path, monkeypatch, seed):
    dice, _ = random.Random(seed), server()
    files = random_files(dice)
    monkeypatch.chdir(tmp_path)
    for slot, content in files.items():
        (tmp_path / f"{slot}.txt").write_bytes(content)
    tab = with_short_names(
        load(new_tab(), **files), **dice.choice([{}, {"scores": "A", "predictors": "B", "results": "mine, 2"}])
    )
    first, second, result = map(tab.dataset().origin.in_link, tab.uploads.names.values())
    methods = ["flat", f"result={result}"] + (seed % 3 > 0) * ["htd", "tpr,weight=0.7", f"iso-tpr,predictor={second}"]
    choices = {"predictor": dice.choice([first, second]), "missing": dice.choice(["fill", "zero"])}
    choices |= {"variant": dice.sample(methods, 2), "panel": dice.choice([1, 2]), "fold_seed": seed, "folds": 3}

    def opened(**more):
        tab.redirect(links.change(**choices, **more, tab="better"))
        return tab.shown(at(tab, links.link_to(tab.view).replace("./data", "./compare")).dataset())

    def repeated(command):
        answer = CliRunner().invoke(main, shlex.split(command)[1:])
        assert answer.exit_code == 0, answer.output
        return answer

    at(tab, links.link_to(tab.view).replace("./data", "./compare"))
    result = comparison_of(page := opened()).result
    for baseline in (None, row_in_link(page, result, dice.choice(list(result.rows)))):
        result, name, _, command = comparison_of(opened(baseline=baseline))
        answer = repeated(command)
        assert answer.stdout_bytes == frame_text(result.table(name))
        assert " ".join(verdict(result, name)) in " ".join(answer.stderr.split())
        assert baseline or result.rows[name].predictor == page.dataset.name
    tuned = tuning_of(page)
    assert interval(tuned.result.gains["max"]) in " ".join(repeated(tuned.command).stderr.split())


def test_tuning_takes_the_panels_predictor(server):
    server()
    tab = load(new_tab(), **random_files(random.Random(0)))
    link = "/compare?data=own&tab=tuning&variant=tpr&variant=tpr,predictor=predictors.txt&panel="
    tuned = [tuning_of(at(tab, f"{link}{panel}").shown(tab.dataset())) for panel in (1, 2)]
    assert (
        [each.command.split()[3] for each in tuned]
        == [each.predictor for each in tuned]
        == ["scores.txt", "predictors.txt"]
    )
    assert tuned[0].result.fmax != tuned[1].result.fmax


def test_a_link_finds_its_predictors_and_results_under_another_browsers_names(server):
    files, _ = random_files(random.Random(0)), server()
    mine = with_short_names(load(new_tab(), **files), scores="A", predictors="B", results="C")
    at(mine, "/compare?data=own&variant=tpr,predictor=B&variant=result=C&variant=htd,predictor=A")
    link = links.link_to(mine.shown(mine.dataset()).view)
    theirs = at(with_short_names(load(new_tab(), **files), scores="B"), link)
    opened = theirs.shown(theirs.dataset())
    assert ([trace.name for trace in scene_of(opened).traces], opened.notices) == (
        ["predictors.txt: TPR", "results.txt", "B: HTD"],
        [],
    )

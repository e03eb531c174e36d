"""The commands that judge scores against known annotations."""

from typing import Any

import click
import pandas as pd

from dagviz.analysis.resampling import RESAMPLES
from dagviz.analysis.study import MAX, USUAL, Study
from dagviz.analysis.tuning import tuning_table
from dagviz.api import judging
from dagviz.api.studies import compared, study_of, tuned
from dagviz.cli import options, predictors
from dagviz.cli.options import METHOD_HELP, Options, load, load_truth, output
from dagviz.cli.output import TABLES, check_output, ending_of, write, write_table
from dagviz.cli.terminal import progress, report, say
from dagviz.drawing.exports import gains
from dagviz.methods.folds import FOLDS
from dagviz.methods.labels import TARGET_SETS
from dagviz.model.scores import Scores
from dagviz.story import results_table
from dagviz.story.verdict import cautions, further_verdicts, interval, tuning_cautions, verdict

DIGITS = 6
files = options.together(options.files, click.argument("truth_file", metavar="TRUTH"))
targets = click.option(
    "--targets",
    type=click.Choice(TARGET_SETS),
    help="Count every annotated target, and those without scores as missed, or only the scored ones.  "
    "[default: annotated, unless most of them have no scores]",
)
ia = click.option(
    "--ia",
    metavar="FILE",
    help="A file of each term's information accretion, for Smin and a weighted Fmax. `counted` counts it in TRUTH.",
)
cutoff = click.option(
    "--cutoff", type=float, metavar="C", help="Add precision, recall and F1, micro and macro, at this cut-off."
)
study = options.together(
    click.option("--baseline", default=MAX, show_default=True, metavar="M", help="Gains are against this, or flat."),
    click.option("--aspect", metavar="bp|mf|cc", help="[default: each]"),
    options.missing,
    options.codes,
    click.option("--thresholds", metavar="FILE", help="A threshold per term, for a method with threshold=given."),
    click.option("--seed", type=int, default=0, show_default=True, help="For the folds and the resamples."),
)


@click.command()
@files
@targets
@options.missing
@options.codes
@ia
@cutoff
@output
@options.reading
def evaluate(ontology_file: str, scores_files: tuple[str, ...], truth_file: str, **given: Any) -> None:
    """Judge scores, uncorrected, against known annotations: Fmax, Smin, AUPRC and AUROC for each aspect.

    \b
    dagviz correct auto predictions.tsv | dagviz evaluate auto - truth.tsv
    """
    check_output(given["output"])
    scores = load(ontology_file, scores_files, given)
    truth = load_truth(truth_file, scores.ontology, given)
    chosen = {name: given[name] for name in ("targets", "ia", "missing", "codes", "cutoff")}
    table = judging.evaluate(scores.ontology, scores, truth, **chosen)
    write_table(table.round(DIGITS).reset_index(), given["output"])
    for aspect, note in table.attrs["notes"].items():
        say(f"{aspect}: {note}")


@click.command()
@files
@click.option(
    "--method", "methods", multiple=True, metavar="M", help=f"{METHOD_HELP} Repeatable.  [default: htd, tpr, iso-tpr]"
)
@predictors.flags
@study
@targets
@ia
@cutoff
@click.option("--resamples", type=int, default=RESAMPLES, show_default=True, metavar="N")
@output
@options.reading
def compare(ontology_file: str, scores_files: tuple[str, ...], methods: tuple[str, ...], **given: Any) -> None:
    """Correct and judge by several methods, with a 95% interval for each gain over Max.

    Flat, Max and term frequency are always among the rows. The verdict goes to stderr.

    The output is a table. If OUT ends in .svg, .png or .pdf it is a figure, and with .md or .tex a table for
    a paper.

    \b
    dagviz compare auto predictions.tsv truth.tsv --method tpr --method iso-tpr,weight=0.7
    """
    check_output(given["output"], (*TABLES, *results_table.KINDS, *gains.KINDS))
    loaded, kind = predictors.load_named(ontology_file, scores_files, given), ending_of(given["output"])
    ours = _study(loaded.predictors, given, **{name: given[name] for name in ("targets", "ia", "resamples", "cutoff")})
    shown: list[str | Scores] = [*(methods or USUAL), *loaded.results.values()]
    with progress("Comparing") as show:
        results, baseline = compared(ours, shown, given["baseline"], given["aspect"], show)
    report("comparison", dict.fromkeys(finding for each in results for finding in each.findings))
    if kind in gains.KINDS:
        write([gains.figure_file(gains.table_to_draw(results, baseline), kind)], given["output"])
    elif kind in results_table.KINDS:
        write([results_table.table_file(results, baseline, kind)], given["output"])
    else:
        write_table(pd.concat([each.table(baseline) for each in results]), given["output"])
    for each in results:
        say(" ".join([f"{each.aspect}:", *verdict(each, baseline), *cautions(each, baseline)]))
        for sentence in further_verdicts(each, baseline):
            say(f"  {sentence}")


@click.command()
@files
@click.option("--method", default="tpr", show_default=True, metavar="M", help="tpr or iso-tpr, with what stays fixed.")
@click.option(
    "--parameter",
    default="weight",
    show_default=True,
    metavar="P",
    help="weight, threshold or tau; or fmax or percentile:K, for a threshold per term.",
)
@click.option("--folds", type=int, default=FOLDS, show_default=True, metavar="N")
@study
@output
@options.reading
def tune(ontology_file: str, scores_files: tuple[str, ...], method: str, parameter: str, **given: Any) -> None:
    """Choose a parameter by cross-validation. The column `method` can be passed to --method.

    Fmax and its gain are judged on held-out targets only.

    \b
    dagviz tune auto predictions.tsv truth.tsv --parameter weight --aspect bp
    """
    check_output(given["output"])
    flat, baseline = load(ontology_file, scores_files, given), given["baseline"]
    ours = _study({flat.source: flat}, given, targets="scored")
    with progress("Tuning") as show:
        results = tuned(ours, method, parameter, [baseline], given["aspect"], given["folds"], show)
    write_table(tuning_table(results, baseline), given["output"])
    for aspect, each in results.items():
        gain, train = each.gains[baseline], (" --train SCORES TRUTH" if each.answer.fitted else "")
        words = (
            f"On the scored targets, held out, tuning is {gain.word} {baseline}: a gain in Fmax of {interval(gain)}."
        )
        few = tuning_cautions(each)
        say(" ".join([f"{aspect}: {words}", *each.notes, *few, f"For new targets, use --method {each.answer}{train}"]))


def _study(flats: dict[str, Scores], given: Options, **more: Any) -> Study:
    ontology = next(iter(flats.values())).ontology
    truth = load_truth(given["truth_file"], ontology, given)
    per_term = options.load_thresholds(given["thresholds"], ontology) if given["thresholds"] else None
    more |= {name: given[name] for name in ("missing", "codes", "seed")}
    return study_of(ontology, flats, truth, thresholds=per_term, **more)

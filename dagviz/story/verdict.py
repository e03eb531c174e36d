"""A comparison in plain words."""

from dagviz.analysis.comparison import Comparison
from dagviz.analysis.resampling import Gain
from dagviz.analysis.study import FLAT, FREQUENCY, MAX, as_yours
from dagviz.analysis.tuning import Tuning
from dagviz.methods.variant import Variant
from dagviz.model.errors import plural

FEW_TARGETS, MANY_VARIANTS = 50, 5


def title(comparison: Comparison, name: str) -> str:
    """Return a row's name for a reader. A name that the user chose stays as it is, unless another method has it."""
    row, plain = comparison.rows[name], {FLAT: "flat", FREQUENCY: "term frequency"}
    if row.built_in is None or row.name.casefold() != row.built_in.casefold():
        return name.removesuffix(row.name) + as_yours(row.name)
    return name.removesuffix(row.name) + (plain.get(row.built_in) or Variant.parse(row.built_in).name)


def in_sentence(comparison: Comparison, name: str) -> str:
    """Return a row's name as it reads in a sentence: "Max on “sampled”", and not "sampled: Max"."""
    row, words = comparison.rows[name], title(comparison, name)
    return words if name == row.name else f"{words.removeprefix(f'{row.predictor}: ')} on “{row.predictor}”"


def contenders(comparison: Comparison, baseline: str, predictor: str | None = None) -> list[str]:
    """Return the rows that may beat the baseline, the best Fmax first, of all predictors or of one.

    Rows that are there only for reference count if there is nothing else.
    """
    rows, first = comparison.rows, predictor or next(iter(comparison.rows.values())).predictor
    others = [name for name in rows if name != baseline and predictor in (None, rows[name].predictor)]
    reference = {(first, FLAT), (first, MAX), ("", FREQUENCY)}
    chosen = [name for name in others if (rows[name].predictor, rows[name].built_in) not in reference]
    return sorted(chosen or others, key=lambda name: -rows[name].fmax)


def verdict(
    comparison: Comparison, baseline: str, predictor: str | None = None, noun: str = "target"
) -> tuple[str, str]:
    """Return the verdict on the best contender, and its figures."""
    names = contenders(comparison, baseline, predictor)
    gain, (ours, theirs) = comparison.gain_of_best(names, baseline), (comparison.rows[x] for x in (names[0], baseline))
    among, widened = "", ""
    if len(names) > 1:
        among, widened = f", the best of {len(names)},", " The interval is widened, since the best may be lucky."
    figures = f"Fmax {ours.fmax:.4f} against {theirs.fmax:.4f}, a gain of {interval(gain)}"
    counted = f"{plural(len(comparison.benchmark.rows), noun)} with annotations below the root"
    return (
        f"{in_sentence(comparison, names[0])}{among} is {gain.word} {in_sentence(comparison, baseline)}.",
        " ".join([f"{figures}, on the {counted}.", *comparison.notes]) + widened,
    )


def further_verdicts(comparison: Comparison, baseline: str) -> list[str]:
    """Say whether correcting each of several predictors beats its own Max, and how each of the user's methods does."""
    predictors, sentences = dict.fromkeys(row.predictor for row in comparison.rows.values() if row.predictor), []
    for predictor in predictors if len(predictors) > 1 else ():
        own = comparison.row_of(predictor, MAX)
        gain = comparison.gain_of_best(contenders(comparison, own, predictor), own)
        sentences.append(f"{verdict(comparison, own, predictor)[0]} Its Fmax differs by {interval(gain)}.")
    for name in contenders(comparison, baseline)[1:]:
        if comparison.rows[name].built_in is None:
            gain, theirs = comparison.gain(name, baseline), in_sentence(comparison, baseline)
            sentences.append(
                f"{in_sentence(comparison, name)} is {gain.word} {theirs}. Its Fmax differs by {interval(gain)}."
            )
    return sentences


def cautions(comparison: Comparison, baseline: str, tried: int = 0) -> list[str]:
    """Return warnings about the verdict. `tried` counts the methods that were looked at earlier too."""
    names, targets = contenders(comparison, baseline), comparison.benchmark.rows
    best, words = comparison.rows[names[0]], few_targets(len(targets))
    if tried > len(names) and tried >= MANY_VARIANTS:
        words.append(
            f"You have tried {tried} methods on this data, so part of the best one’s lead may still be chance."
        )
    if best.predictor and comparison.rows[baseline].predictor not in ("", best.predictor):
        words.append("This compares two predictors, so the gain may come from the predictor and not the correction.")
    for name, row in comparison.rows.items():
        if row.built_in is None and row.violations:
            left = plural(row.violations, "violation")
            words.append(f"{title(comparison, name)} leaves {left} of the true path rule on these targets.")
    if FREQUENCY not in (names[0], baseline) and (gain := comparison.gain(names[0], FREQUENCY)).low <= 0:
        fmax, ours = comparison.rows[FREQUENCY].fmax, in_sentence(comparison, names[0])
        words.append(f"{ours} is {gain.word} term frequency, which ignores the target and reaches {fmax:.4f}.")
    return words


def tuning_cautions(result: Tuning) -> list[str]:
    scatter = "The folds chose differently. Their scores are judged at one threshold, which can understate Fmax."
    return few_targets(sum(fold.targets for fold in result.folds)) + (
        [scatter] if len({fold.chosen for fold in result.folds}) > 1 else []
    )


def few_targets(count: int) -> list[str]:
    return [f"With only {plural(count, 'target')}, the intervals cannot be relied on."] if count < FEW_TARGETS else []


def interval(gain: Gain) -> str:
    return f"{signed(gain.gain)} (95% interval {signed(gain.low)} to {signed(gain.high)})"


def signed(value: float) -> str:
    """Return a number with its sign. None is rounded to 0, since a verdict depends on which side of 0 it lies."""
    return f"{value:+.1e}" if 0 < abs(value) < 0.00005 else f"{value:+.4f}"

"""The command that opens the app."""

from pathlib import Path
from typing import Any

import click

from dagviz.cli import options, predictors
from dagviz.cli.options import load_truth

ABOVE_ZERO = click.FloatRange(0, min_open=True)


@click.command()
@click.argument("paths", nargs=-1, metavar="[ONTOLOGY SCORES...]")
@click.option("--truth", metavar="FILE", help="Known annotations of the targets.")
@predictors.flags
@click.option("--port", type=click.IntRange(1, 65535), metavar="N", help="[default: 8501, or the next free one]")
@click.option("--host", metavar="ADDRESS", help="Where to listen.  [default: 127.0.0.1]")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option("--memory", type=ABOVE_ZERO, metavar="MB", help="For all visitors' uploads together.  [default: 4000]")
@click.option(
    "--keep", type=ABOVE_ZERO, metavar="HOURS", help="How long unused projects last without a store.  [default: 24]"
)
@click.option("--store", metavar="DIR", help="Save projects here.  [default: your data folder, on a personal server]")
@click.option("--no-store", is_flag=True, help="Keep projects in memory only.")
@options.reading
def app(
    paths: tuple[str, ...],
    truth: str | None,
    port: int | None,
    host: str | None,
    no_browser: bool,
    memory: float | None,
    keep: float | None,
    store: str | None,
    no_store: bool,
    **given: Any,
) -> None:
    """Open the app, on the bundled examples or on your files."""
    if len(paths) == 1 or (not paths and (truth or given["predictors"] or given["results"])):
        raise click.UsageError("Give both ONTOLOGY and SCORES, as in: dagviz auto predictions.tsv")
    if store is not None and (no_store or not store):
        raise click.UsageError("Give either --store with a folder, or --no-store.")
    from dagviz.projects.folder import NO_STORE, SETTING
    from dagviz.server.served import serve
    from dagviz.ui.launch import launch
    from dagviz.view.dataset import Dataset

    if paths:
        loaded = predictors.load_named(paths[0], paths[1:], given)
        known = load_truth(truth, loaded.flat.ontology, given) if truth else None
        texts = {"scores": paths[1:], "predictors": given.pop("predictors"), "results": given.pop("results")}
        named = {role: [predictors.name_and_path(text) for text in some] for role, some in texts.items()}
        dataset = Dataset(loaded.flat.source, loaded.flat, known, **loaded._asdict())
        dataset.check_targets()  # files about other targets are refused here, not on the page
        serve(dataset, paths[0], named, truth, given)
    folder = NO_STORE if no_store else store and Path(store).expanduser().absolute()
    launch(host, port, not no_browser, {"DAGVIZ_MEMORY": memory, "DAGVIZ_KEEP": keep, SETTING: folder})

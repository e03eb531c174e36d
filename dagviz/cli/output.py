"""Where a command's result goes: to stdout, or to a file whose name says what it holds."""

import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import click
import pandas as pd

from dagviz.formats.output.atomic import atomic_file
from dagviz.formats.output.writing import TAB, frame_text
from dagviz.model.errors import DagvizError

TABLES = ("tsv", "csv")
# Endings that promise one format. Any other, such as .txt or .v2, gets the command's usual one.
FORMATS = {
    *(*TABLES, "xls", "xlsx", "xlsm", "ods", "parquet", "pq", "feather", "arrow", "h5", "hdf5", "h5ad", "npy", "npz"),
    *("pkl", "pickle", "mat", "rds", "rda", "rdata", "json", "jsonl", "ndjson", "yaml", "yml", "toml", "xml", "ipynb"),
    *("gaf", "gpad", "gmt", "gff", "gff3", "fasta", "obo", "owl", "ttl", "rdf", "dot", "graphml", "db", "sqlite"),
    *("html", "htm", "md", "markdown", "rst", "tex", "latex", "rtf", "odt", "doc", "docx", "ppt", "pptx", "pdf", "ps"),
    *("eps", "svg", "svgz", "png", "gif", "jpg", "jpeg", "tif", "tiff", "webp", "bmp", "mp4", "webm", "sqlite3"),
    *("zip", "tar", "tgz", "bz2", "xz", "zst", "7z"),
}
_INPUTS = (
    *("ontology_file", "scores_files", "truth_file", "truth", "train", "ia"),
    *("threshold", "thresholds", "predictors", "results"),
)


def ending_of(path: str | None) -> str:
    """Return a file name's ending without the dot. A ".gz" is passed over, since any output can be gzipped."""
    return Path((path or "").lower().removesuffix(".gz")).suffix.lstrip(".")


def separator_for(path: str | None) -> str:
    return "," if ending_of(path) == "csv" else TAB


def check_output(path: str | None, kinds: Sequence[str] = TABLES) -> None:
    """Refuse, before any work, a name that promises a format other than these, or that is one of the inputs."""
    context = click.get_current_context()
    if ending_of(path) in FORMATS - {*kinds}:
        raise DagvizError(
            f"dagviz {context.info_name} cannot write a .{ending_of(path)} file. "
            f"End the name in {' or '.join(f'.{kind}' for kind in kinds)}."
        )
    if not path or path == "-" or not Path(path).is_file():
        return
    values = filter(None, map(context.params.get, _INPUTS))
    texts = [text for value in values for text in ([value] if isinstance(value, str) else value)]
    # A file may be given as NAME=FILE.
    for name in texts + [text[k + 1 :] for text in texts for k, sign in enumerate(text) if sign == "="]:
        with suppress(OSError):  # not every text is a file
            if os.path.samestat(os.fstat(sys.stdin.fileno()) if name == "-" else Path(name).stat(), Path(path).stat()):
                raise DagvizError(f"{path} is an input, and would be lost. Name another file for the output.")


def write(pieces: Iterable[bytes], path: str | None) -> None:
    if path and path != "-":
        with atomic_file(path) as file:
            file.writelines(pieces)
    else:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()


def write_table(table: pd.DataFrame, path: str | None) -> None:
    write([frame_text(table, separator_for(path))], path)

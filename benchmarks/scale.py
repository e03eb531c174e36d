"""`dagviz correct` on ever larger files, and refusals past the limits under a memory cap. Needs Linux."""

import gzip
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import dagviz
from benchmarks.common import arguments, go_scores, header, row

MEMORY_CAP = 2 * 10**9  # bytes of data


class Run(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    last_line: str


def run(*words: object, capped: bool = False) -> Run:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))

    start, line = time.perf_counter(), [sys.executable, "-m", "dagviz", *map(str, words)]
    process = subprocess.Popen(line, stderr=subprocess.PIPE, text=True, preexec_fn=cap if capped else None)
    assert process.stderr is not None
    said = process.stderr.read()
    _, status, usage = os.wait4(process.pid, 0)
    return Run(
        time.perf_counter() - start, usage.ru_maxrss / 1000, os.waitstatus_to_exitcode(status), said.splitlines()[-1]
    )


def write_base(path: str | None, file: Path) -> None:
    """The scores from 0.01 up, as many as 0.4 million, as a long table."""
    scores = go_scores(dagviz.read_ontology("go"), path)
    table = scores.where(scores.values >= 0.01).to_frame().stack().dropna()
    (table if path else table[:400_000]).to_csv(file, sep="\t", header=False)


def growth(folder: Path, copies: Iterable[int]) -> None:
    lines = (folder / "base.tsv").read_bytes().splitlines(keepends=True)
    header("scores", "time", "against the smallest", "peak memory")
    times = []
    for count in copies:
        with (folder / "in.tsv").open("wb") as file:
            for k in range(count):
                file.write((b"c%d_" % k).join([b"", *lines]))
        result = run("correct", "go", folder / "in.tsv", "-o", folder / "out.tsv")
        assert result.status == 0, result.last_line
        times.append(result.seconds)
        row(
            f"{count * len(lines):,}",
            f"{result.seconds:.1f} s",
            f"{times[-1] / times[0]:.1f}×",
            f"{result.megabytes:,.0f} MB",
        )


def refusals(folder: Path) -> None:
    def packed(name: str, piece: bytes, times: int, head: bytes = b"") -> Path:
        (folder / name).write_bytes(gzip.compress(head) + gzip.compress(piece) * times)
        return folder / name

    dag, score = packed("dag", b"a b\n", 1), b"p\tb\t1\n"
    cases = {
        "4 GB unpacked": (dag, packed("bytes.gz", (b"p" * 993 + score) * 10_000, 410)),
        "100 million scores, long": (dag, packed("long.gz", score * 10**6, 101)),
        "100 million scores, wide": (
            dag,
            packed("wide.gz", (b"p" + b"\t1" * 1000 + b"\n") * 1000, 101, b"target" + b"\ta\tb" * 500 + b"\n"),
        ),
        "1 million terms, OBO": (packed("terms.obo.gz", b"\n[Term]\nid: a\n" * 10**6, 100), dag),
        "1 million terms, edge list": (packed("terms.gz", b"".join(b"r t%d\n" % k for k in range(1_200_000)), 1), dag),
        "1,000 levels": (packed("levels.gz", b"".join(b"t%d t%d\n" % (k, k + 1) for k in range(5000)), 1), dag),
    }
    header("past the limit of", "file", "refused in", "against a run on one score", "peak memory")
    least = run("check", dag, packed("one", score, 1), "-o", folder / "out.tsv", capped=True)
    for name, files in cases.items():
        result = run("correct", *files, capped=True)
        assert result.status == 2 and "past the limit" in result.last_line, (name, result)
        size = max(file.stat().st_size for file in files) / 10**6
        row(
            name,
            f"{size:.1f} MB",
            f"{result.seconds:.1f} s",
            f"{result.seconds / least.seconds:.1f}×",
            f"{result.megabytes:,.0f} MB",
        )


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--copies", type=int, nargs="*", default=[1, 10], help="add 100 for 40 million scores")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        # In a process of its own: a child's peak memory starts from its parent's.
        if os.fork() == 0:
            write_base(given.scores, Path(name, "base.tsv"))
            os._exit(0)
        os.wait()
        growth(Path(name), given.copies)
        refusals(Path(name))

"""Random data in random layouts reads back the same, or is refused."""

import bz2
import gzip
import lzma
import os
import random
from contextlib import suppress

import pytest

import dagviz
from dagviz import DagvizError
from tests.formats.layouts import annotations_file, dag_file, scores_file
from tests.formats.test_score_files import GO, E, K
from tests.helpers import ROOT, edges, entries, file

ROUNDS = int(os.environ.get("ROUNDS", 150))


@pytest.mark.parametrize("make", [scores_file, annotations_file, dag_file])
def test_what_is_written_is_read_back_or_refused(make):
    refused, misread = [], []
    for seed in range(ROUNDS):
        content, expected, kind = make(random.Random(seed))
        try:
            result = getattr(dagviz, f"read_{kind}")(file(content), *([] if kind == "ontology" else [GO]))
            if (edges if make is dag_file else entries)(result) != expected:
                misread.append(seed)
        except DagvizError:
            refused.append(seed)
    assert misread == []
    assert len(refused) < ROUNDS / 10, refused


def test_damaged_bytes_give_our_own_error():
    sound = [path.read_bytes() for path in sorted((ROOT / "tests/cases").iterdir()) if path.suffix != ".jsonl"]
    pieces = [b"", b"", b"\n", b"\t", b",", b'"', b"|", b" ", b"NOT", b"0.5", b"\xff", K.encode(), b"{", b"/", b"-"]
    for seed in range(2 * ROUNDS):
        chance = random.Random(seed)
        content = (
            chance.choice(sound) if seed % 2 else chance.choice([scores_file, annotations_file, dag_file])(chance)[0]
        )
        for _ in range(chance.randint(1, 4)):
            at = chance.randint(0, len(content))
            content = content[:at] + chance.choice(pieces) + content[at + chance.choice([0, 1, 5, 20, 999]) :]
        with suppress(DagvizError):
            assert len(dagviz.read_ontology(file(content))) > 0
        for reader in (dagviz.read_scores, dagviz.read_annotations):
            with suppress(DagvizError):
                values = reader(file(content), GO).values
                assert ((values >= 0) & (values <= 1)).all()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_a_packed_file_of_several_streams_is_read_whole_or_refused(pack):
    first, second = pack(f"p {K} 0.5\n".encode()), pack(f"q {E} 0.25\n".encode())
    whole = {("p", K): 0.5, ("q", E): 0.25}
    assert entries(dagviz.read_scores(file(first + bytes(0 if pack is bz2.compress else 4) + second), GO)) == whole
    for k in range(1, len(second)):
        for damaged in (second[:k], second[: k - 1] + bytes([second[k - 1] ^ 0x55]) + second[k:]):
            with suppress(DagvizError):
                assert entries(dagviz.read_scores(file(first + damaged), GO)) == whole

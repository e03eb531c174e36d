"""How long one visitor waits for a click, while another visitor keeps the server busy."""

import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from itertools import islice
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import Locator, Page

import dagviz
from benchmarks.browser import TP53, methods, opened, typed_proteins
from benchmarks.common import arguments, go_scores, header, row
from benchmarks.harness import LAPTOP, chromium, running_app, settle
from dagviz.model.arrays import Matrix
from dagviz.view.dataset import example


@contextmanager
def downloading(page: Page, button: Locator) -> Iterator[None]:
    """The button's file is fetched over and over, outside the browser, whose own work is not the server's."""
    with page.expect_download() as download:
        button.click()
    download.value.cancel()
    link, enough = urlsplit(download.value.url), threading.Event()
    cookies = "; ".join(f"{each['name']}={each['value']}" for each in page.context.cookies())

    def fetch() -> None:
        while not enough.is_set():
            connection = HTTPConnection(link.netloc)
            connection.request("GET", f"{link.path}?{link.query}", headers={"Cookie": cookies})
            response = connection.getresponse()
            assert response.status == 200
            while response.read(2**20) and not enough.is_set():
                pass
            connection.close()

    thread = threading.Thread(target=fetch)
    thread.start()
    yield
    enough.set()
    thread.join()


def main(path: str | None) -> None:
    flat = go_scores(dagviz.read_ontology("go"), path)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, running_app() as address:
        upload, entries = Path(folder, "scores.tsv"), flat.to_frame().stack().dropna()
        entries.to_csv(upload, sep="\t", header=False)
        student, curator, other = (browser.new_page(viewport=LAPTOP) for _ in range(3))
        opened(student, address)
        opened(other, address + TP53)
        student.wait_for_timeout(15_000)  # for the compiled code to load
        opened(curator, address + TP53)
        unseen = iter(example("human").flat.targets)

        def clicks() -> Matrix:
            """The methods have been fetched ahead, but a protein that nobody has opened needs the server."""
            return np.array([methods(student, 7, pause=300), typed_proteins(curator, list(islice(unseen, 7)))])

        idle = np.median(np.hstack([clicks(), clicks()]), axis=1)

        def report(what: str, times: Matrix) -> None:
            row(what, *(f"{a:.0f} ms, {a / b:.1f}×" for a, b in zip(np.median(times, axis=1), idle, strict=True)))

        header("the other visitor", "another method, on 10 terms", "another protein")
        report("Baseline: does nothing", idle[:, np.newaxis])
        for kind in ("PNG", "PDF", "HTML"):
            other.get_by_text("Save", exact=True).click()
            with downloading(other, other.get_by_role("button", name=kind)):
                report(f"Saves TP53 as {kind}", clicks())
        other.get_by_role("button", name="Corrected scores").click()
        with downloading(other, other.get_by_role("button", name="All 300 proteins")):
            report("Downloads 300 corrected proteins", clicks())

        other.goto(f"{address}/data")
        settle(other)
        other.locator("input[type=file]").first.set_input_files(upload)
        times = []
        while not other.get_by_text("Ready.").count():
            times.append(clicks())
        report(f"Uploads {len(flat.values):,} scores, {upload.stat().st_size / 10**6:.0f} MB", np.hstack(times))


if __name__ == "__main__":
    main(arguments(__doc__).parse_args().scores)

"""The `dagviz` command, also as `python -m dagviz`."""

import gc
import io
import os
import signal
import sys
from pathlib import Path


def _interrupt_once(*_: object) -> None:
    """The first Ctrl+C lets the command tidy up. A second ends it at once, with no traceback."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    raise KeyboardInterrupt


def run() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # a shell's background job ignores it
        signal.signal(signal.SIGINT, _interrupt_once)
    if sys.stderr is None:  # it was closed before we started
        sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may lack × or τ; results go out as bytes, untouched
            stream.reconfigure(errors="backslashreplace")
    gc.disable()  # importing makes many objects that stay, which the collector would walk again and again
    try:
        from dagviz.cli import main
    except KeyboardInterrupt:
        sys.exit(130)
    gc.freeze()
    gc.enable()
    try:
        main(prog_name="dagviz")
    finally:
        gc.freeze()  # and on the way out


if __name__ == "__main__":
    run()

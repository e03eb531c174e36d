"""Talking to the terminal: findings, progress and errors, on stderr."""

import errno
import os
import shlex
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import click

from dagviz.formats.work_file import flag_of
from dagviz.model.errors import DagvizError, DagvizWarning, Finding

BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


quiet = click.Option(
    ["--quiet"],
    is_flag=True,
    expose_value=False,
    callback=lambda context, _, value: context.meta.update(quiet=value),
    help="Write only warnings and errors to stderr.",
)


def _is_quiet() -> bool:
    context = click.get_current_context(silent=True)
    return bool(context and context.meta.get("quiet"))


def say(text: str) -> None:
    """Write a note to stderr, unless --quiet was given."""
    if not _is_quiet():
        alert(text)


def alert(text: str) -> None:
    """Write a warning or an error to stderr. If nobody reads that any more, the work goes on regardless."""
    try:
        click.echo(text, err=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


def as_flag(slot: str, name: str, value: Any) -> str:
    text = ",".join(value) if isinstance(value, list) else {True: "yes", False: "no"}.get(value, value)
    return f"--{flag_of(slot, name).replace('_', '-')} {shlex.quote(text)}"


def report(source: str, findings: Iterable[Finding]) -> None:
    for finding in findings:
        if finding.severity == "warning":
            alert(f"warning: {source}: {finding}")
        else:
            say(f"note: {source}: {finding}")


@contextmanager
def progress(label: str, hidden: bool = False) -> Iterator[Callable[[float], None]]:
    """Show a progress bar on a terminal, and yield a function to call with the share that is done."""
    hidden = hidden or _is_quiet() or not sys.stderr.isatty()
    with click.progressbar(length=1000, label=label, file=sys.stderr, hidden=hidden) as bar:
        yield lambda done: bar.update(int(1000 * done) - bar.pos)
        bar.update(1000 - bar.pos)


def _interrupt(*_: Any) -> None:
    raise KeyboardInterrupt


@contextmanager
def plain_failures() -> Iterator[None]:
    """Whatever is not our own fault ends in a message and an exit code, never in a traceback."""
    before = signal.signal(signal.SIGTERM, _interrupt)  # so that a half-written file is removed then too
    try:
        with warnings.catch_warnings(action="always", category=DagvizWarning):
            warnings.showwarning = lambda message, *_: alert(f"warning: {message}")
            yield
    except DagvizError as error:
        alert(f"error: {error.explained(partial(as_flag, 'truth'), ' ')}")  # refusals while reading are spelled already
        sys.exit(BAD_INPUT)
    except MemoryError:
        alert("error: There is not enough memory for this input. Split it into smaller parts.")
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        alert("Interrupted.")
        sys.exit(INTERRUPTED)
    except OSError as error:
        # Python flushes stdout once more on its way out, and would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno == errno.EPIPE or (os.name == "nt" and error.errno == errno.EINVAL and not error.filename):
            sys.exit(PIPE_CLOSED)
        alert(f"error: {error.strerror or error}{f' ({error.filename})' if error.filename else ''}.")
        sys.exit(BAD_INPUT)
    finally:
        signal.signal(signal.SIGTERM, before)

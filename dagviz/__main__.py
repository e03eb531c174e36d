"""The `dagviz` command, also as `python -m dagviz`."""

import sys


def run() -> None:
    try:
        from dagviz.cli import main
    except KeyboardInterrupt:
        sys.exit(130)
    main(prog_name="dagviz")


if __name__ == "__main__":
    run()

"""The process behind `dagviz.show`. It reads the data from stdin, and serves it until stdin closes."""

import os
import pickle
import signal
import sys
import threading

from dagviz.api.viewer import Data
from dagviz.server.served import forget_if_unused, serve_from_memory
from dagviz.ui.launch import launch
from dagviz.ui.state.settings import workspaces
from dagviz.view.dataset import Dataset

# These come before Streamlit's own settings, which could otherwise make it a server for others.
FLAGS = ("--server.allowedHosts=127.0.0.1", "--server.allowedHosts=localhost", "--logger.level=warning")


def main() -> None:
    data: Data = pickle.load(sys.stdin.buffer)
    flat = next(iter(data.predictors.values()))
    serve_from_memory(Dataset(flat.source, flat, **data._asdict()))
    threading.Thread(target=_end_with_the_caller, args=[os.dup(0)], daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows, waiting on stdin would hold up other uses of it
    # On a port that another viewer has had, that one's old frame would show this data.
    launch("127.0.0.1", None if "STREAMLIT_SERVER_PORT" in os.environ else 0, False, {}, *FLAGS)


def _end_with_the_caller(pipe: int) -> None:
    try:
        os.read(pipe, 1)
        if workspaces.cache_info().currsize:
            forget_if_unused(workspaces().store)
    finally:
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)  # with any process that is compiling or converting
        os._exit(0)


if __name__ == "__main__":
    main()

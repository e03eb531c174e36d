"""A server's settings: whether it is a personal one, where work is kept, and the limits."""

from pathlib import Path
from typing import NamedTuple

MEMORY, HOURS, UPLOAD_SIZE = 4_000, 24, 500  # the defaults


class Settings(NamedTuple):
    memory: float = MEMORY  # MB
    hours: float = HOURS
    folder: Path | None = None  # the store's
    hosted: str = ""  # why the server is one for others; empty for a personal server
    names: tuple[str, ...] = ()  # patterns of the host names that it answers under; empty for any
    port: int = 0
    is_viewer: bool = False  # `dagviz.show` started it

    @property
    def in_words(self) -> str:
        """Where work is kept, for the start-up message."""
        if self.folder:
            unused = "" if self.hours == HOURS else " They stay until they are deleted, whatever --keep says."
            return f"Projects are saved in {self.folder}.{unused} Use --no-store to keep nothing on disk."
        why = f", because {self.hosted}" if self.hosted else ""
        return (
            f"Projects are kept in memory only{why}. They are lost when the server stops. Use --store DIR to save them."
        )

"""The parts of scenes, kept for all visitors together and addressed by their content."""

import gzip
import hashlib
import hmac
import secrets
from collections.abc import Callable

from dagviz.drawing.player.data import as_json, digest
from dagviz.model.caches import clear_with_the_others
from dagviz.server.budget import MB
from dagviz.view.caches import Memo

LIMIT = 128 * MB
NAMES = 8192  # each takes about 400 bytes


class PartStore:
    """Visitors who look at the same thing share its parts, but each browser gets an address of its own for them."""

    def __init__(self, limit: int = LIMIT) -> None:
        self.packed = Memo(limit, lambda content: len(content) + 200)
        self._hashes = Memo(NAMES)  # by what a part was made from
        self._secret = secrets.token_bytes(16)

    def keep(self, cookie: str | None, made_from: str, make: Callable[[], object]) -> str:
        """Return this browser's name for a part, which is made only if it is not here."""
        content_hash = self._hashes.get(made_from, lambda: self._add(make()))
        if not self.packed.find(content_hash):
            content_hash = self._add(make())
        return self._name(cookie, content_hash)

    def find(self, cookie: str | None, name: str) -> bytes | None:
        """Return a part as gzipped JSON, if this name was given to this browser."""
        content_hash = name.partition("-")[0]
        is_own = any(
            hmac.compare_digest(name.encode(), self._name(each, content_hash).encode()) for each in (cookie, None)
        )
        return self.packed.find(content_hash) if is_own else None

    def _add(self, data: object) -> str:
        content_hash = digest(content := as_json(data))
        self.packed.get(content_hash, lambda: gzip.compress(content, 4, mtime=0))
        return content_hash

    def _name(self, cookie: str | None, content_hash: str) -> str:
        signature = hmac.digest(self._secret, ascii((cookie, content_hash)).encode(), hashlib.sha256)
        return f"{content_hash}-{signature[:12].hex()}"


parts = PartStore()
clear_with_the_others(parts.packed.drop)

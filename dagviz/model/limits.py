"""The largest inputs that dagviz takes."""

from dagviz.model.errors import DagvizError

LIMITS = {"unpacked bytes": 4 * 10**9, "scores": 100_000_000, "terms": 1_000_000, "levels": 1_000}


def check_limit(what: str, count: int, source: str) -> None:
    limit = LIMITS[what]
    if count > limit:
        amount = f"{limit / 10**9:g} GB unpacked" if what == "unpacked bytes" else f"{limit:,} {what}"
        raise DagvizError(f"{source} is past the limit of {amount}. Split it into smaller parts.")

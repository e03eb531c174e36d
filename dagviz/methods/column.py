"""What one of Compare's panels shows, as it is written in a link."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from dagviz.methods.variant import Variant

RESULT, PREDICTOR, UNCORRECTED = "result=", ",predictor=", "flat"


class Column(NamedTuple):
    """A predictor's scores under a variant, or left flat if there is none, or else a finished result."""

    variant: Variant | None = None
    predictor: str | None = None  # None is the one that is open
    result: str | None = None

    @classmethod
    def parse(cls, text: str) -> Column:
        """The inverse of `str`. A name comes last, so that it may hold any character.

        >>> column = Column.parse("tpr,weight=.7,predictor=DeepGO, v2")
        >>> column.predictor, str(column)
        ('DeepGO, v2', 'tpr,weight=0.7,predictor=DeepGO, v2')
        """
        if text.startswith(RESULT) and text != RESULT:
            return cls(result=text.removeprefix(RESULT))
        method, _, predictor = text.partition(PREDICTOR)
        return cls(None if method == UNCORRECTED else Variant.parse(method), predictor or None)

    def renamed(self, rename: Callable[[str | None], str | None]) -> Column:
        return Column(self.variant, rename(self.predictor), rename(self.result))

    def __str__(self) -> str:
        if self.result:
            return RESULT + self.result
        return str(self.variant or UNCORRECTED) + (PREDICTOR + self.predictor if self.predictor else "")

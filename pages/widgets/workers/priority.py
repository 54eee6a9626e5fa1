"""Which work goes first."""

from enum import IntEnum


class Priority(IntEnum):
    ANSWER = 0
    # Bootstraps too.
    RANKING = 1
    STUDY = 2

"""The lessons of the Learn page, in teaching order."""

from pages.widgets.learn import (
    bathtub,
    best_of_many,
    censoring,
    cohort,
    lookalikes,
    memory,
    mixture,
    shape_and_scale,
    stretching,
    ttt_game,
)

_HAZARDS = (cohort, memory, lookalikes, bathtub, mixture, ttt_game, censoring)
_MODELS = (shape_and_scale, stretching, best_of_many)
LESSONS = {module.LESSON.name: module.LESSON for module in (*_HAZARDS, *_MODELS)}

"""The lessons, in the order of a course."""

from lifetimes_core.course.lessons import (
    bathtub,
    best_of_many,
    censoring,
    cohort,
    kaplan_meier,
    late_entry,
    likelihood,
    lookalikes,
    memory,
    mixture,
    shape_and_scale,
    stretching,
    ttt_game,
)

_MODULES = {
    "Hazards and their shapes": (cohort, memory, shape_and_scale, bathtub, mixture, lookalikes),
    "From data, with no model": (censoring, kaplan_meier, late_entry, ttt_game),
    "Fitting and comparing models": (likelihood, best_of_many, stretching),
}
PARTS = {part: [module.LESSON for module in modules] for part, modules in _MODULES.items()}
LESSONS = {lesson.name: lesson for lessons in PARTS.values() for lesson in lessons}
LABELS = {name: f"{i} · {LESSONS[name].short_title}" for i, name in enumerate(LESSONS, start=1)}
FOLLOWING = dict(zip(LESSONS, list(LESSONS.values())[1:], strict=False))

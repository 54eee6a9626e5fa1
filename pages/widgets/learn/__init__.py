"""The lessons of the Learn page, in teaching order."""

from pages.widgets.learn import bathtub, censoring, cohort, lookalikes, memory, mixture, ttt_game

LESSONS = {
    module.LESSON.name: module.LESSON
    for module in (cohort, memory, lookalikes, bathtub, mixture, ttt_game, censoring)
}

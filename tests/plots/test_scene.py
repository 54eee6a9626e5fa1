import json

import numpy as np
from numpy.testing import assert_allclose

from lifetimes_core.plots.lessons import bathtub, censoring, cohort
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark
from lifetimes_core.plots.live.scene import Control, Frame, Scene


def test_what_frames_share_is_packed_once_and_the_last_control_varies_fastest():
    x = np.array([0.123456, 2, np.inf])

    def frame_at(word, count):
        mark = Mark(Look("curve"), x, x, upto=count)
        return Frame((Chart(word, Axis("x", 1), Axis("y", 1), (mark,)),), (f"{word} {count}",))

    controls = Control("Word", ["a", "b"], "b"), Control("Count", [1, 2, 3], 2, "{} of 3")
    packed = json.loads(Scene(controls, frame_at).packed())
    pool = packed["pool"]
    assert pool.count([0.1235, 2, None]) == 1
    texts = [pool[sentence] for _, (sentence,) in packed["frames"]]
    assert texts == ["a 1", "a 2", "a 3", "b 1", "b 2", "b 3"]
    assert [c["stops"][c["start"]] for c in packed["controls"]] == ["b", "2 of 3"]


def test_a_frame_is_also_plotly_figures():
    crowd, survival, *_ = cohort.cohort_at(70).figures
    assert [len(trace.x) for trace in crowd.data] == [15, 2, 983]
    assert survival.layout.shapes[0].x0 == 70 and survival.data[-1].y[0] == 0.017
    estimated = censoring.study_of_length(8).figures[1]
    assert_allclose(estimated.data[0].y, censoring.TRUTH.sf(estimated.data[0].x))
    assert bathtub.mortality_figure().layout.yaxis.type == "log"

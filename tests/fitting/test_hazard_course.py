import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.document.bars import bars_html
from lifetimes_core.document.blocks import Bars
from lifetimes_core.engine.observations import Observations
from lifetimes_core.explain.hazard_words import averaged_hazard, shape_bars
from lifetimes_core.fitting.averaging.hazard_course import (
    Change,
    HazardCourse,
    ages_to_compare,
    merged,
)
from lifetimes_core.plots.drawing.sketch import STARTS
from tests.support import TESTS, named_sample


def average_of(name):
    return lc.average(lc.read_sample(TESTS / "hard_cases" / f"{name}.csv"))


def test_a_weibulls_ratio_and_interval_follow_from_its_shape():
    x = lc.MODELS["weibull"](shape=2, scale=10).rvs(400, rng=1)
    answer, fit = lc.average(x, ["weibull"]), lc.fit(x, "weibull")
    ((start, end, *sizes),) = answer.hazard_changes.to_numpy()
    assert [np.mean(x <= start), np.mean(x <= end)] == pytest.approx([0.03, 0.92], abs=0.005)
    ends = fit.uncertainty("profile", 0.98).parameters().loc["shape", ["lower", "upper"]]
    shapes = 1 + np.log(sizes) / np.log(end / start)
    assert shapes == pytest.approx([fit.params["shape"], *ends], rel=2e-3)
    at_80 = answer.at_level(0.8).hazard_changes.iloc[0]
    assert (
        at_80.ratio == pytest.approx(sizes[0]) and sizes[1] < at_80.lower < at_80.upper < sizes[2]
    )


def test_a_change_that_barely_shows_is_not_flattered():
    """The raw estimates of the samples that pass the test are too large, as theory has it."""
    truth, raw, told = lc.MODELS["weibull"](shape=1.3, scale=1), [], []
    for seed in range(60):
        answer = lc.average(truth.rvs(40, rng=seed), ["weibull"])
        for start, end, ratio, *_ in answer.hazard_course.changes:
            raw.append(answer.best.params["shape"] - 1)
            told.append(np.log(ratio) / np.log(end / start))
    assert np.mean(raw) > 0.45
    assert abs(np.mean(told) - 0.3) < 0.7 * (np.mean(raw) - 0.3)


@pytest.mark.parametrize(
    ("rises", "falls", "legs"),
    [
        ("01 02 03 04 12 13 14", "", [(0, 2)]),
        ("01 34 04 02", "", [(0, 4)]),
        ("14 24 34", "01 02", [(0, 1), (3, 4)]),
        ("01 12 02", "13 14", [(0, 1), (1, 3)]),
        ("02", "13", [(0, 2)]),
        ("01 34", "12 23 13", [(0, 1), (1, 3), (3, 4)]),
    ],
)
def test_changes_merge_into_the_fewest_that_tell_the_story(rises, falls, legs):
    signs = np.zeros((5, 5), int)
    for pairs, sign in ((rises, 1), (falls, -1)):
        for i, j in pairs.split():
            signs[int(i), int(j)] = sign
    assert merged(signs) == legs


def test_both_walls_of_a_bathtub_are_told_and_marked_in_any_unit():
    truth = STARTS["DI"].distribution
    x = truth.rvs(200, rng=0)
    answer = lc.average(x)
    changes = answer.hazard_changes
    true = truth.hazard(changes.end) / truth.hazard(changes.start)
    assert list(changes.ratio > 1) == [False, True]
    assert ((changes.lower < true) & (true < changes.upper)).all()
    assert "falls, then rises: at time " in repr(answer)
    scaled = lc.average(3600 * x).hazard_changes / [3600, 3600, 1, 1, 1]
    np.testing.assert_allclose(scaled, changes, rtol=0.02)
    figure = answer.plot("hazard")
    assert [[s.x0, s.x1] for s in figure.layout.shapes] == changes[["start", "end"]].values.tolist()
    (constant,) = figure.select_traces({"name": "Constant hazard"})
    assert constant.y == pytest.approx([1 / x.mean()] * 2)


def test_the_floods_rise_is_told_though_no_shape_is_clear():
    answer = lc.average(named_sample("flood_levels"))
    pattern, finding = averaged_hazard(answer)
    assert (answer.shape, pattern, finding.headline) == (None, "I", "The hazard rises")
    assert 3 < answer.hazard_changes.ratio.item() < 7
    assert finding.detail.endswith("After that the data cannot tell.")
    title, shares = shape_bars(answer)
    assert title == f"Likeliest shape: {max(shares, key=shares.get)}"


def test_whole_months_with_zeros_keep_their_constant_hazard():
    answer = average_of("months_rounded_down")
    assert answer.hazard_changes.empty and answer.shape == "constant"
    least, most = answer.hazard_course.allowed
    assert 0.8 < least < 1 < most < 1.25
    assert "the data still allow a rise to 1." in averaged_hazard(answer)[1].detail
    assert answer.life(0.1).lower < -np.log(0.9) / 0.15 < answer.life(0.1).upper


@pytest.mark.parametrize("name", ["nearly_all_left_censored", "entry_just_before_exit"])
def test_thin_data_tell_nothing(name):
    answer = average_of(name)
    assert list(answer.hazard_changes) == ["start", "end", "ratio", "lower", "upper"]
    assert answer.hazard_changes.empty and answer.shape is None and shape_bars(answer) is None
    assert averaged_hazard(answer)[1].headline == "Hazard: unknown"


@pytest.mark.parametrize(
    ("sample", "ages"),
    [
        # All are inspected late, so the middles of their intervals are one age.
        (lc.Sample.from_intervals([0, 0, 0, 99], [80, 90, 99, np.inf], [5, 5, 5, 9]), [40]),
        (lc.Sample.from_intervals([0, 2, 4, 6], [2, 4, 6, np.inf], [990, 4, 3, 3]), [1, 3, 5]),
        # Whole days: rounding would pass for a rise over the first few.
        (lc.Sample([1, 2, 2, 3, 5, 9, 14, 30]), [5, 9, 14]),
        # The first unit fails before any other is watched.
        (lc.Sample([1, 60, 70, 80, 90], entry=[0, 50, 50, 50, 50]), [60, 70, 80]),
    ],
)
def test_the_ages_lie_where_the_data_speak(sample, ages):
    assert ages_to_compare(Observations.of(sample)).tolist() == ages


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ((1.5, 7, 2.71, 1.3, 5.6), "at 7 days it is about 2.7 times what it is at 1.5 (95% "),
        ((1001, 1004, 1.042, 1.008, 1.07), "about 1.04 times what it is at 1,001"),
        ((10.01, 10.04, 0.4, 0.2, 0.75), "about 40% of what it is at 10.01 (95% interval: 20% to"),
        ((1, 2, 1e9, 31.4, np.inf), "over 1,000 times what it is at 1 (95% interval: 31 or more)"),
        ((1, 2, 0, 0, 0.02), "under 0.1% of what it is at 1 (95% interval: 2% or less)"),
    ],
)
def test_a_size_in_words(change, words):
    assert words in HazardCourse(np.array(change[:2]), (Change(*change),)).sizes("days")


def test_bars_keep_text_as_text_and_never_claim_certainty():
    html = bars_html(Bars("<i>", {"<u>": 0.999, "b": 0.001}))
    assert "<i>" not in html and "<u>" not in html
    assert "&gt;99%" in html and "&lt;1%" in html and "width: 99.9%" in html

"""Each lesson's sentence, at every stop of its sliders, against sums done here afresh."""

import re
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, special, stats

import lifetimes_core as lc
from lifetimes_core.course.model_scenes import model_scene
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.lessons import (
    bathtub,
    best_of_many,
    censoring,
    cohort,
    first_hazard,
    kaplan_meier,
    late_entry,
    likelihood,
    lookalikes,
    machine,
    memory,
    mixture,
    shape_and_scale,
    stretching,
    ttt_game,
)
from lifetimes_core.processes.gaps import simulate_gaps


def said(frame):
    return " ".join(frame.sentences).replace("**", "")


def numbers(frame):
    return [n.replace(",", "") for n in re.findall(r"\d[\d,]*(?:\.\d+)?(?<!,)", said(frame))]


def assert_written(texts, values):
    """Each text is its value, rounded to the digits shown."""
    for text, value in zip(texts, values, strict=True):
        assert abs(float(text) - value) <= 0.5001 / 10 ** len(text.partition(".")[2]), texts


def marks(chart, kind):
    return [mark for mark in chart.marks if mark.look.kind == kind]


def hazard(life, age):
    return np.exp(life.logpdf(age) - life.logsf(age))


def test_the_cohorts_arithmetic_is_what_a_student_gets():
    def percent(part, whole):
        return str((100 * Decimal(part) / Decimal(whole)).quantize(Decimal("0.1"), ROUND_HALF_UP))

    left = "1000"
    for (month,), frame in cohort.SCENE.frames():
        at, working, units, survival, failing, *sums = numbers(frame)
        assert (at, working, survival) == (str(month), left, percent(working, units))
        assert sums[:3] == [failing, units, percent(failing, units)]
        assert sums[3:] == [failing, working, percent(failing, working)]
        assert abs(int(working) - 1000 * stats.weibull_min(2.5, scale=40).sf(month)) <= 0.5
        crowd, *charts = frame.charts
        assert (crowd.size - crowd.failed, crowd.failing) == (int(working), int(failing))
        dots = [100 * chart.marks[-1].y[0] for chart in charts]
        assert_written([survival, sums[2], sums[5]], dots)
        assert all(dot / 100 <= chart.y.high for dot, chart in zip(dots, charts, strict=True))
        left = str(int(working) - int(failing))


def test_mean_residual_lives_beside_their_three_hazards():
    shapes = np.array([1, 3, 0.7])
    scales = 10 / special.gamma(1 + 1 / shapes)
    for (age,), frame in memory.SCENE.frames():
        spent = (age / scales) ** shapes
        left = 10 * special.gammaincc(1 / shapes, spent) * np.exp(spent)
        assert_written(numbers(frame), [age, *left])
    constant, rising, falling = (np.diff(mark.y) for mark in marks(frame.charts[0], "curve"))
    assert np.allclose(constant, 0) and (rising > 0).all() and (falling < 0).all()


def test_the_lookalikes_hazards_in_three_colours():
    weibull = stats.weibull_min(2.101349, scale=11.290634)
    gamma, lognormal = stats.gamma(4, scale=2.5), stats.lognorm(np.log(1.25) ** 0.5, scale=80**0.5)
    for (age,), frame in lookalikes.SCENE.frames():
        reach = [100 * gamma.sf(age)] if "%" in said(frame) else [1, 1 / gamma.sf(age)]
        hazards = [hazard(life, age) for life in (weibull, gamma, lognormal)]
        assert_written(numbers(frame), [age, *hazards, *reach])
        assert [mark.points()[0][-1] for mark in marks(frame.charts[1], "curve")] == [age] * 3
    for chart in frame.charts:
        assert len({mark.look.color for mark in marks(chart, "curve")}) == 3


def test_the_bathtubs_floor_is_shared_out_and_adds_up():
    for (risk,), frame in bathtub.SCENE.frames():
        rate = -np.log1p(-risk)

        def causes(age, rate=rate):
            return np.array([rate / 2 / np.sqrt(age), 0.03, 5 / 12 * (age / 12) ** 4])

        def ending(root, rate=rate, causes=causes):
            age = root**2
            return 2 * root * causes(age) * np.exp(-rate * root - 0.03 * age - (age / 12) ** 5)

        written = [Decimal(text) for text in numbers(frame)]
        shares = integrate.quad_vec(ending, 0, 6, epsrel=1e-5)[0]
        if risk:
            age, total, *parts = written[:5]
            best = optimize.minimize_scalar(lambda t: causes(t).sum(), bounds=(0.1, 12)).x
            assert abs(float(age) - best) < 0.051 and sum(parts) == total
            assert_allclose(np.array(parts, float), causes(float(age)), atol=1e-3)
            assert total >= parts[1] and sum(written[5:]) == 100
            assert_allclose(np.array(written[5:], float), 100 * shares, atol=1)
        else:
            assert "only rises" in said(frame) and (np.diff(frame.charts[0].marks[-1].y) >= 0).all()
            assert_written(numbers(frame), [0.03, *100 * shares[1:]])


def test_a_mixed_batchs_hazard_is_seen_to_fall():
    for (share,), frame in mixture.SCENE.frames():
        if share in (0, 1):
            assert "stays" in said(frame)
            assert_written(numbers(frame), [0.1 + 0.9 * share])
            continue
        weak, strong = share * np.exp(-3), (1 - share) * np.exp(-0.3)
        hazards = [share + 0.1 * (1 - share), (weak + 0.1 * strong) / (weak + strong)]
        written = numbers(frame)
        assert_written(written, [100 * share, 100 * weak / (weak + strong), 3, *hazards])
        assert float(written[3]) > float(written[4]) and float(written[0]) > float(written[1]) > 0


def test_both_ways_of_ignoring_censoring_shorten_life():
    def median(time, failed):
        def score(k):
            return 1 / k + np.log(time[failed]).mean() - np.average(np.log(time), weights=time**k)

        k = optimize.brentq(score, 0.2, 20)
        return (np.log(2) * (time**k).sum() / failed.sum()) ** (1 / k)

    rng = np.random.default_rng(1)
    life, share = censoring.TRUTH.rvs(300, rng), rng.uniform(0.5, 1, 300)
    for (years,), frame in censoring.SCENE.frames():
        time, failed = np.minimum(life, years * share), life <= years * share
        ignoring = median(time, time > 0), median(time[failed], failed[failed])
        proper, truth = median(time, failed), 10 * np.log(2) ** (2 / 3)
        assert_written(numbers(frame), [(~failed).sum(), 300, truth, proper, *ignoring])
        assert max(ignoring) <= proper


def test_shape_sets_the_story_and_scale_the_clock():
    for (shape, scale), frame in shape_and_scale.SCENE.frames():
        life = lc.MODELS["weibull"](shape=shape, scale=scale)
        factor = life.hazard(6) / life.hazard(3)
        word = "constant" if shape == 1 else "rises" if factor > 1 else "falls"
        assert word in said(frame)
        story = [shape] if shape == 1 else [shape, factor]
        assert_written(numbers(frame), [*story, scale, 100 * life.cdf(scale), scale])
        for chart, function in zip(frame.charts, (life.hazard, life.sf), strict=False):
            age, height = marks(chart, "curve")[0].points()
            assert age[-1] >= chart.x.high and np.allclose(height, function(age))


def test_two_treatments_agree_at_the_median_and_on_a_weibull():
    for (kind, factor), frame in stretching.SCENE.frames():
        _, stretched, multiplied = (mark.points() for mark in marks(frame.charts[2], "curve"))
        for curve in (stretched, multiplied):
            assert np.interp(4 * factor, *curve) == pytest.approx(0.5, abs=2e-3)
        if factor == 1:
            assert "neither treatment does anything" in said(frame)
        elif kind == "A Weibull":
            assert_written(numbers(frame), [4, 4 * factor, factor, factor**-1.5])
            assert_allclose(np.interp(multiplied[0], *stretched), multiplied[1], atol=3e-3)
        else:
            before, after = stats.fisk(3, scale=4), stats.fisk(3, scale=4 * factor)
            ratio = np.log(0.5) / before.logsf(4 * factor)
            young, old = (hazard(after, age) / hazard(before, age) for age in (2, 15))
            first, last = (before.isf(s ** (1 / ratio)) / before.isf(s) for s in (0.9, 0.1))
            expected = [4, 4 * factor, factor, young, 2, old, 15, ratio, first, 10, last, 90]
            assert_written(numbers(frame), expected)


def test_the_misses_counted_are_the_lines_that_miss():
    for (models, samples), frame in best_of_many.many_samples_scene(1).frames():
        counted = []
        for chart in frame.charts:
            holding, missing = (m.points()[0].reshape(-1, 3) for m in marks(chart, "path"))
            truth = marks(chart, "rule")[0].x[0]
            assert ((holding[:, 0] <= truth) & (truth <= holding[:, 1])).all()
            assert ((missing[:, 0] > truth) | (truth > missing[:, 1])).all()
            assert len(holding) + len(missing) == samples
            assert chart.title.endswith(f": {len(missing)} missed")
            counted.append(len(missing))
        expected = [counted[0], samples, *counted[1:][: models - 1]]
        assert_written(numbers(frame)[3 : 3 + len(expected)], expected)
    assert truth == pytest.approx(stats.gamma(3, scale=4).ppf(0.01))


def test_the_game_shows_the_truth_only_after_a_guess():
    for revealed in (False, True):
        frame = ttt_game.game_scene(4, revealed).frame_at(50)
        assert ("The truth" in [mark.look.name for mark in frame.charts[0].marks]) == revealed
        assert bool(frame.sentences) == revealed


@pytest.mark.parametrize("n", [10, 40])
def test_the_machines_one_fit_says_what_a_fit_at_each_ratio_would(n):
    scene, endings = machine.machine_scene(2), set()
    for ratio in scene.controls[0].values[::3]:
        gaps, frame = simulate_gaps(machine.FIRST_GAP, ratio, n, 2), scene.frame_at(ratio, n)
        assert_allclose(marks(frame.charts[0], "dots")[0].points()[1], gaps)
        text = lc.fit_geometric_process(gaps, "gamma").trend().text
        assert said(frame).endswith(f"From its {n} gaps alone. {text}")
        endings.add(text.partition(";")[2])
    assert n == 10 or len(endings) == 2


def test_kaplan_meier_grows_by_a_row_at_each_step():
    time, failed = kaplan_meier.SAMPLE.time, kaplan_meier.SAMPLE.is_exact
    peer = stats.ecdf(stats.CensoredData(time[failed], right=time[~failed])).sf
    for step, ((month,), frame) in enumerate(list(kaplan_meier.SCENE.frames())[1:], start=1):
        units, curve, table = frame.charts
        at_risk, ending = (time >= month).sum(), time == month
        counts = month, at_risk, (ending & failed).sum(), (ending & ~failed).sum()
        survival = f"{peer.evaluate(month):.1%}"
        assert len(table.rows) == step and table.rows[-1][:4] == tuple(f"{n:g}" for n in counts)
        assert table.rows[-1][-1] == survival and f"**{survival}**" in frame.sentences[0]
        assert marks(curve, "path")[0].y[-1] == pytest.approx(peer.evaluate(month))
        assert len(marks(units, "path")[1].x) == 3 * at_risk


def test_the_likelihood_and_its_maximum_are_scipys():
    waits = np.repeat(likelihood.DATA.sample.time, likelihood.DATA.sample.count.astype(int))
    k, _, eta = stats.weibull_min.fit(waits, floc=0)
    top = stats.weibull_min.logpdf(waits, k, scale=eta).sum()
    for (shape, scale, maximum), frame in likelihood.SCENE.frames():
        loglik = stats.weibull_min.logpdf(waits, shape, scale=scale).sum()
        assert_written(numbers(frame)[:3], [shape, scale, -loglik])
        wait, density = frame.charts[0].marks[-1].points()
        assert_allclose(density, stats.weibull_min.pdf(wait, shape, scale=scale), atol=1e-12)
        if maximum == "Hidden":
            assert len(numbers(frame)) == 3
        elif top - loglik < 15:
            assert_written(numbers(frame)[3:6], [-top, k, eta])
            assert float(numbers(frame)[6]) == pytest.approx(np.exp(top - loglik), rel=0.006)


def test_the_life_table_is_right_only_when_counted_from_entry():
    for oldest in (0, 6, 20):
        frame, (life, entry) = late_entry.records_from(oldest), late_entry.valves(oldest)
        life, entry, survival = life[life > entry], entry[life > entry], 1
        for start, (_, *cells) in zip(range(0, 24, 4), frame.charts[2].rows, strict=True):
            band = start, start + 4
            failed = ((start < life) & (life <= start + 4)).sum()
            watched, from_new = (
                np.sum(life.clip(*band) - a.clip(*band)) for a in (entry, 0 * life)
            )
            survival *= np.exp(-4 * failed / watched)
            expected = [failed, watched, failed / watched, 100 * survival, failed / from_new]
            assert_written([cell.replace(",", "").strip("%") for cell in cells], expected)
        unseen, _, truth, right, wrong = numbers(frame)
        assert_written([unseen, truth, wrong], [10_000 - len(life), 6.93, np.median(life)])
        assert abs(float(right) - 6.93) < 0.3


def test_the_first_hazard_is_named_as_it_is_drawn():
    for _, frame in first_hazard.SCENE.frames():
        (age, rate), (_, survival) = (chart.marks[0].points() for chart in frame.charts)
        drawn = lc.drawn_distribution(rate, 10)
        assert drawn.hazard_shape().name in said(frame).lower()
        assert_allclose(survival, drawn.sf(age), atol=1e-3)
        assert float(numbers(frame)[0]) == pytest.approx(drawn.median(), abs=0.06)


def test_a_models_sliders_show_that_model():
    for (shape, scale), frame in list(model_scene(lc.MODELS["weibull"]).frames())[::7]:
        life = stats.weibull_min(shape, scale=scale)
        word = "Constant" if shape == 1 else "Increasing" if shape > 1 else "Decreasing"
        lives = [f"**{format_number(x, 3)}**" for x in (*life.ppf([0.1, 0.5]), life.mean())]
        assert word in said(frame) and re.findall(r"\*\*.*?\*\*", frame.sentences[1]) == lives
        time, rate = frame.charts[0].marks[0].points()
        assert_allclose(rate, shape / scale * (time / scale) ** (shape - 1))
        assert time[-1] == frame.charts[0].x.high > life.median()

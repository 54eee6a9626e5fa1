import math

import numpy as np
import pytest
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.explain.calculator import Calculator, answers_table
from tests.support import hard_case

WAITS = lc.load_dataset("bank_waiting").sample


def calculator(sample, model, method=None, rivals=()):
    return Calculator(lc.fit(sample, model).uncertainty(method), rivals, "minutes")


def test_exponential_answers_match_their_closed_forms():
    ask, mean = calculator(WAITS, "exponential", "wald"), WAITS.time.mean()
    factors = np.exp(stats.norm.ppf([0.5, 0.025, 0.975]) / math.sqrt(WAITS.n))
    for answer, expected in [
        (ask.mean(), mean * factors),
        (ask.life(0.1), -math.log(0.9) * mean * factors),
        (ask.survival(5), np.exp(-5 / mean / factors)),
        (ask.survival(5, age=20), np.exp(-5 / mean / factors)),
    ]:
        assert [answer.estimate, answer.lower, answer.upper] == pytest.approx(expected, rel=1e-5)
        assert answer.warnings == ()


def test_answers_outside_the_data_are_flagged():
    ask, longest = calculator(WAITS, "weibull"), WAITS.time.max()
    assert not ask.survival(longest).beyond_data
    assert "Beyond the data" in ask.survival(longest + 1).warnings[0]
    assert ask.survival(2, age=longest - 1).beyond_data
    assert "Earlier than the first failure" in ask.life(1e-4).warnings[0]
    assert calculator(hard_case("heavy_censoring"), "weibull").mean().beyond_data


def test_late_entry_flags_only_answers_that_count_from_new():
    late = lc.Sample(WAITS.time + 5, entry=np.full(WAITS.n, 5.0))
    ask = calculator(late, "weibull")
    assert "No unit was watched before 5 minutes" in ask.survival(12).warnings[0]
    assert not ask.survival(6, age=6).beyond_data


def test_rivals_answers_are_shown_and_a_stray_one_is_flagged():
    fits = lc.compare(WAITS, ["weibull", "lognormal"]).fits
    ask = calculator(WAITS, "weibull", rivals=list(fits.values()))
    far = ask.life(0.999)
    assert far.others == {"Lognormal": pytest.approx(fits["lognormal"].distribution.ppf(0.999))}
    assert far.disagreement.startswith("1 other plausible model gives")
    assert "outside this interval" in far.warnings[-1]
    assert ask.life(0.3).warnings == ()
    assert answers_table([far])["Other models, highest"][0] == far.others["Lognormal"]


def test_a_mean_that_surely_does_not_exist_has_no_finite_end():
    mean = calculator(lc.MODELS["frechet"](shape=0.6, scale=1).rvs(80, 1), "frechet").mean()
    assert (mean.value, mean.interval) == ("Infinite", "95% interval: infinite too")
    assert "no finite mean" in mean.warnings[0]


def test_a_narrow_interval_keeps_its_ends_apart():
    median = calculator(1000 + WAITS.time / 100, "lognormal", "wald").life(0.5)
    assert median.format(median.lower) != median.value != median.format(median.upper)


@pytest.mark.parametrize("question", [("life", 1.0), ("survival", -1.0), ("survival", 0.0)])
def test_impossible_questions_are_refused(question):
    with pytest.raises(lc.DataError):
        getattr(calculator(WAITS, "weibull"), question[0])(question[1])

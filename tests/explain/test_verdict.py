import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.explain.verdict import reach_verdict
from lifetimes_core.explain.wording import format_chance, format_pvalue, ranking_table
from tests.support import hard_case

USUAL = ["exponential", "weibull", "gamma", "lognormal"]


def drawn(model, n, **params):
    return lc.MODELS[model](**params).rvs(n, rng=3)


def verdict_on(sample, models=USUAL, chosen=None, **options):
    comparison = lc.compare(sample, models)
    return reach_verdict(comparison, comparison.fits.get(chosen), **options)


@pytest.mark.parametrize(
    ("model", "params", "pattern"),
    [
        ("weibull", {"shape": 3, "scale": 10}, "I"),
        ("weibull", {"shape": 0.6, "scale": 10}, "D"),
        ("exponential", {"lam": 2}, "C"),
        ("lognormal", {"mu": 1, "sigma": 0.8}, "ID"),
        ("chen", {"lam": 0.3, "beta": 0.5}, "DI"),
    ],
)
def test_the_true_model_passes_with_its_shape(model, params, pattern):
    verdict = verdict_on(drawn(model, 400, **params), [*USUAL, "chen"], chosen=model)
    assert (verdict.pattern, verdict.passed) == (pattern, True)


def test_a_turn_is_given_with_its_age_and_unit():
    verdict = verdict_on(drawn("lognormal", 400, mu=3, sigma=0.8), unit="hours")
    (turn,) = verdict.fit.distribution.hazard_shape().turning_points
    assert verdict.choice.headline == "Recommended: Lognormal"
    assert f"rises until about {turn:.0f} hours, then falls" in verdict.hazard.detail


def test_a_turn_after_the_data_end_is_not_claimed():
    life = drawn("lognormal", 3000, mu=3, sigma=0.5)
    verdict = verdict_on(lc.Sample(np.minimum(life, 12), life < 12), ["lognormal"])
    assert verdict.pattern == "I"
    assert "too thin to tell" in verdict.hazard.detail
    assert any("rest on the model alone" in warning for warning in verdict.warnings)


def test_a_wrong_choice_fails_and_is_told_what_is_better():
    verdict = verdict_on(drawn("weibull", 200, shape=4, scale=1), chosen="exponential")
    assert verdict.passed is False
    assert "recommended model is Weibull. Your choice fits far worse" in verdict.choice.detail
    assert any("TTT plot shows a hazard that is increasing" in w for w in verdict.warnings)


def test_a_large_sample_is_never_passed_without_a_test():
    times = drawn("weibull", 30_000, shape=2, scale=1)
    assert verdict_on(times, ["weibull"]).passed is None
    assert verdict_on(times, ["lognormal"]).passed is False


def test_inspection_intervals_are_tested_too():
    lower = np.floor(drawn("weibull", 200, shape=2, scale=5))
    sample = lc.Sample.from_intervals(lower, lower + 1)
    assert verdict_on(sample).passed is True
    assert verdict_on(sample, chosen="exponential").passed is False


def test_warnings_name_groups_units_and_runaway_fits():
    trial = lc.load_dataset("gehan").sample
    warnings = " ".join(verdict_on(trial, chosen="lindley", models=[*USUAL, "lindley"]).warnings)
    assert "pools the groups, though they differ" in warnings
    assert "another unit of time" in warnings
    assert "takes the hazard's shape as known" in warnings
    runaway = verdict_on(hard_case("one_failure_last"), chosen="weibull")
    assert runaway.warnings[0].startswith(runaway.fit.message)
    assert any("only 1 failure" in warning for warning in runaway.warnings)


def test_without_a_proper_fit_nothing_is_recommended():
    verdict = verdict_on(hard_case("one_failure_last"), ["weibull", "lognormal"])
    assert verdict.fit is None
    assert repr(verdict).startswith("No model is recommended")


def test_the_ranking_sorts_by_any_score_with_runaway_fits_last():
    comparison = lc.compare(lc.load_dataset("flood_levels").sample, [*USUAL, "ape", "frechet"])
    table = ranking_table(comparison, "ks")
    assert (table.index[-1], table["Result"].iloc[-1]) == ("ape", "No finite optimum")
    assert table["KS"][:-1].is_monotonic_increasing
    assert table.loc[comparison.recommended.model.name, "Result"] == "Recommended"


def test_chances_and_pvalues_are_not_rounded_across_what_matters():
    chances = [format_chance(chance) for chance in (0.1234, 0.99996, 1.0, 0.0)]
    assert chances == ["12.3%", "99.996%", "over 99.9999%", "under 0.0001%"]
    assert [format_pvalue(p) for p in (0.0496, 1e-9)] == ["p = 0.0496", "p < 0.001"]

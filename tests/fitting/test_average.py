import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special, stats

import lifetimes_core as lc
from benchmarks import coverage
from lifetimes_core.inference.contours import trace_contours
from tests.support import TESTS, hard_case, named_sample

WEIBULL = lc.MODELS["weibull"](shape=1.5, scale=10)
BANK = named_sample("bank_waiting")


def read(name, **options):
    return lc.read_sample(TESTS / "hard_cases" / f"{name}.csv", **options)


def everything(answer, time):
    lives, curves = answer.life([0.01, 0.1, 0.5, 0.9]), (answer.survival, answer.cdf, answer.hazard)
    return [lives, answer.mean(), answer.restricted_mean(time), *(ask(time) for ask in curves)]


def test_the_interval_solves_the_tail_area_equation():
    x = WEIBULL.rvs(80, rng=3)
    families = {
        "weibull": lambda b10, s: stats.weibull_min(s, scale=b10 / (-np.log(0.9)) ** (1 / s)),
        "gamma": lambda b10, s: stats.gamma(s, scale=b10 / stats.gamma.ppf(0.1, s)),
    }
    answer = lc.average(x, list(families))

    def area(b10):
        total = 0
        for name, family in families.items():
            fit = lc.fit(x, name)
            held = optimize.minimize_scalar(
                lambda s, f=family: -f(b10, s).logpdf(x).sum(), bounds=(0.3, 9)
            )
            root = np.sign(b10 - fit.distribution.ppf(0.1)) * np.sqrt(2 * (fit.loglik + held.fun))
            total += answer.weights[name] * special.ndtr(root)
        return total

    assert [area(end) for end in answer.life(0.1)] == pytest.approx([0.5, 0.025, 0.975], abs=0.003)
    aics = [lc.fit(x, name).aic for name in families]
    ratio = answer.weights["weibull"] / answer.weights["gamma"]
    assert ratio == pytest.approx(np.exp((aics[1] - aics[0]) / 2))


def test_one_model_gives_its_own_answers():
    own, answer = lc.fit(BANK, "grl").uncertainty(level=0.9), lc.average(BANK, ["grl"], 0.9)
    assert answer.weights == {"grl": 1}
    for ours, theirs in zip(everything(answer, 7), everything(own, 7), strict=True):
        np.testing.assert_allclose(ours, theirs)


@pytest.mark.parametrize("model", ["frechet", "cure(weibull)"])
def test_an_infinite_mean_has_a_finite_lower_end_if_the_data_allow_one(model):
    sample = lc.load_dataset("gehan").sample
    estimate, lower, upper = lc.average(sample, [model]).mean()
    assert 5 < lower < estimate == upper == np.inf


def test_that_lower_end_is_found_on_the_best_ray_though_the_inner_ones_tie():
    contours = trace_contours(lc.fit(lc.load_dataset("gehan").sample, "frechet"))
    screened, whole = (contours.profile(lambda d: d.mean(), costly) for costly in (True, False))
    assert np.isfinite(whole[:4]).all() and screened == pytest.approx(whole)


def test_a_splines_mean_has_the_interval_of_the_model_that_it_nearly_is():
    x = WEIBULL.rvs(300, rng=4)
    spline = lc.average(x, ["spline_1"])
    assert spline.mean().estimate == pytest.approx(spline.best.distribution.mean())
    assert spline.mean() == pytest.approx(lc.average(x, ["weibull"]).mean(), rel=0.01)


def test_the_answers_agree_with_each_other():
    answer = lc.average(BANK)
    assert [sum(answer.weights.values()), sum(answer.shapes.values())] == pytest.approx([1, 1])
    estimate, lower, upper = answer.life(0.1)
    band = answer.cdf([estimate, lower, upper])
    assert [band.estimate[0], band.upper[1], band.lower[2]] == pytest.approx([0.1] * 3, rel=0.01)
    assert answer.survival(0) == (1, 1, 1)
    assert answer.survival(3, age=5).estimate == pytest.approx(
        answer.survival(8).estimate / answer.survival(5).estimate, rel=0.02
    )
    assert answer.mean().estimate == pytest.approx(BANK.time.mean(), rel=0.02)
    assert lower < answer.at_level(0.8).life(0.1).lower < estimate
    assert pickle.loads(pickle.dumps(answer)).life(0.1) == answer.life(0.1)
    assert "B10" in repr(answer)


@pytest.mark.parametrize("factor", [1e-6, 3600])
def test_the_unit_of_time_does_not_matter(factor):
    sample = lc.load_dataset("generator_fans").sample
    plain = lc.average(sample)
    scaled = lc.average(lc.Sample(sample.time * factor, sample.event, sample.count))
    assert scaled.weights == pytest.approx(plain.weights, abs=1e-4)
    assert scaled.shapes == pytest.approx(plain.shapes, abs=0.01)
    np.testing.assert_allclose(np.array(scaled.life(0.1)) / factor, plain.life(0.1), rtol=2e-3)


def test_counts_stand_for_repeated_rows():
    time, count = np.array([3.1, 4.7, 8.2, 9.9, 14.3, 21.8]), np.array([1, 2, 1, 2, 2, 9])
    counted = lc.average(lc.Sample(time, time < 20, count))
    repeated = lc.average(lc.Sample(np.repeat(time, count), np.repeat(time < 20, count)))
    assert counted.life(0.1) == pytest.approx(repeated.life(0.1))


def test_a_large_sample_gets_the_interval_of_its_whole_likelihood():
    x = WEIBULL.rvs(50_000, rng=1)
    ours = np.log(lc.average(x, ["weibull", "lognormal"]).life(0.01))
    exact = np.log(lc.fit(x, "weibull").uncertainty("profile").life(0.01))
    assert ours == pytest.approx(exact, abs=0.02 * (exact[2] - exact[1]))


@pytest.mark.parametrize("index", [99, 203, 259])
def test_a_chance_cluster_is_not_taken_for_a_second_population(index):
    sample = coverage.draw("Weibull", index)
    known = lc.fit(sample, "weibull").uncertainty().life(0.1)
    for models in (None, ["weibull", "weibull_mixture"]):
        assert lc.average(sample, models).life(0.1) == pytest.approx(known, rel=0.1)
    assert lc.average(sample).weights["weibull_mixture"] < 0.1


def test_the_shock_absorbers_get_a_b10_that_the_plausible_models_share():
    assert 12_700 < lc.average(named_sample("shock_absorbers")).life(0.1).estimate < 13_800


def test_a_flexible_leader_does_not_lend_support_to_a_constant_hazard():
    shapes = lc.average(named_sample("bladder_cancer")).shapes
    assert shapes["upside-down bathtub"] > 0.5 > 0.25 > shapes["constant"]


def test_aarsets_devices_have_a_bathtub():
    assert lc.average(named_sample("aarset")).shape == "bathtub"


def test_a_plateau_has_no_b10_and_no_mean_but_a_restricted_mean():
    answer = lc.average(read("plateau"))
    assert answer.plateau.verdict == "shown"
    assert answer.plateau.share.estimate == pytest.approx(1 - 0.00833, abs=5e-4)
    assert answer.life(0.1).estimate == answer.mean().estimate == np.inf
    estimate, lower, upper = answer.restricted_mean(100)
    assert 99 < lower < estimate < upper < 100


def test_short_follow_up_cannot_tell_a_plateau_and_complete_data_have_none():
    life = WEIBULL.rvs(200, rng=2)
    assert lc.average(lc.Sample(np.minimum(life, 5), life < 5)).plateau.verdict == "too short"
    assert lc.average(life).plateau.verdict == "none"


def test_one_inspection_names_no_shape_and_leaves_b10_open():
    answer = lc.average(read("one_inspection"))
    assert answer.shape is None
    assert len(answer.possible_shapes) == 5 and answer.hazard_changes.empty
    assert answer.life(0.1).lower < 0.01 < 99 < answer.life(0.1).upper <= 100
    binomial = stats.binomtest(150, 250).proportion_ci(method="wilson")
    assert answer.cdf(100) == pytest.approx((0.6, *binomial), abs=0.003)


def test_whole_months_are_not_taken_for_a_hump():
    as_given, as_rounded = lc.average(read("rounded")), lc.average(read("rounded", rounded="up"))
    for answer in (as_given, as_rounded):
        assert "constant" in answer.possible_shapes
        assert answer.life(0.1).lower < 0.331 < answer.life(0.1).upper
    assert "look rounded" in " ".join(as_given.notes)
    assert "look rounded" not in " ".join(as_rounded.notes)


def test_a_member_at_a_limit_keeps_its_weight_and_says_so():
    answer = lc.average(named_sample("bladder_cancer"), ["gompertz", "rayleigh"])
    assert (answer.best.status, answer.weights["gompertz"]) == ("limit", 1)
    assert "no finite optimum" in answer.notes[-1]


def test_a_lone_last_failure_does_not_give_a_spike():
    answer = lc.average(hard_case("one_failure_last"))
    assert answer.mean().estimate == pytest.approx(54964, rel=1e-3)
    assert answer.shape is None
    assert "assumes a constant hazard" in answer.notes[-1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((BANK, []), "at least one model"),
        ((BANK, ["wiebull"]), "weibull"),
        ((BANK, None, 95), "confidence level"),
        (([4, 4, 4],), "equal"),
        ((lc.Sample([4, 5], [0, 0]),), "no failures"),
        (([1, 2], ["weibull_mixture"]), "Too few distinct failures"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(lc.DataError, match=cause):
        lc.average(*arguments)


@settings(max_examples=12)
@given(st.lists(st.tuples(st.floats(-9, 9), st.floats(0, 2), st.integers(0, 3), st.booleans())))
def test_no_sample_gives_nan(rows):
    log_time, width, kind, late = np.array([*rows, (0.5, 1, 0, 0), (0.7, 1, 1, 0)]).T
    x = np.exp(log_time)
    upper = np.choose(kind.astype(int), [x, np.inf, x, x * (1.01 + width)])
    answer = lc.average(lc.Sample.from_intervals(x * (kind != 2), upper, entry=late * x / 2))
    for estimate, lower, higher in everything(answer, 1.0):
        assert np.all((lower <= estimate) & (estimate <= higher))
    assert sum(answer.shapes.values()) == pytest.approx(1)


def test_the_coverage_study_in_small():
    """Pooled, as one row alone would be too noisy. Three standard errors are about 6 points."""
    trials = pd.DataFrame(coverage.trial(row, i) for row in coverage.TRUTHS for i in range(8))
    assert trials[list(coverage.SHARES)].mean().min() > 0.88
    assert trials[list(coverage.BAND)].mean().min() > 0.88
    assert trials["false change"].mean() < 0.04 < 0.6 < trials["true change"].mean()
    assert trials["B10 width"].mean() < 1.25
    assert trials["shape wrong"].mean() < 0.08 < 0.25 < trials["shape right"].mean()

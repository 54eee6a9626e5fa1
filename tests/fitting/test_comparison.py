import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifetimes_core as lc
from tests.support import hard_case, named_sample


def test_the_table_ranks_by_aic_and_weighs_only_fits_with_an_optimum():
    steps = []
    names = ["exponential", "gkme", "gompertz", "loglogistic"]
    ranking = lc.compare(named_sample("bladder_cancer"), names, progress=lambda *s: steps.append(s))
    table = ranking.table
    assert list(table.index) == ["loglogistic", "gkme", "exponential", "gompertz"]
    assert steps == [(1, 4), (2, 4), (3, 4), (4, 4)]
    assert table["delta_aic"].iloc[0] == 0
    assert table["weight"].sum() == pytest.approx(1)
    assert table["weight"]["gkme"] / table["weight"]["loglogistic"] == pytest.approx(
        np.exp(-table["delta_aic"]["gkme"] / 2)
    )
    assert np.isnan(table["weight"]["gompertz"])
    assert "Log-logistic" in ranking._repr_html_()


def test_a_one_parameter_model_does_not_win_by_luck():
    ranking = lc.compare(named_sample("bladder_cancer"), ["exponential", "gamma"])
    assert ranking.fits["gamma"].aic - ranking.fits["exponential"].aic == pytest.approx(0, abs=2)
    assert ranking.recommended.model.name == "gamma"
    ranking = lc.compare(named_sample("bank_waiting"), ["lindley", "gkme"])
    assert ranking.recommended.model.name == "gkme"


@pytest.mark.parametrize("name", ["shock_absorbers", "bearing_cage"])
def test_the_textbook_cases_get_the_weibull(name):
    ranking = lc.compare(named_sample(name))
    assert ranking.recommended.model.name == "weibull"
    assert ranking.table["aic"].dropna().is_monotonic_increasing


def test_an_unfamiliar_model_wins_only_when_clearly_better():
    bathtub = lc.MODELS["additive_weibull"](shape1=0.5, scale1=10, shape2=5, scale2=3)
    ranking = lc.compare(bathtub.rvs(200, rng=1))
    assert ranking.recommended.model.unit_free
    assert ranking.recommended.distribution.hazard_shape().visible_name == "bathtub"
    assert "clearly better" in ranking.reason
    close = lc.compare(named_sample("bank_waiting"), ["gkme", "gamma"])
    assert (close.table.index[0], close.recommended.model.name) == ("gkme", "gamma")


def test_a_spline_is_ranked_by_name_or_says_why_not():
    assert lc.compare(named_sample("bank_waiting"), ["spline"]).recommended.n_params == 4
    ranking = lc.compare([1, 2, 4], ["spline_3", "weibull"])
    assert "Too few distinct failures" in ranking.fits["spline_3"].message


def test_a_limit_is_never_recommended():
    ranking = lc.compare(hard_case("one_failure_last"), ["weibull", "exponential"])
    assert next(iter(ranking.fits)) == "weibull"
    assert ranking.recommended.model.name == "exponential"
    alone = lc.compare(ranking.sample, ["weibull"])
    assert alone.recommended is None
    assert "No model is recommended" in alone.reason


@pytest.mark.parametrize("case", ["few_distinct_failures", "one_failure_last", "few_ever_fail"])
def test_a_model_that_cannot_be_fitted_does_not_stop_the_ranking(case):
    ranking = lc.compare(hard_case(case))
    assert set(ranking.table.index) == set(lc.MODELS)
    assert ranking.recommended.status == "converged"
    assert all(fit.message for fit in ranking.fits.values())


def test_equal_values_are_refused():
    with pytest.raises(lc.DataError, match="All 4 values are equal"):
        lc.compare([7, 7, 7, 7])


@settings(max_examples=8)
@given(
    st.lists(st.tuples(st.floats(-12, 12), st.floats(0, 2), st.integers(0, 3)), min_size=3),
    st.randoms(),
)
def test_any_mix_of_censoring_gives_the_likelihood_that_is_reported(rows, random):
    log_time, width, kind = np.array([*rows, (0.5, 1, 0), (0.7, 1, 0)]).T
    x = np.exp(log_time)
    lower = np.where(kind == 2, 0, x)
    upper = np.choose(kind.astype(int), [x, np.inf, x, x * (1.01 + width)])
    names = random.sample(sorted(lc.MODELS), 8)
    for fit in lc.compare(lc.Sample.from_intervals(lower, upper), names).fits.values():
        if fit.status == "converged":
            d, spans = fit.distribution, kind > 0
            start, end = d.logsf(lower[spans]), d.logsf(upper[spans])
            # A unit still running may be one that never fails.
            end[upper[spans] == np.inf] = -np.inf
            total = d.logpdf(x[~spans]).sum() + (start + np.log(-np.expm1(end - start))).sum()
            assert fit.loglik == pytest.approx(total, rel=1e-7), fit.model.name

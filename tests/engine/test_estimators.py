import numpy as np
import pytest
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.engine.search import estimate_rows
from tests.support import named_sample, reference_rows

WAITS = named_sample("bank_waiting")


@pytest.mark.parametrize(
    "row", reference_rows("estimators"), ids=lambda r: f"{r.dataset}-{r.model}-{r.method}"
)
def test_reference_minima(row):
    fit = lc.fit(named_sample(row.dataset), row.model, row.method)
    assert fit.status == "converged"
    assert fit.criterion == pytest.approx(row.criterion, rel=1e-5)
    assert fit.params == pytest.approx(row.params, rel=1e-3)


@pytest.mark.parametrize("name", ["lindley", "gamma", "lognormal", "gkme", "exponentiated_weibull"])
def test_moments_are_matched(name):
    fit = lc.fit(WAITS, name, "moments")
    orders = np.arange(1, fit.n_params + 1)
    expected = [np.mean(WAITS.time**order) for order in orders]
    assert fit.distribution.moment(orders) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("name", ["lindley", "weibull", "loglogistic", "generalized_gamma", "bge"])
def test_lmoments_are_matched(name):
    model = lc.MODELS[name]
    x = model(**model.defaults).ppf((np.arange(400) + 0.5) / 400)
    fit = lc.fit(x, name, "lmoments")
    orders = list(range(1, fit.n_params + 1))
    expected = np.ravel(stats.lmoment(x, orders, standardize=False))
    assert [fit.distribution.lmoment(r) for r in orders] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("method", ["moments", "lmoments"])
def test_equations_without_a_solution_say_so(method):
    """No Lomax is less variable than an exponential, and these waiting times are."""
    fit = lc.fit(WAITS, "lomax", method)
    assert fit.status == "failed"
    assert "No solution" in fit.message
    with pytest.raises(lc.DataError, match="could not be fitted"):
        _ = fit.distribution


@pytest.mark.parametrize("method", lc.METHODS)
def test_every_method_takes_counts_units_and_fixed_parameters(method):
    time, count = np.unique(WAITS.time, return_counts=True)
    plain = lc.fit(WAITS, "weibull", method).params
    scaled = lc.fit(lc.Sample(time * 1e9, count=count), "weibull", method).params
    assert scaled == pytest.approx({**plain, "scale": plain["scale"] * 1e9}, rel=1e-5)
    held = lc.fit(WAITS, "weibull", method, fixed={"shape": plain["shape"]}).params
    assert held == pytest.approx(plain, rel=1e-5)


@pytest.mark.parametrize("method", lc.METHODS)
def test_every_method_recovers_a_composed_model_from_a_large_sample(method):
    model, truth = lc.compose("marshall_olkin", "rayleigh"), {"theta": 0.4, "lam": 0.02}
    fit = lc.fit(model(**truth).rvs(5000, rng=1), model, method)
    assert fit.params == pytest.approx(truth, rel=0.2)


def test_times_that_differ_only_by_rounding_are_tied():
    exact = np.array([0.1, 0.3, 0.3, 0.5, 0.9, 1.4])
    noisy = np.where(np.arange(6) == 2, 0.1 + 0.2, exact)
    assert lc.fit(noisy, "weibull", "mps").criterion == pytest.approx(
        lc.fit(exact, "weibull", "mps").criterion
    )


@pytest.mark.parametrize(
    "method", [name for name in lc.METHODS if name not in ("mle", "rrx", "rry")]
)
def test_most_methods_refuse_censored_times(method):
    with pytest.raises(lc.DataError, match=r"12 still running.*Use maximum likelihood"):
        lc.fit(lc.load_dataset("gehan").sample, "weibull", method)


def test_rank_regression_gives_the_textbooks_figures():
    times = [16, 34, 53, 75, 93, 120]
    for method, (shape, scale) in {"rrx": (1.4429, 76.08), "rry": (1.4302, 76.32)}.items():
        expected = {"shape": shape, "scale": scale}
        assert lc.fit(times, "weibull", method).params == pytest.approx(expected, rel=1e-4)


def johnsons_points(time, event):
    rank, n, points = 0, len(time), []
    for before, (t, running) in enumerate(sorted(zip(time, ~event, strict=True))):
        if not running:
            rank += (n + 1 - rank) / (1 + n - before)
            points.append((np.log(t), stats.beta.median(rank, n - rank + 1)))
    return np.transpose(points)


@pytest.mark.parametrize(
    ("model", "law"),
    [
        ("weibull", stats.gumbel_l),
        ("lognormal", stats.norm),
        ("loglogistic", stats.logistic),
        ("frechet", stats.gumbel_r),
    ],
)
@pytest.mark.parametrize(("n", "shape", "failures"), [(9, 2, 2), (40, 300, 25), (1500, 0.3, 1000)])
def test_rank_regression_with_suspensions_is_the_line_on_paper(model, law, n, shape, failures):
    rng = np.random.default_rng(n)
    time, event = 1e4 * rng.weibull(shape, n), rng.permutation(n) < failures
    x, p = johnsons_points(time, event)
    y = law.ppf(p)
    slope, level = np.polyfit(x, y, 1)
    lines = {"rrx": np.polyval(np.polyfit(y, x, 1), y), "rry": (y - level) / slope}
    for method, expected in lines.items():
        fit = lc.fit(lc.Sample(time, event), model, method)
        assert fit.status == "converged"
        assert np.log(fit.distribution.ppf(p)) == pytest.approx(expected, abs=1e-4 / shape)


def test_a_batch_of_rank_regressions_is_each_alone():
    rng = np.random.default_rng(0)
    time, event = rng.weibull(2, (4, 12)), rng.random((4, 12)) < 0.6
    event[3] = np.arange(12) == 5
    found = estimate_rows(lc.MODELS["weibull"], lc.METHODS["rrx"], time, event)
    alone = [lc.fit(lc.Sample(time[i], event[i]), "weibull", "rrx") for i in range(3)]
    assert found.params["shape"][:3] == pytest.approx([f.params["shape"] for f in alone], rel=1e-5)
    assert found.status[3] == "failed"
    with pytest.raises(lc.DataError, match="Too few distinct failures"):
        lc.fit(lc.Sample(time[3], event[3]), "weibull", "rrx")
    with pytest.raises(lc.DataError, match="only to an interval"):
        lc.fit(lc.load_dataset("halley").sample, "weibull", "rry")

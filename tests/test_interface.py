"""One interface to every result: a table, a display, charts, and the same questions."""

import json
import pickle
from functools import cache
from importlib.metadata import version

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from pytest import approx
from scipy import integrate, stats

import lifetimes_core as lc
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.plots.results import charts
from tests.support import TESTS

RNG = np.random.default_rng(5)
LOAD = pd.DataFrame({"load": RNG.uniform(0, 1, 60), "<b>maker": list("AB") * 30})
LIFE = 10 * RNG.weibull(2, 60) * np.exp(-LOAD["load"].to_numpy() / 2)
SAMPLE = lc.Sample(np.minimum(LIFE, 12), LIFE < 12, mode=["seal", "seal", "<b>shaft"] * 20)
UNIT = {"load": 0.5, "<b>maker": "A"}
FLEET = lc.Fleet(
    list("AAAAAABBBBB"),
    [40, 75, 88, 95, 99, 104, 50, 70, 110, 117, 120],
    [1] * 5 + [0, 1, 1, 1, 1, 0],
)
MAKERS = {
    "fit": lambda: lc.fit(SAMPLE, "weibull"),
    "uncertainty": lambda: made("fit").uncertainty("wald"),
    "average": lambda: lc.average(SAMPLE, ["weibull", "gamma"]),
    "fit_modes": lambda: lc.fit_modes(SAMPLE),
    "prediction": lambda: made("regress").at(UNIT),
    "averaged_prediction": lambda: made("rank_baselines").at(UNIT),
    "cox_prediction": lambda: made("cox").at(UNIT),
    "kaplan_meier": lambda: lc.kaplan_meier(SAMPLE),
    "compare": lambda: lc.compare(SAMPLE, ["weibull", "gamma"]),
    "compare_groups": lambda: lc.compare_groups(SAMPLE, ["<b>A", "B"] * 30),
    "regress": lambda: lc.regress(SAMPLE, LOAD),
    "cox": lambda: lc.regress(SAMPLE, LOAD.iloc[:, ::-1], "cox"),
    "rank_baselines": lambda: lc.rank_baselines(SAMPLE, LOAD, ["weibull", "gamma"]),
    "fit_geometric_process": lambda: lc.fit_geometric_process(LIFE[:15], "weibull"),
    "fit_fleet": lambda: lc.fit_fleet(FLEET),
    "geometric_fleet": lambda: lc.fit_fleet(FLEET, "geometric"),
    "simulate": lambda: lc.simulate("weibull", {"shape": 2, "scale": 1}, 20, ["mle", "ls"], 10),
    "zero_failure_bound": lambda: lc.zero_failure_bound(lc.Sample([8, 12], event=[0, 0])),
    "drawn_distribution": lambda: lc.drawn_distribution([0.6, 0.1, 0.7]),
}
SMOOTH, STEPS = list(MAKERS)[:6], ["cox_prediction", "kaplan_meier"]


@cache
def made(name):
    return MAKERS[name]()


def test_every_top_level_function_is_covered_or_only_gives_data_or_a_model():
    functions = {name for name in lc.__all__ if name.islower()} - MAKERS.keys()
    others = {name for name in functions if not name.startswith(("read_", "load_"))}
    assert others == {"compose", "define_model", "dataset_names", "spline_model"}


@pytest.mark.parametrize("name", MAKERS)
def test_a_result_has_a_table_a_display_and_charts(name):
    result = made(name)
    assert isinstance(result.table, pd.DataFrame) and len(result.table)
    assert "<table" in result._repr_html_() and "<b>" not in result._repr_html_()
    assert "object at" not in repr(result)
    kinds = list(charts(result, TimeAxis()))
    assert "hazard" in kinds
    for kind in (None, *kinds[1:]):
        figure = result.plot(kind)
        assert isinstance(figure, go.Figure) and figure.data, kind
        assert not any("<b>" in (trace.name or "") for trace in figure.data)
    with pytest.raises(lc.DataError, match=r"no chart 'hazzard'.*hazard"):
        result.plot("hazzard")


@pytest.mark.parametrize("name", SMOOTH + STEPS)
def test_every_source_answers_the_same_questions_and_they_agree(name):
    source, times = made(name), np.array([[3.0, 5.0], [7.0, 9.0]])
    for question in (source.survival, source.cdf, source.restricted_mean):
        estimate, lower, upper = question(times)
        assert estimate.shape == (2, 2) and ((lower < estimate) & (estimate < upper)).all()
        assert question(5) == approx((estimate[0, 1], lower[0, 1], upper[0, 1]), rel=1e-3)
        with pytest.raises(lc.DataError, match="A time"):
            question(-1)
    # An average takes the median of each quantity by itself, so they agree only closely.
    close = 0.01 if "average" in name else 1e-3
    survival, grid = source.survival(times).estimate, np.linspace(0, 9, 1501)
    assert source.cdf(times).estimate == approx(1 - survival)
    assert source.survival(4, age=3).estimate == approx(survival[1, 0] / survival[0, 0], close)
    grid = grid if name in STEPS else grid[::30]
    area = integrate.trapezoid(source.survival(grid).estimate, grid)
    assert source.restricted_mean(9).estimate == approx(area, close)
    life, lower, upper = source.life(0.27)
    assert lower < life < upper
    assert source.cdf(life).estimate == approx(0.27, abs=0.03 if name in STEPS else 1e-3)
    if name in STEPS:
        assert np.isnan([*source.survival(13), *source.restricted_mean(13)]).all()
        for question in (source.mean, lambda: source.hazard(5)):
            with pytest.raises(lc.DataError, match="a fitted model"):
                question()
    else:
        slope = -np.log(source.survival(1e-4, age=5).estimate) / 1e-4
        assert source.hazard(5).estimate == approx(slope, close)
        assert source.mean().estimate == approx(source.restricted_mean(200).estimate, close)


def test_a_fit_answers_as_its_uncertainty_does_and_still_pickles():
    fit = made("fit")
    assert fit.life(0.1) == fit.uncertainty().life(0.1)
    assert pickle.loads(pickle.dumps(fit)).mean() == approx(fit.uncertainty().mean())


def test_a_system_without_its_early_mode_has_the_mean_of_the_late_one():
    times = [1, 2, 3, 4, 5, 6, 900, 950, 1000, 1010, 1050]
    late = lc.fit_modes(lc.Sample(times, mode=list("aaaaaabbbbb"))).without("a")
    assert late.mean().estimate == approx(late.fits["b"].distribution.mean(), rel=1e-4)


def test_the_table_of_groups_can_be_asked_for_another_time():
    groups = made("compare_groups")
    assert groups.table.equals(groups.table(groups.usual_time))
    assert groups.table(time=5).loc[("survival", "B"), "estimate"] == groups.survival(5)["B"][0]
    assert pickle.loads(pickle.dumps(groups.table)).equals(groups.table)


def test_kaplan_meier_is_scipys():
    time, event = np.ceil(SAMPLE.time), SAMPLE.event * (np.arange(60) % 4 > 0)
    data = stats.CensoredData.right_censored(time, event == 0)
    curve, theirs = lc.kaplan_meier(data, level=0.9), stats.ecdf(data).sf
    band, table = theirs.confidence_interval(0.9, method="log-log"), curve.table
    names = "time at_risk events censored survival stderr lower upper cumhazard"
    assert list(table) == names.split() and list(table["time"]) == list(theirs.quantiles)
    for name, expected in {"survival": theirs, "lower": band.low, "upper": band.high}.items():
        assert list(table[name]) == approx(expected.probabilities, nan_ok=True)
    plain = theirs.confidence_interval(0.5)
    margin = plain.high.probabilities - theirs.probabilities
    assert list(table["stderr"]) == approx(margin / stats.norm.ppf(0.75))
    assert list(table["at_risk"]) == [(time >= t).sum() for t in table["time"]]
    assert list(table["censored"]) == [((time == t) & (event == 0)).sum() for t in table["time"]]


def test_kaplan_meier_on_the_leukaemia_trial_is_the_textbooks():
    """Klein and Moeschberger's figures for the 6-MP arm."""
    arms = lc.load_dataset("gehan").sample.groups().values()
    treated, control = (lc.kaplan_meier(arm) for arm in sorted(arms, key=lambda s: s.n_events))
    assert treated.life(0.5) == (23, 13, np.inf)
    assert treated.table.set_index("time").loc[23, "cumhazard"] == approx(0.7521, abs=1e-4)
    mean, _, upper = treated.restricted_mean(35)
    assert (mean, (upper - mean) / 1.96) == approx((23.287, 2.827), abs=1e-3)
    assert control.mean().estimate == approx(control.sample.time.mean())
    assert control.survival(99)[:2] == (0, 0) and list(control.ttt.iloc[-1]) == [1, 1]


def test_kaplan_meier_with_late_entry_is_lifelines():
    known = json.loads((TESTS / "reference" / "nonparametric.json").read_text(encoding="utf-8"))
    curve = lc.kaplan_meier(lc.Sample(known["time"], known["event"], entry=known["entry"]))
    rows = curve.table.query("events > 0")
    for ours, theirs in {"survival": "", "lower": "low", "upper": "high", "cumhazard": ""}.items():
        assert list(rows[ours]) == approx(known[theirs or ours])


def test_kaplan_meier_from_an_age_is_that_of_those_who_reach_it():
    older = lc.kaplan_meier(SAMPLE.subset(SAMPLE.time > 4))
    assert made("kaplan_meier").survival([2, 5], age=4) == approx(np.array(older.survival([6, 9])))


def test_intervals_give_turnbulls_curve_without_a_band():
    inspected = lc.Sample.from_intervals([0, 6, 12], [6, 12, np.inf], count=[2, 5, 3])
    curve = lc.kaplan_meier(inspected)
    assert list(curve.table["survival"]) == approx([0.8, 0.3]) and "Turnbull" in repr(curve)
    assert curve.life(0.5) == approx((12, np.nan, np.nan), nan_ok=True)
    assert curve.plot("hazard").data[0].y[0] > 0


def test_coxs_restricted_mean_has_the_error_of_the_jackknife():
    def at_ten(rows):
        return lc.regress(SAMPLE.subset(rows), LOAD[rows], "cox").at(UNIT).restricted_mean(10)

    _, lower, upper = at_ten(np.ones(60, bool))
    others = [at_ten(np.arange(60) != row).estimate for row in range(60)]
    assert (upper - lower) / 2 / 1.96 == approx(np.std(others) * 59**0.5, rel=0.1)


def test_scipys_censored_data_is_fitted_as_scipy_fits_it():
    data = stats.CensoredData([3, 5, 8, 9], left=[2], right=[7, 12], interval=[[4, 6]])
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert lc.fit(data, "weibull").params == approx({"shape": shape, "scale": scale}, rel=1e-3)
    assert lc.average(data, ["weibull"]).sample.n == lc.compare(data, ["gamma"]).sample.n == 8
    assert lc.zero_failure_bound(stats.CensoredData(right=[8, 12])).params == (
        made("zero_failure_bound").params
    )
    gaps = stats.CensoredData(LIFE[:15], right=[4])
    assert lc.fit_geometric_process(gaps, "weibull").running == 4


def test_scipys_censored_data_is_never_matched_to_rows_that_it_has_reordered():
    data = stats.CensoredData.right_censored(SAMPLE.time, SAMPLE.event == 0)
    calls = lc.regress, lc.rank_baselines, lc.compare_groups, lambda d, c: lc.Sample(d, group=c)
    for call in calls:
        with pytest.raises(lc.DataError, match="sorts its rows"):
            call(data, LOAD)
    assert lc.regress(stats.CensoredData(LIFE), LOAD).loglik == lc.regress(LIFE, LOAD).loglik


def test_a_distribution_speaks_scipy():
    d, theirs = lc.MODELS["weibull_3p"](shape=2, scale=3, threshold=1), stats.weibull_min(2, 1, 3)
    assert d.support() == theirs.support() and d.interval(0.9) == approx(theirs.interval(0.9))
    assert list(d.rvs(3, random_state=1)) == list(d.rvs(3, rng=1))
    assert d.rvs(3, random_state=np.random.RandomState(1)).shape == (3,)
    with pytest.raises(lc.DataError, match="not both"):
        d.rvs(rng=1, random_state=1)


def test_the_version_is_the_packages():
    assert lc.__version__ == version("hazard-lab")

import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.plots.fit_curves import Bands, group_figures, hazard_figure, survival_figure
from lifetimes_core.plots.fit_overview import overview_figures
from lifetimes_core.plots.fit_parts import TimeAxis, curves_of
from lifetimes_core.plots.likelihood import likelihood_figure, profile_figure
from lifetimes_core.plots.probability import paper_figure, qq_figure
from lifetimes_core.samples.survival import kaplan_meier
from tests.support import hard_case

TRIAL = lc.load_dataset("gehan").sample
TRUTH = lc.MODELS["weibull"](shape=2, scale=10)


def trace(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


def test_a_model_has_one_colour_in_all_four_charts():
    curves = curves_of(lc.compare(TRIAL, ["weibull", "gamma", "lognormal"]).fits.values())
    figures = overview_figures(TRIAL, curves)
    for name in curves:
        drawn = [trace(figure, name) for figure in figures.values()]
        assert len({t.line.color or t.marker.color for t in drawn}) == 1
    steps = trace(figures["cdf"], "Data (Kaplan-Meier)")
    assert steps.y[-1] == pytest.approx(kaplan_meier(TRIAL).cdf[-1])


def test_a_chart_that_cannot_be_drawn_is_its_reason():
    figures = overview_figures(lc.Sample.from_intervals([0, 1, 2, 3], [1, 2, 3, np.inf]))
    assert [name for name, figure in figures.items() if isinstance(figure, str)] == ["ttt"]
    assert "within an interval" in figures["ttt"]


def test_with_late_entry_the_true_model_follows_the_data():
    life = TRUTH.rvs(30_000, rng=1)
    sample = lc.Sample(life[life > 8], entry=np.full((life > 8).sum(), 8.0))
    figures = overview_figures(sample, {"True": TRUTH})
    for name, tolerance in (("pdf", 0.012), ("cdf", 0.015)):
        data, model = trace(figures[name], "Data (Kaplan-Meier)"), trace(figures[name], "True")
        assert np.interp(data.x, model.x, model.y) == pytest.approx(data.y, abs=tolerance)
    points = trace(figures["pp"], "True")
    assert points.y == pytest.approx(points.x, abs=0.015)
    quantiles = trace(qq_figure(sample, {"True": TRUTH}), "True")
    assert np.median(quantiles.x / quantiles.y) == pytest.approx(1, abs=0.02)
    assert max(len(t.x) for figure in figures.values() for t in figure.data) <= 1200


@pytest.mark.parametrize("paper", ["weibull", "lognormal"])
def test_a_model_is_straight_on_its_own_paper(paper):
    fit = lc.fit(TRIAL, paper)
    line = trace(paper_figure(fit.uncertainty("wald"), paper), fit.model.label)
    slope = fit.params.get("shape") or 1 / fit.params["sigma"]
    assert np.diff(line.y) / np.diff(np.log(line.x)) == pytest.approx(slope)


def test_bands_enclose_their_curves():
    bands = Bands(lc.fit(TRIAL, "weibull").uncertainty("wald", 0.9))
    d = bands.uncertainty.fit.distribution
    for figure, curve in [
        (survival_figure(TRIAL, bands=bands), d.sf),
        (survival_figure(TRIAL, bands=bands, failed=True), d.cdf),
        (hazard_figure(TRIAL, bands=bands), d.hazard),
    ]:
        one_side, other_side = np.split(trace(figure, "90% band, Weibull").y[:-1], 2)
        assert ((one_side - curve(bands.time)) * (other_side[::-1] - curve(bands.time)) < 0).all()


def test_the_profile_crosses_its_cutoff_at_the_interval():
    uncertainty = lc.fit(TRIAL, "weibull").uncertainty("profile")
    figure = profile_figure(uncertainty, "shape")
    profile, ends = trace(figure, "Profile"), uncertainty.parameters().loc["shape"][1:]
    assert trace(figure, "Cut-off for the 95% interval").y[0] == pytest.approx(-1.9207, abs=1e-4)
    assert np.interp(ends, profile.x, profile.y) == pytest.approx(-1.92, abs=0.05)
    region = trace(likelihood_figure(uncertainty.fit, "shape", "scale"), "95% region")
    assert region.contours.value**2 == pytest.approx(5.991 / 2, abs=1e-3)


def test_only_data_of_a_wide_range_get_a_log_axis_unasked():
    assert not TimeAxis().is_log(TRIAL)
    assert survival_figure(hard_case("wide_range")).layout.xaxis.type == "log"


def test_group_names_and_units_stay_text():
    fits = {"<b>a</b>": lc.fit(TRIAL, "weibull")}
    for figure in group_figures(TRIAL, fits, TimeAxis("<i>h</i>")).values():
        assert not any("<" in t.name for t in figure.data)
        assert "<" not in figure.layout.xaxis.title.text + figure.layout.yaxis.title.text

import io
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from numpy.testing import assert_allclose

import lifetimes_core as lc
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.shapes.atlas import shape_examples
from lifetimes_core.distributions.shapes.regions import shape_map
from lifetimes_core.distributions.sliders import Slider, special_cases
from lifetimes_core.export.snippet import curves_csv, python_snippet, sample_csv
from lifetimes_core.export.view_link import from_query, to_link, to_query
from lifetimes_core.plots.curve_axes import fitted_axes, is_framed
from lifetimes_core.plots.curves import curves_figure, traced
from lifetimes_core.plots.parameter_maps import shape_map_figure, surface_figure
from lifetimes_core.plots.properties import order_statistics_figure
from lifetimes_core.plots.view import View
from tests.support import reference_rows

WEIBULL = lc.MODELS["weibull"]
BUSY = {
    "model": "km(gkm(weibull))",
    "alpha": "0.30000000000000004",
    "shape": "2",
    "scale": "1e20",
    "pins": "lomax~2~3,gkm(gamma)~1~2~3",
    "log": "time",
    "fan": "shape",
    "map": "scale,alpha",
    "quantile": "0.025",
    "time": "30",
    "span": "2.5",
    "projector": "cumhazard",
}


def assert_opens_well(d):
    view, notes = from_query({"model": d.model.name} | {k: str(v) for k, v in d.params.items()})
    assert notes == []
    for name, slider in view.sliders.items():
        stops = slider.stops()
        assert stops[0] <= d.params[name] <= stops[-1]
        assert slider.parameter.domain.contains(stops).all()
        assert len(stops) > 70
    assert is_framed(d, view.axes)
    assert all(2 <= len(axis.ticks()) <= 7 for axis in view.axes)
    return view


@pytest.mark.parametrize("model", lc.MODELS.values(), ids=lambda model: model.name)
def test_every_preset_opens_well_with_its_turns_in_sight(model):
    for example in shape_examples(model).values():
        d = model(**example.params)
        axes, shape = assert_opens_well(d).axes, d.hazard_shape()
        assert (shape.turning_points[shape.within_reach] < axes.time.high).all()
        assert (shape.turning_hazards[shape.within_reach] < axes.hazard.high).all()
    for values in special_cases(model(**model.defaults)).values():
        assert_opens_well(model(**values))


def test_fitted_models_open_well():
    for row in reference_rows("best_fits")[::10]:
        assert_opens_well(lc.MODELS[row.model](**row.params))


def test_a_vast_spread_opens_on_log_axes_unless_the_link_says_otherwise():
    view = assert_opens_well(lc.MODELS["burr_xii"](lam=2e4, beta=1.4e-6))
    assert view.logs == (True, True)
    assert from_query(to_query(view.refitted((False, False))))[0].logs == (False, False)


def test_a_special_case_is_the_simpler_model():
    model = lc.MODELS["egpl"]
    cases = special_cases(model(lam=0.3, beta=2, a=3, b=4))
    assert cases["Power Lindley (a = 1, b = 1)"] == {"lam": 0.3, "beta": 2, "a": 1, "b": 1}


def test_axes_stay_still_until_asked():
    view = View.of(WEIBULL(shape=2, scale=1))
    moved = view.moved({"shape": 2, "scale": 10})
    assert moved.axes == view.axes
    assert moved.kept_in_sight().axes.time.high > 20
    assert view.moved({"shape": 2, "scale": 1.3}).kept_in_sight().axes == view.axes


def test_typed_values_leave_no_named_turn_off_the_chart():
    rng, turns = np.random.default_rng(1), 0
    for name in ("lognormal", "exponentiated_weibull", "grl", "loglogistic"):
        view = from_query({"model": name})[0]
        for _ in range(12):
            values = {name: rng.choice(s.stops()[15:-15]) for name, s in view.sliders.items()}
            view = view.moved(values).kept_in_sight()
            shape = view.d.hazard_shape()
            assert (shape.turning_points[shape.within_reach] <= view.axes.time.high).all()
            assert (shape.turning_hazards[shape.within_reach] <= view.axes.hazard.high).all()
            turns += shape.within_reach.sum()
    assert turns > 20


def test_a_pin_is_never_dropped():
    view = View.of(WEIBULL(shape=2, scale=1))
    for shape in range(1, 9):
        view = view.moved({"shape": shape, "scale": 1}).pinned()
    assert [pin.params["shape"] for pin in from_query(to_query(view))[0].pins] == [*range(1, 9)]
    with pytest.raises(lc.DataError, match="Unpin one"):
        view.moved({"shape": 9, "scale": 1}).pinned()


def test_a_large_fall_near_the_start_is_not_called_slight():
    note = lc.MODELS["grl"](lam=2.05, alpha=0.8).hazard_shape().note
    assert "a fall is all but over when only 1 in 1,000 has failed" in note and "slight" not in note


def test_the_last_failure_is_not_drawn_as_zero():
    d = lc.MODELS["oehle"](delta=0.35, gamma=0.2, theta=1.7)
    figure = order_statistics_figure(d, [1, 2, 5], 5)
    low, high = figure.layout.yaxis.range
    assert figure.layout.yaxis.type == "log"
    assert (np.log10(max(figure.data[-1].y)) - low) / (high - low) > 0.15


def test_axes_are_readable_where_curves_are_infinite_at_zero():
    d = WEIBULL(shape=0.5, scale=1)
    axes = fitted_axes([d])
    assert 0.1 < axes.hazard.share(d.hazard(d.median())) < 0.9


def test_a_narrow_peak_is_traced():
    axes, narrow = fitted_axes([WEIBULL(shape=1, scale=1)]), WEIBULL(shape=10, scale=0.1)
    assert traced(narrow, axes, 100)["pdf"].max() > 0.9 * narrow.pdf(narrow.mode())


def test_a_link_restores_the_view_exactly():
    view, notes = from_query(BUSY)
    assert notes == []
    assert to_query(view) == BUSY
    assert dict(parse_qsl(urlsplit(to_link(view, "http://localhost/explore")).query)) == BUSY


@pytest.mark.parametrize("model", ["weibull", "lognormal", "weibull_3p", "grl"])
def test_a_link_copied_after_any_step_opens_on_the_same_axes_and_sliders(model):
    rng, view = np.random.default_rng(0), from_query({"model": model})[0]
    assert not {"axes", "sliders"} & set(to_query(view))

    def drag(view):
        name = rng.choice(list(view.sliders))
        return view.moved({**view.d.params, name: rng.choice(view.sliders[name].stops())})

    def typed(view):
        name = rng.choice(list(view.sliders))
        return view.moved({**view.d.params, name: 1.5 * view.sliders[name].high})

    steps = [drag, View.pinned, typed, drag, lambda v: v.refitted((True, True)), drag]
    steps += [lambda v: v.closed_up(False), drag, lambda v: v.with_fan(min(v.sliders)), drag]
    for step in steps:
        view = step(view)
        opened, notes = from_query(dict(parse_qsl(urlsplit(to_link(view, "/explore")).query)))
        assert (opened.key, notes) == (view.key, [])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"model": "weibul"}, "Did you mean 'weibull'"),
        ({"shape": "nan"}, "shape must be greater than 0"),
        ({"shape": ""}, "It has its default, 1.5"),
        ({"shape": "1e300"}, "Showing the defaults"),
        ({"scale": "1e-300"}, "Showing the defaults"),
        ({"rate": "2"}, "no parameter 'rate'"),
        ({"pins": "gamma~1"}, "needs shape and scale"),
        ({"log": "yes"}, "usual axes"),
        ({"fan": "mu"}, "No fan"),
        ({"map": "shape,shape"}, "two different"),
        ({"zoom": "far"}, "usual axes"),
        ({"quantile": "1"}, "below 100%"),
        ({"quantile": "nan"}, "below 100%"),
        ({"time": "-1"}, "from 0 up"),
        ({"time": "nan"}, "No time"),
        ({"projector": "wall"}, "All the curves"),
        ({"axes": "time~5~1"}, "a low end and a high end"),
        ({"axes": "time~0~inf"}, "usual axes"),
        ({"axes": "age~0~1"}, "usual axes"),
        ({"axes": "time~0~5", "log": "time"}, "cannot start at 0"),
        ({"sliders": "shape~2~3"}, "cannot run from 2 to 3"),
        ({"sliders": "shape~-1~3"}, "greater than 0"),
    ],
)
def test_a_bad_link_gets_a_note_and_the_defaults(change, words):
    view, [note] = from_query({"model": "weibull"} | change)
    assert words in note
    assert view.d.params == view.d.model.defaults


def test_the_snippet_redraws_the_view(monkeypatch):
    view, shown = from_query(BUSY)[0], []
    monkeypatch.setattr(go.Figure, "show", lambda figure: shown.append(figure))
    exec(python_snippet(view), {})
    assert shown[0].to_json() == curves_figure(view.d, view.compared, view.axes).to_json()
    assert sum(bool(trace.showlegend) for trace in shown[0].data) == 7


def test_downloads():
    view = View.of(WEIBULL(shape=2, scale=3))
    curves = pd.read_csv(io.StringIO(curves_csv(view)))
    assert_allclose(curves["hazard"], 2 * curves["time"] / 9)
    assert_allclose(curves["survival"] + curves["cdf"], 1)
    assert_allclose(curves["cumulative hazard"], (curves["time"] / 3) ** 2)
    sample = pd.read_csv(io.StringIO(sample_csv(view.d, 50, seed=4)))
    assert_allclose(sample["time"], view.d.rvs(50, rng=4))


def test_a_plateau_opens_well_and_its_sample_is_censored():
    for cured in (0, 0.3, 0.95):
        d = lc.compose("cure", "weibull")(cured=cured, shape=2, scale=1)
        axes = assert_opens_well(d).axes
        assert d.sf(axes.time.high) == pytest.approx(cured, abs=0.01)
    sample = lc.read_sample(sample_csv(d, 2000, seed=1).encode())
    assert sample.n_events / sample.n == pytest.approx(0.05, abs=0.015)


def test_a_turn_is_within_reach_by_the_units_that_do_fail():
    shape = lc.compose("cure", "weibull")(cured=0.9999, shape=2, scale=1).hazard_shape()
    assert (shape.visible_pattern, shape.within_reach.tolist()) == ("ID", [True])


def test_a_close_up_travels_in_a_link_and_ends_with_the_next_preset():
    view = View.of(lc.MODELS["grl"](lam=2.6, alpha=0.83)).closed_up(log_time=True)
    assert view.axes.hazard.low > 0 and not view.needs_refit
    assert from_query(to_query(view))[0].key == view.key
    assert view.afresh().key == View.of(view.d).key != view.key


def test_the_maps_labels_avoid_its_marker():
    d = WEIBULL(shape=2, scale=1)
    found = shape_map(d, Slider.around(d, "shape"), Slider.around(d, "scale"))
    row, column, _ = found.heart("I")
    labels = shape_map_figure(WEIBULL(shape=found.x[column], scale=found.y[row])).data[-2]
    assert np.abs(np.log(labels.y[1] / found.y[row])) > 0.5


def test_the_map_has_the_exponentiated_weibulls_four_regions():
    d = lc.MODELS["exponentiated_weibull"](alpha=2, shape=2, scale=5)
    found = shape_map(d, Slider.around(d, "alpha"), Slider.around(d, "shape"))
    assert found.patterns.shape == (60, 60)
    for pattern, sides in {"I": (1, 1), "D": (-1, -1), "DI": (1, -1), "ID": (-1, 1)}.items():
        row, column, _ = found.heart(pattern)
        assert tuple(np.sign([found.y[row] - 1, found.y[row] * found.x[column] - 1])) == sides
    assert sum(trace.type == "heatmap" for trace in shape_map_figure(d).data) == 5


def test_a_surface_has_a_gap_where_the_measure_does_not_exist():
    d = lc.MODELS["lomax"](shape=3, scale=1)
    surface = surface_figure(d, Distribution.skewness, "Skewness").data[0]
    assert (np.isnan(surface.z) == (surface.x <= 3)).all()

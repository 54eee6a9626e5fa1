import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.distributions.shapes.atlas import shape_examples
from lifetimes_core.plots.curve_axes import fitted_axes
from lifetimes_core.plots.presets import shape_presets, shows_plainly
from lifetimes_core.plots.view import View

MODELS = [*lc.MODELS.values(), lc.compose("cure", "weibull")]
WEIBULL = lc.MODELS["weibull"]
ALONG = np.linspace(0.04, 1, 97)


def heights(view, curve="hazard"):
    # From just after the start, where a curve may be infinite.
    time = view.axes.time._replace(low=view.d.ppf(0)).at(ALONG)
    lines = [getattr(d, curve)(time) for d in (view.d, *view.fanned)]
    return getattr(view.axes, curve).share(np.array(lines))


def closest_pair(lines):
    gaps = np.abs(lines[:, None] - lines).max(axis=-1)
    return gaps[np.triu_indices(len(lines), 1)].min()


def test_the_weibulls_fan_is_the_textbooks():
    view = View.of(WEIBULL(shape=2, scale=1)).with_fan("shape")
    assert [d.params["shape"] for d in view.fanned] == [0.5, 1, 1.5, 3]


@pytest.mark.parametrize("shape", [0.1, 0.3, 0.7, 1, 1.5, 4, 10])
def test_a_fan_passes_through_one_from_anywhere_on_the_slider(shape):
    view = View.of(WEIBULL(shape=shape, scale=50)).with_fan("shape")
    shapes = sorted(d.params["shape"] for d in (view.d, *view.fanned))
    assert len(set(shapes)) == 5 and shapes[0] < 1 < shapes[-1] and 1 in shapes
    assert heights(view).max() <= 1
    assert closest_pair(heights(view)) > 0.05


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_fan_has_five_whole_curves_that_differ(model):
    for name in model.parameter_names:
        view = View.of(model(**model.defaults)).with_fan(name)
        assert len({d.params[name] for d in (view.d, *view.fanned)}) == 5
        for curve in ("hazard", "pdf", "cumhazard"):
            assert heights(view, curve).max() <= 1, (name, curve)
        assert closest_pair(heights(view)) > 0.03, name


def test_a_fans_axes_follow_the_other_sliders():
    view = View.of(WEIBULL(shape=2, scale=1)).with_fan("shape").moved({"shape": 2, "scale": 0.2})
    assert 0.5 < heights(view).max() <= 1


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_each_preset_draws_its_shape_with_every_leg_in_plain_sight(model):
    presets = shape_presets(model)
    for preset in presets:
        view = View.of(model(**preset.params))
        view = view.closed_up(preset.log_time) if preset.close_up else view
        start = 0 if preset.log_time else view.axes.time.share(view.d.ppf(0))
        time = view.axes.time.at(np.linspace(start + 0.005, 1, 400))
        line = np.clip(view.axes.hazard.share(view.d.hazard(time)), 0, 1)
        signs = np.sign(np.diff(line).round(12))
        line, signs = line[np.append(True, signs != 0)], signs[signs != 0]
        corners = np.flatnonzero(np.diff(signs, prepend=0, append=0))
        legs = np.diff(line[corners])
        assert ("".join("I" if leg > 0 else "D" for leg in legs) or "C") == preset.pattern
        assert (np.abs(legs) > 0.14).all(), preset.label
    classic = {pattern for pattern in shape_examples(model) if len(pattern) < 3}
    assert classic <= {preset.pattern for preset in presets}


@pytest.mark.parametrize("name", ["weibull", "exponentiated_weibull", "grl", "egpl"])
def test_j_presets_sag_like_the_letter(name):
    model = lc.MODELS[name]
    views = {p.label.split(" ", 1)[1]: View.of(model(**p.params)) for p in shape_presets(model)}
    [rising], [falling] = heights(views["J-shaped"]), heights(views["Reversed J"])
    assert rising[35] < 0.1 and rising[-1] > 0.7 and (np.diff(rising, 2) > 0).all()
    assert falling[0] > 0.5 and falling[50] < 0.2


def test_a_slight_turn_is_not_plain_on_the_usual_axes():
    d = lc.MODELS["grl"](lam=2.6, alpha=0.83)
    assert d.hazard_shape().visible_pattern == "DID"
    assert not shows_plainly(d, fitted_axes([d]))


def test_every_model_and_generator_says_where_it_comes_from():
    origins = {each.origin for each in (*lc.MODELS.values(), *lc.GENERATORS.values())}
    assert len(origins - {""}) == len(lc.MODELS) + len(lc.GENERATORS)
    assert [m.name for m in lc.MODELS.values() if "The baseline:" in m.origin] == []
    both = lc.compose("cure", "weibull").origin
    assert both.startswith("Boag") and both.endswith(WEIBULL.origin)

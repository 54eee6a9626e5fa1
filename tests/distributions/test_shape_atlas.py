import json

import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.distributions.shapes import atlas as shape_atlas
from lifetimes_core.distributions.shapes.atlas import models_by_shape, search_shapes, shape_examples
from lifetimes_core.plots.shape_style import shape_style


def test_the_stored_atlas_covers_the_catalogue():
    assert list(json.loads(shape_atlas.ATLAS_FILE.read_text())) == list(lc.MODELS)


@pytest.mark.parametrize("model", lc.MODELS.values(), ids=lambda model: model.name)
def test_the_atlas_agrees_with_the_classifier(model):
    examples = shape_examples(model)
    for pattern, example in examples.items():
        shape = model(**example.params).hazard_shape()
        assert shape.pattern == pattern
        assert example.visible == (shape.visible_pattern == pattern)

    rng, spacing = np.random.default_rng(5), {True: np.geomspace, False: np.linspace}
    fresh = {
        p.name: rng.permutation(spacing[p.log_slider](*p.slider, 200)) for p in model.parameters
    }
    shape = model(**fresh).hazard_shape()
    # A turn beyond the classifier's range leaves only a part of the pattern.
    missing = [p for p in set(shape.pattern) if not any(p in known for known in examples)]
    assert missing == []


@pytest.mark.parametrize(
    ("name", "patterns"),
    [
        ("weibull", ["C", "I", "D"]),
        ("lognormal", ["ID"]),
        ("inverse_gaussian", ["ID"]),
        ("birnbaum_saunders", ["ID"]),
        ("chen", ["I", "DI"]),
        ("exponentiated_weibull", ["C", "I", "D", "DI", "ID"]),
        ("power_lindley", ["I", "D", "DID"]),
    ],
)
def test_shapes_known_from_theory(name, patterns):
    assert list(shape_examples(name)) == patterns
    assert list(search_shapes(lc.MODELS[name], tries=2000)) == patterns


def test_a_composed_model_is_searched_on_request():
    assert list(shape_examples("exponentiated(weibull)")) == ["C", "I", "D", "DI", "ID"]


def test_the_common_shapes_differ_in_colour_and_in_more_than_colour():
    styles = [shape_style(pattern) for pattern in models_by_shape() if len(pattern) <= 3]
    assert len(styles) == 7
    for cue in ("colour", "symbol", "label"):
        assert len({getattr(style, cue) for style in styles}) == 7

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import lifetimes_core as lc
from lifetimes_core.plots.drawing.closest import closest_models
from lifetimes_core.plots.drawing.recovery import censored_sample, judged, recovery
from lifetimes_core.plots.drawing.sketch import (
    AGES,
    HIGHEST,
    LOWEST,
    POINTS,
    STARTS,
    Sketch,
    shape_names,
)
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import kaplan_meier

SKETCHES = st.tuples(*[st.integers(LOWEST, HIGHEST)] * POINTS).map(Sketch)


@pytest.mark.parametrize("pattern", STARTS)
def test_a_named_shape_is_that_shape_even_from_a_shaky_hand(pattern):
    sketch = STARTS[pattern]
    assert sketch.pattern == sketch.distribution.hazard_shape().pattern == pattern
    shake = np.random.default_rng(0).integers(-12, 13, POINTS)
    assert Sketch(tuple(sketch.levels + shake)).pattern == pattern


@given(SKETCHES)
def test_any_sketch_survives_its_link_and_has_the_classifiers_turns(sketch):
    assert Sketch.from_text(sketch.text) == sketch
    strict = "".join(letter for letter, _ in sketch.legs(1)) or "C"
    assert strict == sketch.distribution.hazard_shape().pattern
    assert sketch.pattern in shape_names()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "must be numbers"),
        ("0.1,0.2", "must be numbers"),
        ("0.3", "from 2 to 21 heights, not 1"),
        ("_".join(["0.1"] * 22), "not 22"),
        ("0.1_3", "and 3 does not"),
        ("0.1_nan", "and nan does not"),
    ],
)
def test_a_bad_link_is_refused_with_its_cause(text, cause):
    with pytest.raises(lc.DataError, match=cause):
        Sketch.from_text(text)


def test_a_traced_model_is_found_again():
    truth = lc.MODELS["gompertz"](a=0.05, b=0.25)
    sketch = Sketch.through(truth.hazard(AGES))
    first, *others = closest_models(sketch)
    assert first.distribution.model is truth.model and len(others) == 2
    assert_allclose(list(first.distribution.params.values()), [0.05, 0.25], rtol=0.01)
    assert first.gap < 1e-3 and "**0.1** percentage" in first.frame(sketch).sentences[0]


@pytest.mark.parametrize("share", [0, 0.3, 0.8])
def test_censoring_is_as_asked_and_does_not_bias_survival(share):
    life = STARTS["DI"].distribution
    sample = censored_sample(life, 20_000, share, 1)
    assert sample.is_right_censored.sum() == round(20_000 * share)
    stopped = censored_sample(life, 20_000, share, 1, oldest=1)
    assert stopped.time.max() == 1 and stopped.n_events == (sample.time[sample.is_exact] <= 1).sum()
    curve = kaplan_meier(sample)
    early = curve.time < np.quantile(sample.time, 0.8)
    assert_allclose(curve.survival[early], life.sf(curve.time[early]), atol=0.012)


@pytest.mark.parametrize(
    ("pattern", "told", "possible", "outcome", "words"),
    [
        ("DI", "DI", ["bathtub", "several turns"], "recovered", "you drew: bathtub"),
        ("IDI", "IDI", ["several turns", "bathtub"], "recovered", "you drew: several turns"),
        ("DI", "D", ["decreasing", "bathtub"], "unclear", "Partly"),
        ("DI", "D", ["decreasing"], "mistaken", "points elsewhere"),
        ("DI", "", ["increasing", "constant"], "mistaken", "points elsewhere"),
        ("C", "I", ["increasing", "constant"], "mistaken", "points elsewhere"),
        ("C", "", ["constant", "increasing"], "unclear", "Likeliest"),
        ("I", "", ["constant", "increasing"], "unclear", "cannot tell"),
    ],
)
def test_the_verdict_follows_the_average(pattern, told, possible, outcome, words):
    found, text = judged(pattern, told, possible)
    assert found == outcome and words in text


@pytest.mark.parametrize("failures", [0, 1, 2])
def test_a_sample_with_hardly_a_failure_cannot_tell(failures):
    time = np.array([3.0, 7.0][:failures] + [10.0] * (20 - failures))
    found = recovery(Sketch.through([0.002, 0.002]), Sample(time, time < 10))
    assert found.outcome == "unclear" and "larger sample" in found.text


def test_a_study_that_ends_before_the_turn_says_so():
    sketch = STARTS["DI"]
    found = recovery(sketch, censored_sample(sketch.distribution, 200, 0.8, 1))
    assert found.outcome != "recovered" and "no failures after age 3.5" in found.text
    rising = STARTS["I"]
    assert recovery(rising, censored_sample(rising.distribution, 200, 0, 1)).outcome == "recovered"

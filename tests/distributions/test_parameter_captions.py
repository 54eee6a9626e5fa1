"""Each parameter's caption, against the numbers over the whole range of every slider."""

from dataclasses import dataclass

import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.sliders import Slider

INHERITED = "In the baseline model: "
SETTINGS, STOPS = 24, 15


@dataclass
class Sweep:
    """One slider's stops down the rows, at settings of the other sliders across the columns."""

    model: Model
    name: str

    @cached_property
    def params(self):
        rng, params = np.random.default_rng(1), {}
        for p in self.model.parameters:
            slider = Slider(p, *p.slider)
            params[p.name] = np.append(p.default, rng.permutation(slider.stops(SETTINGS - 1)))
            params[p.name] = np.resize(params[p.name], SETTINGS)
            if p.name == self.name:
                params[p.name] = slider.stops(STOPS)[:, None]
        return params

    @property
    def value(self):
        return self.params[self.name]

    @cached_property
    def d(self):
        return self.model(**self.params)

    def at(self, value):
        return self.model(**self.params | {self.name: value})

    def life(self, share, d=None):
        return (d or self.d).failure_ppf(share)

    @cached_property
    def ages(self):
        """Three for each setting, the same at every stop."""
        middle = self.at(self.value[len(self.value) // 2])
        return self.life(np.array([0.1, 0.5, 0.9])[:, None, None], middle)

    @cached_property
    def pattern(self):
        return self.d.hazard_shape().pattern

    def shapes(self, where):
        return set(self.pattern[np.broadcast_to(where, self.pattern.shape)].tolist())

    def starts(self, where):
        return {pattern[0] for pattern in self.shapes(where)}


def rises(values):
    """Down the rows: never the other way, and somewhere plainly."""
    with np.errstate(invalid="ignore"):
        steps = np.diff(values, axis=-2)
    known = ~np.isnan(steps)
    return known.mean() > 0.9 and (steps[known] > -1e-9).all() and (steps[known] > 1e-3).any()


def falls(values):
    return rises(-values)


def same(one, other):
    return np.allclose(one, other, rtol=1e-6, atol=1e-9)


def stretches(s, value, factor):
    shares = np.array([0.1, 0.5, 0.9])[:, None, None]
    return same(s.life(shares, s.at(value)), factor * s.life(shares))


def doubles(s):
    return stretches(s, 2 * s.value, 2)


def halves(s):
    return stretches(s, 2 * s.value, 0.5)


def multiplies_the_hazard(s):
    return same(s.at(2 * s.value).loghazard(s.ages), s.d.loghazard(s.ages) + np.log(2))


def ageing(s):
    return [s.shapes(w) for w in (s.value < 1, s.value == 1, s.value > 1)] == [{"D"}, {"C"}, {"I"}]


def falls_or_peaks(s):
    # A peak far enough out is beyond the classifier's range, but the hazard still ends at 0.
    peaks = s.starts(s.value > 1) == {"I"} and (s.d.hazard(np.inf) == 0).all()
    return s.shapes(s.value <= 1) == {"D"} and peaks and s.shapes(s.value > 1) <= {"ID", "I"}


def limits(s, age, where):
    hazard = s.d.hazard(age)
    return set(hazard[np.broadcast_to(where, hazard.shape)].tolist())


def is_a_bathtub(s, where):
    # As with a peak, the limits tell of a trough beyond the classifier's range.
    infinite = limits(s, 0, where) == limits(s, np.inf, where) == {np.inf}
    return infinite and s.shapes(where) <= {"DI", "D"}


def lengthens(s, share=0.5):
    return rises(np.log(s.life(share)))


def shortens(s, share=0.5):
    return falls(np.log(s.life(share)))


def spread(s):
    return np.log(s.life(0.9) / s.life(0.1))


def early_hazard(s):
    return s.d.loghazard(s.life(1e-3).min(axis=0))


def heavier_tail_when_smaller(s):
    return rises(s.d.tail_index() + 0 * s.life(0.5))


def start_of_hazard(s, below, above):
    return (limits(s, 0, s.value < 1), limits(s, 0, s.value > 1)) == ({below}, {above})


def part(s, index):
    shape, scale = (s.params[f"{name}{index}"] for name in ("shape", "scale"))
    return lc.MODELS["weibull"](shape=shape, scale=scale)


def is_its_weibull_parts(s):
    first, second = part(s, 1).sf(s.ages), part(s, 2).sf(s.ages)
    weight = s.params.get("weight")
    both = first * second if weight is None else weight * first + (1 - weight) * second
    return same(s.d.sf(s.ages), both)


def is_lognormal_weibull_or_heavy(s):
    mu, sigma = s.params["mu"], s.params["sigma"]
    lognormal = lc.MODELS["lognormal"](mu=mu, sigma=sigma)
    weibull = lc.MODELS["weibull"](shape=1 / sigma, scale=np.exp(mu))
    return (
        same(s.at(0).sf(s.ages), lognormal.sf(s.ages))
        and same(s.at(1).sf(s.ages), weibull.sf(s.ages))
        and (np.isfinite(s.d.tail_index()) == (s.value < 0)).all()
    )


def is_the_longer_or_shorter_of_two(s):
    failed = s.at(0).cdf(s.ages)
    return same(s.at(-1).cdf(s.ages), failed**2) and same(s.at(1).sf(s.ages), (1 - failed) ** 2)


def nears_a_weibull(s):
    power = s.params.get("alpha", 1)
    weibull = lc.MODELS["weibull"](shape=power, scale=s.value ** (1 / power))
    return falls(np.abs(weibull.cdf(s.life(0.5)) - 0.5))


def grows_by(s, sign):
    return same(s.d.hazard(s.ages + np.log(2) / s.value), 2.0**sign * s.d.hazard(s.ages))


def levels_off_sooner(s):
    return falls(np.abs(s.d.loghazard(s.ages) - s.d.loghazard(np.inf)))


def doubles_past_the_threshold(s):
    start = s.params["threshold"]
    return same(s.life(0.5, s.at(2 * s.value)) - start, 2 * (s.life(0.5) - start))


AGEING = "Below 1 the hazard falls with age, at 1 it is constant, and above 1 it rises."
OWN_AGEING = "whose own hazard falls if it is below 1, and rises if above."
CHECKS = {
    AGEING: ageing,
    "Rate: doubling it halves every lifetime and leaves the shape alone.": halves,
    "Scale: doubling it doubles every lifetime and leaves the shape alone.": doubles,
    "Scale: doubling it doubles every lifetime.": doubles,
    "Location of log time: adding 0.69 doubles every lifetime.": (
        lambda s: stretches(s, s.value + np.log(2), 2)
    ),
    "Spread of log time: larger means a longer tail.": lambda s: rises(spread(s)),
    "Up to 1 the hazard falls; above 1 it rises to a peak and then falls.": falls_or_peaks,
    "Up to 1 the hazard falls; above 1 it rises and then falls.": falls_or_peaks,
    "The mean lifetime.": lambda s: same(s.d.mean(), s.value),
    "Larger values bunch lifetimes round the mean.": lambda s: falls(spread(s)),
    "The hazard at age zero.": lambda s: same(s.d.hazard(0), s.value),
    "How fast the hazard grows: it doubles every 0.69/b.": lambda s: grows_by(s, 1),
    "Smaller values give a heavier tail of long lives.": heavier_tail_when_smaller,
    "Larger values spread lifetimes round the median.": lambda s: rises(spread(s)),
    "Multiplies the hazard at every age.": multiplies_the_hazard,
    "Multiplies the hazard: smaller gives a heavier tail.": (
        lambda s: multiplies_the_hazard(s) and heavier_tail_when_smaller(s)
    ),
    "Below 1 the hazard is a bathtub; from 1 up it rises.": (
        lambda s: is_a_bathtub(s, s.value < 1) and s.shapes(s.value >= 1) == {"I"}
    ),
    "Early life: below 1 it adds early failures; above 1 it delays the first failures.": (
        lambda s: lengthens(s, 0.05)
    ),
    "Below 1 it adds early failures; above 1 it delays the first ones.": (
        lambda s: lengthens(s, 0.05)
    ),
    "Larger values delay the first failures.": lambda s: lengthens(s, 0.05),
    "Larger values add early failures.": lambda s: shortens(s, 0.05),
    "Late life: larger values thin out the long lifetimes.": lambda s: shortens(s, 0.95),
    "Larger values thin out the long lifetimes.": lambda s: shortens(s, 0.95),
    "Tilt: above 1 it lowers the early hazard; below 1 it raises it.": (
        lambda s: falls(early_hazard(s))
    ),
    "Tilt: larger values lower the early hazard.": lambda s: falls(early_hazard(s)),
    "Larger values, relative to α, lower the early hazard.": lambda s: falls(early_hazard(s)),
    "Larger values, relative to a, lower the early hazard.": lambda s: falls(early_hazard(s)),
    "Multiplies the baseline's odds: larger means earlier failure.": shortens,
    "Rate: larger values shorten life.": shortens,
    "Power of the baseline's odds: larger bunches the failures.": lambda s: falls(spread(s)),
    "From the longer of two baseline lives (−1) to the shorter of two (1).": (
        is_the_longer_or_shorter_of_two
    ),
    "Larger values make the hazard reach its final level sooner.": levels_off_sooner,
    "Below 1 the hazard starts at infinity; above 1 it starts at zero.": (
        lambda s: start_of_hazard(s, np.inf, 0)
    ),
    "Larger values shorten life.": shortens,
    "Scale: doubling it doubles life past the threshold.": doubles_past_the_threshold,
    "How fast the hazard fades: it halves every 0.69/b.": lambda s: grows_by(s, -1),
    "The share that never fails: survival levels off at this height.": (
        lambda s: same(s.d.sf(1e30), s.value)
    ),
    "Power of time: from 1 up the hazard rises; below 1 it falls in the end.": (
        lambda s: s.shapes(s.value >= 1) == {"I"} and limits(s, np.inf, s.value < 1) == {0}
    ),
    "Larger values lengthen the longest lives and bring it closer to a Weibull.": (
        lambda s: lengthens(s, 0.95) and nears_a_weibull(s)
    ),
    "A failure-free period: nothing fails before it.": lambda s: same(s.d.ppf(0), s.value),
    "At 0 a lognormal, at 1 a Weibull; below 0 a heavy tail.": is_lognormal_weibull_or_heavy,
    "The share of units in the first group.": is_its_weibull_parts,
}
for which in ("first", "second"):
    for kind in ("cause", "group"):
        CHECKS[f"Weibull scale of the {which} {kind}."] = is_its_weibull_parts
        CHECKS[f"Weibull shape of the {which} {kind}, {OWN_AGEING}"] = is_its_weibull_parts

MODELS = [*lc.MODELS.values(), *(lc.compose(name, "weibull") for name in lc.GENERATORS)]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_caption_holds_over_its_slider(model):
    untrue = [
        f"{p.name}: {p.meaning}"
        for p in model.parameters
        # An inherited caption speaks of the baseline, on which it is tested.
        if p.meaning.removeprefix(INHERITED) not in CHECKS
        or not (p.meaning.startswith(INHERITED) or CHECKS[p.meaning](Sweep(model, p.name)))
    ]
    assert untrue == []


def test_the_checks_refuse_an_untrue_caption():
    assert not ageing(Sweep(lc.MODELS["exponentiated_weibull"], "shape"))
    assert not doubles(Sweep(lc.MODELS["inverse_gaussian"], "mean"))
    assert not lengthens(Sweep(lc.MODELS["grl"], "lam"))

"""The hazard's course and shape in a sentence, saying no more than the data can tell."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.explain.finding import Finding
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.fitting.averaging.hazard_course import VERBS
from lifetimes_core.fitting.averaging.shape_support import MANY_TURNS, ages_observed
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import format_time, listed
from lifetimes_core.terms import ENGINEERING, Terms

# A turn with fewer failures than this on one side is the model's doing, not the data's.
_FEWEST_PAST_A_TURN = 3
_PATTERNS = {shape_name(pattern): pattern for pattern in ("C", "I", "D", "DI", "ID")}


def averaged_hazard(
    average: Average, unit: str | None = None, terms: Terms = ENGINEERING
) -> tuple[str, Finding]:
    """The pattern that is established, such as "DI", or "" if none is; and the words."""
    course, shape = average.hazard_course, average.shape
    if len(course.ages) < 2:
        return "", _one_age(terms)
    sizes = course.sizes(unit)
    sizes = sizes and f"A{sizes[1:]}."
    if shape is None and not course.changes:
        return "", Finding("The hazard shows no clear change", course.room(unit))
    if shape is None:
        # A plateau is a fall, and has its own sentence.
        untold = course.untold(unit) * (average.plateau.verdict != "shown")
        return course.pattern, Finding(f"The hazard {course.verbs}", f"{sizes} {untold}".strip())
    pattern = _PATTERNS[shape]
    if course.pattern == pattern:
        detail = f"It {course.verbs}: {course.sizes(unit)}."
    else:
        trend = _course(pattern, _turn(average, pattern), unit, terms)
        detail = f"The {trend}. {course.room(unit) if pattern == 'C' else sizes}"
    return pattern, Finding(f"Hazard: {shape}", detail.strip())


def shape_bars(average: Average) -> tuple[str, dict[str, float]] | None:
    """A title that names the likeliest shape, and each shape's support. None if there is none."""
    if len(average.hazard_course.ages) < 2:
        return None
    shares = {name: s for name, s in average.shapes.items() if name != MANY_TURNS or s >= 0.03}
    kind = "Clear" if average.shape else "Likeliest"
    return f"{kind} shape: {next(iter(average.shapes))}", shares


def _turn(average: Average, pattern: str) -> Array:
    if len(pattern) < 2:
        return np.empty(0)
    span = ages_observed(average.sample)[0]
    ages = np.geomspace(span[0], span[-1], 60)
    hazard = np.asarray(average.hazard(ages).estimate)
    turn = hazard.argmin() if pattern == "DI" else hazard.argmax()
    return ages[[turn] if 0 < turn < len(ages) - 1 else []]


def modelled_hazard(
    fit: Fit, unit: str | None = None, average: Average | None = None, terms: Terms = ENGINEERING
) -> tuple[str, Finding]:
    """The same by one model. An `average` says whether the data bear it out."""
    if not ages_observed(fit.sample):
        return "", _one_age(terms)
    pattern, turns, unseen = turns_in_data(fit)
    if not pattern:
        return "", Finding("Hazard: unknown", "Its shape cannot be computed at these estimates.")
    name = shape_name(pattern) if len(pattern) < 3 else ", ".join(map(VERBS.__getitem__, pattern))
    detail = f"By this model, the {_course(pattern, turns, unit, terms)}."
    if len(unseen):
        ages = listed(format_time(turn, unit, 2) for turn in unseen)
        detail += f" It also turns at {ages}, where the data are too thin to tell."
    if average is None or average.shape == name:
        return pattern, Finding(f"Hazard: {name}", detail)
    course = average.hazard_course
    told = f"{'is' if average.shape else 'could be'} {_possible(average)}"
    if course.changes and not average.shape:
        told = f"{course.verbs}: {course.sizes(unit)}"
    detail += f" Among all plausible models, it {told}."
    return pattern, Finding(f"Hazard: {name}, if the model is right", detail)


def described(shape: str) -> str:
    """A shape's name, to follow "it is"."""
    if shape.endswith("bathtub"):
        return f"{'an' if shape.startswith('u') else 'a'} {shape}"
    return f"one with {shape}" if shape.endswith("turns") else shape


def _possible(average: Average) -> str:
    *others, last = map(described, average.possible_shapes)
    return f"{', '.join(others)} or {last}" if others else last


def _one_age(t: Terms) -> Finding:
    return Finding("Hazard: unknown", f"The data are too thin to compare it at two {t.age}s.")


def _course(pattern: str, turns: Array, unit: str | None, t: Terms) -> str:
    trends = {
        "C": t.either("is the same at every age", "is the same at all times"),
        "I": t.either("rises with age, as with wear", "rises with time"),
        "D": f"falls with {t.age}: survivors are the safer ones",
    }
    ends = [f" until about {format_time(turn, unit, 2)}" for turn in turns]
    ends += [""] * (len(pattern) - len(ends))
    legs = (VERBS[letter] + end for letter, end in zip(pattern, ends, strict=True))
    return f"risk of {t.failing} {trends.get(pattern) or ', then '.join(legs)}"


def turns_in_data(fit: Fit) -> tuple[str, Array, Array]:
    """The hazard's pattern where there are failures, its turns there, and its visible others."""
    shape, sample = fit.distribution.hazard_shape(), fit.sample
    turns, failed = shape.turning_points, ~sample.is_right_censored
    least = min(_FEWEST_PAST_A_TURN, max(sample.n_events // 3, 1))
    before = np.array([sample.count[failed & (sample.lower <= t)].sum() for t in turns])
    after = np.array([sample.count[failed & (sample.upper >= t)].sum() for t in turns])
    early = (before < least) | (~shape.within_reach & (shape.shares_failed < 0.5))
    inside = ~early & (after >= least) & shape.within_reach
    pattern = shape.pattern[early.sum() :][: inside.sum() + 1]
    if shape.visible_pattern == "C" or len(shape.visible_pattern) < len(pattern):
        return shape.visible_pattern, turns[:0], turns[:0]
    return pattern, turns[inside], turns[~inside & shape.within_reach]

"""A numeric exercise for each lesson, with its usual mistakes and its working."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations
from random import Random
from typing import Any

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.fitting.averaging.panel import akaike_weights
from lifetimes_core.fitting.fit import fit
from lifetimes_core.formatting import format_number as number
from lifetimes_core.formatting import listed
from lifetimes_core.inference.steps import kaplan_meier
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.ttt import scaled_ttt

# Relative. It allows for working that is rounded to three digits at each step.
TOLERANCE = 0.015
_BANK_SIZE = 100


@dataclass(frozen=True)
class Exercise:
    question: str
    answer: float
    unit: str
    # The figure that each mistake gives, under what to tell whoever made it.
    mistakes: Mapping[str, float]
    working: tuple[str, ...]

    @property
    def can_be_marked(self) -> bool:
        """No two of its figures may pass for each other, and a chance must not be extreme."""
        pairs = combinations([self.answer, *self.mistakes.values()], 2)
        alike = any(math.isclose(*pair, rel_tol=4 * TOLERANCE) for pair in pairs)
        return not alike and (self.unit != "%" or 2 < self.answer < 92)


class Draws:
    """Only `Random.random` keeps its sequence in every version of Python, so all come from it."""

    def __init__(self, *seed: object) -> None:
        self.uniform = Random(repr(seed)).random

    def whole(self, low: int, high: int) -> int:
        return low + int(self.uniform() * (high - low + 1))

    def distinct(self, count: int, low: int, high: int) -> list[int]:
        return sorted(sorted(range(low, high + 1), key=lambda _: self.uniform())[:count])

    def censored(self, count: int, running: int) -> tuple[list[int], list[bool], str]:
        """Times, whether each is a failure, and both as a textbook lists them."""
        times, places = self.distinct(count, 2, 60), self.distinct(running, 0, count - 1)
        failed = [place not in places for place in range(count)]
        text = listed(f"{time}{'' if f else '+'}" for time, f in zip(times, failed, strict=True))
        return times, failed, f"{text} weeks, where + marks a unit that was still running"


def _hazard(draw: Draws) -> Exercise:
    start, month = 100 * draw.whole(5, 20), draw.whole(12, 48)
    gone, more = draw.whole(start // 4, start * 2 // 3), draw.whole(12, 60)
    left = start - gone
    sample = Sample([month, month + 1, month + 1], [1, 1, 0], [gone, more, left - more])
    return Exercise(
        f"Of {start} new pumps, {gone} have failed by the end of month {month}, and "
        f"{more} more fail in the next month. What is the hazard in that month, in percent?",
        100 * (1 - kaplan_meier(sample).survival(1, age=month).estimate),
        "%",
        {
            "That is the density: it divides by all that started.": 100 * more / start,
            "That is the share failed so far.": 100 * (gone + more) / start,
            "That divides by those that had failed, not by those left.": 100 * more / gone,
        },
        (f"At risk: {start} − {gone} = {left}.", f"Hazard = failures / at risk = {more} / {left}."),
    )


def _memory(draw: Draws) -> Exercise:
    mean, age, span = draw.whole(6, 40), draw.whole(2, 30), draw.whole(2, 20)
    life = MODELS["exponential"](lam=1 / mean)
    return Exercise(
        f"A fuse has a constant hazard and a mean life of {mean} years. Yours has worked for {age} "
        f"years. What is the chance that it lasts a further {span} years?",
        100 * life.sf(age + span) / life.sf(age),
        "%",
        {
            "That is a new fuse's chance of reaching that age.": 100 * life.sf(age + span),
            "That is the chance that it fails.": 100 * life.cdf(span),
            "Hazard × time is a chance only over a short time.": 100 * (1 - span / mean),
        },
        ("With a constant hazard, age does not matter.", f"Chance = exp(−{span} / {mean})."),
    )


def _lookalikes(draw: Draws) -> Exercise:
    life = MODELS["gamma"](shape=draw.whole(15, 60) / 10, scale=draw.whole(20, 60) / 10)
    age = round(float(life.ppf(draw.whole(55, 90) / 100)))
    density, failed = float(life.pdf(age)), float(life.cdf(age))
    return Exercise(
        f"At age {age} years, a model's density is {density:.4g} a year, and a share of "
        f"{failed:.4f} has failed. What is the hazard there?",
        life.hazard(age),
        "a year",
        {
            "That is the density itself.": density,
            "That divides by the share failed, not by the share left.": density / failed,
            "That multiplies by survival. Divide by it.": density * (1 - failed),
        },
        (
            f"Survival = 1 − {failed:.4f} = {1 - failed:.4f}.",
            f"Hazard = density / survival = {density:.4g} / {1 - failed:.4f}.",
        ),
    )


def _bathtub(draw: Draws) -> Exercise:
    rate, shape = draw.whole(2, 9) / 100, draw.whole(20, 45) / 10
    scale, age = draw.whole(8, 20), draw.whole(4, 15)
    life = MODELS["additive_weibull"](shape1=1, scale1=1 / rate, shape2=shape, scale2=scale)
    chance, wear = rate * age, (age / scale) ** shape
    return Exercise(
        f"Accidents end a machine's life at a constant hazard of {rate} a year. Apart from them it "
        f"wears out, by a Weibull with shape {shape} and scale {scale} years. What is the chance "
        f"that it reaches age {age}?",
        100 * life.sf(age),
        "%",
        {
            "That allows for wear alone.": 100 * math.exp(-wear),
            "Hazards add, but chances do not.": 100 * (math.exp(-wear) + math.expm1(-chance)),
            "That is the chance that it fails.": 100 * life.cdf(age),
        },
        (
            f"Cumulative hazard of accidents: {rate} × {age} = {number(chance)}.",
            f"Of wear: ({age} / {scale})^{shape} = {number(wear)}.",
            f"Hazards add, so the chance is exp(−{number(chance + wear)}).",
        ),
    )


def _mixture(draw: Draws) -> Exercise:
    percent, weak = draw.whole(15, 70), draw.whole(2, 5)
    strong, age, share = draw.whole(15, 50), draw.whole(2, 8), percent / 100
    life = MODELS["weibull_mixture"](weight=share, shape1=1, scale1=weak, shape2=1, scale2=strong)
    left = share * math.exp(-age / weak), (1 - share) * math.exp(-age / strong)
    w, at_first = left[0] / sum(left), share / weak + (1 - share) / strong
    return Exercise(
        f"In a batch of chips, {percent}% have a mean life of {weak} years and the rest of "
        f"{strong}. Each kind has a constant hazard. What is the batch's hazard at age {age}?",
        life.hazard(age),
        "a year",
        {
            "That is the hazard when new. The weak have since become rarer.": at_first,
            "That is the density. Divide by the share still working.": life.pdf(age),
        },
        (
            f"Weak and working: {share} × exp(−{age} / {weak}) = {number(left[0])}.",
            f"Strong and working: {number(1 - share)} × exp(−{age} / {strong}) = "
            f"{number(left[1])}.",
            f"So a share of {number(w)} of the survivors is weak.",
            f"Hazard = {number(w)} / {weak} + {number(1 - w)} / {strong}.",
        ),
    )


def _ttt(draw: Draws) -> Exercise:
    times, rank = draw.distinct(5, 2, 60), draw.whole(2, 3)
    time, lived, total = times[rank - 1], sum(times[:rank]), sum(times)
    curve = scaled_ttt(Sample(times))
    return Exercise(
        f"Five units fail at {listed(times)} weeks. How high is the scaled TTT plot at failure "
        f"number {rank}, on a scale that ends at 1?",
        curve.ttt[abs(curve.share - rank / 5).argmin()],
        "",
        {
            "That leaves out the time run by the units still working.": lived / total,
            "That is the share of the longest life, not of all the time run.": time / times[-1],
        },
        (
            f"Time on test by week {time}: {lived} by those that failed, and {5 - rank} × {time} "
            "by the rest.",
            f"Divide by the time that all five run in the end: {lived + (5 - rank) * time} / "
            f"{total}.",
        ),
    )


def _censoring(draw: Draws) -> Exercise:
    times, failed, text = draw.censored(7, draw.whole(2, 4))
    failures = [time for time, f in zip(times, failed, strict=True) if f]
    total, count = sum(times), len(failures)
    return Exercise(
        f"Bearings ran for {text}. If the hazard is constant, what is the estimated mean life?",
        1 / fit(Sample(times, failed), "exponential").params["lam"],
        "weeks",
        {
            "That leaves out the units still running.": sum(failures) / count,
            "That counts the units still running as failures.": total / len(times),
        },
        (f"All units together ran {total} weeks.", f"Divide by the failures: {total} / {count}."),
    )


def _kaplan_meier(draw: Draws) -> Exercise:
    times, failed, text = draw.censored(8, 3)
    seen = draw.whole(5, 7)
    time, count = times[seen - 1], sum(failed[:seen])
    at_risk = [8 - place for place in range(seen) if failed[place]]
    return Exercise(
        f"Eight units ran for {text}. What is the Kaplan-Meier estimate of the chance of lasting "
        f"beyond week {time}?",
        100 * kaplan_meier(Sample(times, failed)).survival(time).estimate,
        "%",
        {
            "That leaves out the censored units.": 100 * (1 - count / 5),
            "That counts the censored units as failures.": 100 * (1 - seen / 8),
            "That keeps censored units at risk after they have left.": 100 * (1 - count / 8),
        },
        (
            f"At risk at each failure up to week {time}: {listed(at_risk)}.",
            f"Multiply the shares that survive: {' × '.join(f'{n - 1}/{n}' for n in at_risk)}.",
        ),
    )


def _likelihood(draw: Draws) -> Exercise:
    (times, failed, text), mean = draw.censored(5, 2), draw.whole(15, 70)
    life, total = MODELS["exponential"](lam=1 / mean), sum(times)
    by_failures = sum(life.logpdf(t) for t, f in zip(times, failed, strict=True) if f)
    loglik = by_failures + sum(life.logsf(t) for t, f in zip(times, failed, strict=True) if not f)
    return Exercise(
        f"Units ran for {text}. What is the log-likelihood, in natural logarithms, of an "
        f"exponential model with a mean life of {mean} weeks?",
        loglik,
        "",
        {
            "A running unit counts by its survival, not by its density.": life.logpdf(times).sum(),
            "That leaves out the units still running.": by_failures,
            "That is in logarithms to base 10.": loglik / math.log(10),
            "That is minus the log-likelihood.": -loglik,
        },
        (
            f"A failure at t adds ln f(t) = −ln {mean} − t / {mean}.",
            f"A running unit adds ln S(t) = −t / {mean}.",
            f"Together: −3 ln {mean} − {total} / {mean}.",
        ),
    )


def _late_entry(draw: Draws) -> Exercise:
    entries = draw.distinct(5, 2, 15)
    exits, count = [entry + draw.whole(2, 12) for entry in entries], draw.whole(2, 4)
    watched = sum(exits) - sum(entries)
    sample = Sample(exits, [place < count for place in range(5)], entry=entries)
    spans = listed(f"{entry} to {end}" for entry, end in zip(entries, exits, strict=True))
    return Exercise(
        f"Five used machines were watched from age {spans} years. The first {count} ended in a "
        "failure, and the rest were still running. If the hazard is constant, what is it?",
        fit(sample, "exponential").params["lam"],
        "a year",
        {
            "That counts the years before entry, when no failure could be seen.": count
            / sum(exits),
            "That counts the machines still running as failures.": 5 / watched,
            "That is the mean life, and the hazard is its inverse.": watched / count,
        },
        (
            f"Years at risk and watched: {sum(exits)} − {sum(entries)} = {watched}.",
            f"Hazard = failures / those years = {count} / {watched}.",
        ),
    )


def _scale(draw: Draws) -> Exercise:
    shape, scale, percent = draw.whole(13, 40) / 10, 10 * draw.whole(20, 400), 5 * draw.whole(1, 5)
    life, total = MODELS["weibull"](shape=shape, scale=scale), -math.log1p(-percent / 100)
    return Exercise(
        f"Lifetimes follow a Weibull with shape {shape} and scale {scale} hours. By what age have "
        f"{percent}% failed?",
        life.ppf(percent / 100),
        "hours",
        {
            f"That is when {percent}% are left.": life.isf(percent / 100),
            "That leaves out the shape.": scale * total,
            "The power is 1 / shape, not the shape.": scale * total**shape,
        },
        (
            f"The cumulative hazard is then −ln(1 − {percent / 100}) = {number(total)}.",
            f"Solve (t / {scale})^{shape} = {number(total)}: t = {scale} × {number(total)}^(1 / "
            f"{shape}).",
        ),
    )


def _stretch(draw: Draws) -> Exercise:
    shape, ratio, median = draw.whole(5, 35) / 10, draw.whole(30, 80) / 100, draw.whole(8, 60)
    life = MODELS["weibull"](shape=shape, scale=median / math.log(2) ** (1 / shape))
    return Exercise(
        f"Untreated patients' survival is a Weibull with shape {shape} and median {median} months. "
        f"A treatment has a hazard ratio of {ratio}. What is the median with it?",
        life.isf(0.5 ** (1 / ratio)),
        "months",
        {
            "Dividing by the hazard ratio is right only for a constant hazard.": median / ratio,
            "A lower hazard gives a longer life.": median * ratio ** (1 / shape),
            "The power is −1 / shape, not −shape.": median * ratio**-shape,
        },
        (
            f"For a Weibull, the time ratio is {ratio}^(−1 / {shape}).",
            f"Median = {median} × {number(ratio ** (-1 / shape))}.",
        ),
    )


def _best_fit(draw: Draws) -> Exercise:
    gaps = [0.0, *(tenths / 10 for tenths in draw.distinct(2, 4, 50))]
    lowest = draw.whole(1000, 4000) / 10
    scores, parts = [round(lowest + gap, 1) for gap in gaps], [math.exp(-gap / 2) for gap in gaps]
    return Exercise(
        f"Three models have AICs of {listed(scores)}. What Akaike weight does the best of them "
        "get in their average?",
        100 * akaike_weights(scores)[0],
        "%",
        {
            "That forgets to halve the differences.": 100 / sum(part**2 for part in parts),
            "The best model has the lowest AIC, not the highest.": 100 * parts[2] / sum(parts),
        },
        (
            f"Differences from the lowest: {listed(map(number, gaps))}.",
            f"exp(−difference / 2): {listed(map(number, parts))}.",
            f"Weight = 1 / {number(sum(parts))}.",
        ),
    )


# By the lesson's name: a title for the topic, and what sets its exercise.
TOPICS: dict[str, tuple[str, Callable[[Draws], Exercise]]] = {
    "hazard": ("The hazard", _hazard),
    "memory": ("Constant hazard", _memory),
    "lookalikes": ("Density and hazard", _lookalikes),
    "scale": ("Weibull lives", _scale),
    "bathtub": ("Competing causes", _bathtub),
    "mixture": ("Mixtures", _mixture),
    "ttt": ("The TTT plot", _ttt),
    "censoring": ("Censoring", _censoring),
    "kaplan_meier": ("Kaplan-Meier", _kaplan_meier),
    "late_entry": ("Late entry", _late_entry),
    "likelihood": ("Likelihood", _likelihood),
    "best-fit": ("Weighing models", _best_fit),
    "stretch": ("Hazard ratios", _stretch),
}


def draw_exercise(topic: str, draw: Draws) -> Exercise:
    while not (exercise := TOPICS[topic][1](draw)).can_be_marked:
        pass
    return exercise


def practice_bank(topic: str) -> dict[str, Any]:
    """Different exercises for `practice.js`, which marks them with no server."""
    draw, found = Draws(topic), dict[str, Exercise]()
    while len(found) < _BANK_SIZE:
        exercise = draw_exercise(topic, draw)
        found[exercise.question] = exercise
    exercises = [
        {
            "question": each.question,
            "answer": float(each.answer),
            "unit": each.unit,
            "mistakes": {text: float(value) for text, value in each.mistakes.items()},
            "working": [*each.working, f"Answer: {answer_text(each)}."],
        }
        for each in found.values()
    ]
    return {"tolerance": TOLERANCE, "exercises": exercises}


def answer_text(exercise: Exercise) -> str:
    space = " " * (exercise.unit not in ("", "%"))
    return f"{number(exercise.answer)}{space}{exercise.unit}"

"""Each answer is worked out again from the numbers in its question alone, without the package."""

import json
import re
from math import exp, log, prod

import pytest

from lifetimes_core.course.exercises import TOLERANCE, TOPICS, practice_bank


def listed_times(question):
    text = question.split("ran for ")[1].split(" weeks")[0]
    return [(int(time), not plus) for time, plus in re.findall(r"(\d+)(\+?)", text)]


def product_limit(question, *numbers):
    units = listed_times(question)
    steps = (1 - 1 / (8 - i) for i, (t, failed) in enumerate(units) if failed and t <= numbers[-1])
    return 100 * prod(steps)


def mixture(_, percent, weak, strong, age):
    def survival(t):
        return percent * exp(-t / weak) + (100 - percent) * exp(-t / strong)

    return log(survival(age - 1e-5) / survival(age + 1e-5)) / 2e-5


SOLVERS = {
    "hazard": lambda _, start, gone, month, more: 100 * more / (start - gone),
    "memory": lambda _, mean, age, span: 100 * exp(-span / mean),
    "lookalikes": lambda _, age, density, failed: density / (1 - failed),
    "scale": lambda _, k, scale, percent: scale * (-log(1 - percent / 100)) ** (1 / k),
    "bathtub": lambda _, rate, k, scale, age: 100 * exp(-rate * age - (age / scale) ** k),
    "mixture": mixture,
    "ttt": lambda _, *n: sum(min(t, n[int(n[5]) - 1]) for t in n[:5]) / sum(n[:5]),
    "censoring": lambda q, *times: sum(times) / sum(failed for _, failed in listed_times(q)),
    "kaplan_meier": product_limit,
    "late_entry": lambda _, *n: n[10] / (sum(n[1:10:2]) - sum(n[:10:2])),
    "likelihood": lambda q, *n: sum(
        -t / n[-1] - failed * log(n[-1]) for t, failed in listed_times(q)
    ),
    "best-fit": lambda _, *scores: 100 / sum(exp((min(scores) - aic) / 2) for aic in scores),
    "stretch": lambda _, k, median, ratio: median / ratio ** (1 / k),
}


@pytest.mark.parametrize("topic", TOPICS)
def test_every_exercise_of_a_bank(topic):
    exercises = json.loads(json.dumps(practice_bank(topic), allow_nan=False))["exercises"]
    assert len({each["question"] for each in exercises}) == 100
    for each in exercises:
        numbers = map(float, re.findall(r"\d+(?:\.\d+)?", each["question"]))
        # The density and the share failed are printed to four digits.
        digits = 1e-3 if topic == "lookalikes" else 1e-6
        answer = SOLVERS[topic](each["question"], *numbers)
        assert each["answer"] == pytest.approx(answer, rel=digits), each["question"]
        assert all(abs(wrong / answer - 1) > 2 * TOLERANCE for wrong in each["mistakes"].values())

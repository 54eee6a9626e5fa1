"""Rounding never changes what a p-value, a percentage or an interval says."""

import math

import numpy as np
import pytest

from lifetimes_core.formatting import (
    format_chance,
    format_interval,
    format_level,
    format_percent,
    format_pvalue,
)


@pytest.mark.parametrize(
    ("pvalue", "text"),
    [(0.314, "0.31"), (0.0496, "0.0496"), (0.04996, "0.04996"), (0.0504, "0.0504"), (0.05, "0.05")],
)
def test_a_p_value(pvalue, text):
    assert (format_pvalue(pvalue), format_pvalue(pvalue, "")) == (f"p = {text}", text)


def test_a_tiny_or_missing_p_value():
    assert [format_pvalue(p, "") for p in (0.0, 0.00099, None, math.nan)] == [
        *("< 0.001", "< 0.001", "–", "–")
    ]


@pytest.mark.parametrize("level", [0.01, 0.05, 0.1])
def test_a_p_value_reads_on_its_own_side_of_a_level(level):
    for gap in np.geomspace(1e-9, 0.1, 40):
        below, above = (float(format_pvalue(level * (1 + side * gap), "")) for side in (-1, 1))
        assert below < level < above


@pytest.mark.parametrize("digits", [1, 2, 3, 6])
def test_a_percentage_is_never_rounded_to_none_or_all(digits):
    for gap in np.geomspace(2e-6, 0.2, 300):
        for share in (gap, 1 - gap):
            assert 0 < float(format_percent(share, digits)[:-1]) < 100


def test_percentages():
    shares = 0, 1e-9, 0.1234, 0.975, 0.999987, 1 - 1e-9, 1, 2.5
    assert [format_percent(share) for share in shares] == [
        *("0%", "under 0.0001%", "12.3%", "97.5%", "99.9987%", "over 99.9999%", "100%", "250%")
    ]
    assert [format_percent(share, 2) for share in (0.456, 0.97, 0.996)] == ["46%", "97%", "99.6%"]
    assert [format_level(level) for level in (0.95, 0.6827, 0.999)] == ["95%", "68.27%", "99.9%"]
    assert [format_chance(p) for p in (0, 1, math.nan)] == ["under 0.0001%", "over 99.9999%", "–"]


def test_intervals():
    assert format_interval(9.234, 17.04, unit="hours") == "9.23 to 17 hours"
    assert format_interval(1, math.inf, unit="days") == "1 day or more"
    assert format_interval(0.1, 0.9996, show=format_percent) == "10% to 99.96%"
    assert format_interval(math.nan, 3) == ""

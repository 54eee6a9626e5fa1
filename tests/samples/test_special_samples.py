"""Ties made by subtraction, flat curves, cutoffs and fractional counts, in every estimate."""

import numpy as np
import pandas as pd
import pytest

from lifetimes_core import DataError, Sample
from lifetimes_core.samples.histogram import density_histogram
from lifetimes_core.samples.positions import plotting_positions
from lifetimes_core.samples.smoothed_hazard import smoothed_hazard
from lifetimes_core.samples.summary import summarise
from lifetimes_core.samples.survival import estimate_survival, kaplan_meier, nelson_aalen, turnbull
from lifetimes_core.samples.ttt import scaled_ttt
from lifetimes_core.samples.ttt_reading import read_ttt
from tests.support import TESTS, hard_case

TIMES = np.arange(1.0, 31)


def test_subtraction_does_not_break_a_tie():
    table = pd.read_csv(TESTS / "hard_cases" / "subtracted_ties.csv")
    curve = kaplan_meier(Sample(table["end"] - table["start"], table["status"]))
    assert curve.survival[:4] == pytest.approx([0.875, 0.7292, 0.5469, 0.2734], abs=5e-5)


def test_a_curve_that_is_flat_at_one_half_has_its_median_in_the_middle():
    sample = hard_case("flat_at_half")
    assert kaplan_meier(sample).quantile([0.5, 0.45]).tolist() == [7, 4]
    assert summarise(sample).median == 7
    assert kaplan_meier(Sample([1, 2, 6, 9])).quantile([0.5, 1]).tolist() == [4, 9]


@pytest.mark.parametrize(
    "estimate",
    [
        *(estimate_survival, kaplan_meier, nelson_aalen, turnbull, density_histogram),
        *(plotting_positions, smoothed_hazard, scaled_ttt, read_ttt),
    ],
)
def test_what_cannot_allow_for_a_cutoff_refuses(estimate):
    with pytest.raises(DataError, match="cutoff"):
        estimate(Sample(TIMES, cutoff=TIMES + 3))


def test_a_summary_gives_no_quartiles_or_mean_under_a_cutoff():
    summary = summarise(Sample(TIMES, cutoff=TIMES + 3))
    assert (summary.median, summary.mean) == (None, None)
    assert "cutoff" in summary.notes[0]


def test_scaling_the_counts_leaves_the_curves_as_they_are():
    counts, events = np.arange(30) % 4 + 1, np.arange(30) % 3 > 0
    whole, parts = (Sample(TIMES, events, counts * scale) for scale in (1, 0.1))
    for estimate in (kaplan_meier, turnbull):
        assert estimate(parts).survival == pytest.approx(estimate(whole).survival, abs=1e-8)
    assert kaplan_meier(parts).survival[-1] == 0
    shares = scaled_ttt(parts).share
    assert (np.diff(shares) >= 0).all()
    assert shares[-1] == 1

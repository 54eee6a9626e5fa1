import pickle

import numpy as np
import pandas as pd
import pytest

from lifetimes_core import DataError, Sample
from lifetimes_core.samples.sample import as_sample


def test_rows_keep_their_order_and_counts_are_units():
    sample = Sample([9, 2, 5], [1, 0, 1], [2, 10, 1])
    assert sample.time.tolist() == [9, 2, 5]
    assert sample.upper.tolist() == [9, np.inf, 5]
    assert (sample.n, sample.n_events, sample.is_complete) == (13, 3, False)
    assert sample.describe() == "13 units: 3 failed, 10 still running"


def test_plain_sequences_and_booleans_are_accepted():
    sample = as_sample(pd.Series([3, 1], index=[7, 4]))
    assert sample.is_complete
    assert as_sample(sample) is sample
    assert Sample([3, 1], [True, False]).event.tolist() == [1, 0]


def test_intervals():
    sample = Sample.from_intervals([0, 2, 4, 6], [1, 3, 4, np.inf])
    assert sample.is_interval.tolist() == [True, True, False, False]
    assert sample.time.tolist() == [1, 3, 4, 6]
    assert sample.describe() == (
        "4 units: 1 failed, 1 failed before the first inspection, "
        "1 failed between inspections, 1 still running"
    )


def test_a_unit_found_failed_was_alive_at_entry():
    sample = Sample.from_intervals([0, 4], [5, 4], entry=[2, 0])
    assert sample.lower.tolist() == [2, 4]
    assert sample.has_late_entry


@pytest.mark.parametrize(
    ("rule", "lower", "upper"),
    [("half", [4, 2, 6], [4, 2, 6]), ("censor", [4, 0, 6], [4, 4, 6]), ("drop", [4, 6], [4, 6])],
)
def test_a_zero_is_handled_openly(rule, lower, upper):
    sample = Sample([4, 0, 6], zeros=rule, lines=[10, 11, 12])
    assert (sample.lower.tolist(), sample.upper.tolist()) == (lower, upper)
    assert "1 failure at time zero (line 11)" in sample.notes[0]


def test_a_row_with_no_units_is_left_out_with_a_note():
    sample = Sample([4, 5, 6], count=[1, 0, 2], group=["a", "b", "c"], notes=["Given."])
    assert sample.group.tolist() == ["a", "c"]
    assert sample.notes == ("Given.", "Left out because the count is 0: row 2.")


def test_groups_come_in_order_of_appearance():
    groups = Sample([4, 5, 6], [1, 0, 1], group=["z", "a", "z"]).groups()
    assert [(name, part.time.tolist()) for name, part in groups.items()] == [
        ("z", [4, 6]),
        ("a", [5]),
    ]
    with pytest.raises(DataError, match="no group"):
        Sample([4]).groups()


def test_a_sample_cannot_be_changed_even_after_a_trip_to_another_process():
    times = np.array([4.0, 5.0])
    original = Sample(times)
    times[0] = 99
    for sample in (original, pickle.loads(pickle.dumps(original))):
        assert sample.time.tolist() == [4, 5]
        with pytest.raises(ValueError, match="read-only"):
            sample.lower[0] = 1
        with pytest.raises(AttributeError):
            sample.notes = ()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"time": []}, "empty"),
        ({"time": 5}, "flat list"),
        ({"time": [[1, 2], [3, 4]]}, "flat list"),
        ({"time": [1, "x"]}, "'x' in row 2 is not a number"),
        ({"time": [1, None]}, "row 2 is missing"),
        ({"time": np.ma.array([1, 2], mask=[0, 1])}, "row 2 is missing"),
        ({"time": [1, -2, -3]}, r"\(-2\) in row 2 is negative. So also in row 3"),
        ({"time": [1, np.inf]}, "row 2 is infinite"),
        ({"time": [0, 0]}, "Every time is zero"),
        ({"time": np.array([1, 2], "timedelta64[D]")}, "time spans"),
        ({"time": [1, 2], "event": [1, 2]}, "row 2 is not 1"),
        ({"time": [1, 2], "event": [1]}, "2 times but 1"),
        ({"time": [1, 2], "cutoff": [3, 1]}, "row 2 is one that the unit outlived"),
        ({"time": [1, 2], "count": [0, 0]}, "every count is 0"),
        ({"time": [1, 2], "count": [1, 1e19]}, "too large"),
        ({"time": [1, 2], "entry": [0, 2]}, "row 2 is not before"),
        ({"time": [1, 2], "zeros": "haf"}, "Did you mean 'half'"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(DataError, match=message):
        Sample(**arguments)


def test_an_interval_cannot_run_backwards():
    with pytest.raises(DataError, match="row 1 lies before"):
        Sample.from_intervals([5], [3])


def test_a_missing_label_is_named_as_missing():
    sample = Sample([4, 5, 6, 7], group=["a", None, np.nan, pd.NA])
    assert sample.group.tolist() == ["a", "(blank)", "(blank)", "(blank)"]
    assert "rows 2, 3 and 4" in sample.notes[0]


def test_only_failures_have_a_mode():
    sample = Sample([4, 5, 6, 7], [1, 0, 1, 1], mode=pd.Series([2, 9, None, 1]))
    assert (sample.mode.tolist(), sample.modes) == (
        ["2", "", "(unknown)", "1"],
        ("2", "(unknown)", "1"),
    )


def test_a_running_unit_with_a_cutoff_failed_by_it():
    sample = Sample([4, 5, 6], [1, 0, 0], cutoff=[4, 9, np.inf])
    assert sample.upper.tolist() == [4, 9, np.inf]
    assert sample.has_cutoff
    assert not Sample([4, 5], cutoff=8).is_complete


def test_fractional_counts_say_what_they_assume():
    sample = Sample([4, 5], [1, 0], [0.1, 0.2])
    assert (sample.n, sample.n_events, sample.has_whole_counts) == (0.3, 0.1, False)
    assert "numbers of units" in sample.notes[0]


@pytest.mark.parametrize(
    ("direction", "lower", "upper"),
    [
        ("up", [0, 0, 0.2, 0.3], [0.1, 0.1, 0.3, np.inf]),
        ("down", [0, 0.1, 0.3, 0.3], [0.1, 0.2, 0.4, np.inf]),
        ("nearest", [0, 0.05, 0.25, 0.3], [0.05, 0.15, 0.35, np.inf]),
    ],
)
def test_rounded_times_become_intervals(direction, lower, upper):
    sample = Sample([0, 0.1, 0.3, 0.3], [1, 1, 1, 0]).rounded(direction)
    assert (sample.lower.tolist(), sample.upper.tolist()) == (lower, upper)
    assert len(sample.notes) == 1
    times = np.random.default_rng(1).exponential(size=200)
    start, end = sample.rounding.interval(sample.rounding.recorded(times))
    assert ((start < times) & (times <= end)).all()
    with pytest.raises(DataError, match="already"):
        sample.rounded(direction)


def test_the_step_of_rounding_is_found_or_asked_for():
    assert Sample([500, 1250, 2000]).rounded().rounding.step == 250
    assert Sample(np.array([2, 5, 7]) / 12).rounded().rounding.step == pytest.approx(1 / 12)
    with pytest.raises(DataError, match="no grid"):
        Sample([np.e, np.pi, 7]).rounded()

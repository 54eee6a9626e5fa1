import numpy as np
import pytest
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.samples.datasets import (
    dataset_names,
    fleet_logs,
    load_covariates,
    load_life_table,
    load_table,
)
from tests.support import ROOT, outside_file, sample_from_csv

SIZES = {
    "aircraft_7912": 30,
    "bank_waiting": 100,
    "bladder_cancer": 128,
    "breast_cancer": 686,
    "channing_house": 457,
    "coal_before_1890": 122,
    "coal_mining": 190,
    "colon_cancer": 929,
    "generator_fans": 70,
    "halley": 1238,
    "reinfection": 877,
    "wilms_tumour": 4028,
    "lung_cancer": 228,
    "motor_insulation": 40,
    "flood_levels": 20,
    "gehan": 42,
    "leukemia": 33,
    "repairable_item": 30,
    "vehicle_fatalities": 39,
}


def case_of(shape):
    [dataset] = [d for d in map(lc.load_dataset, dataset_names()) if d.case_of == shape]
    return dataset


def test_every_file_is_in_the_catalogue():
    assert {name: lc.load_dataset(name).sample.n for name in dataset_names()} == SIZES
    files = {path.stem for path in (ROOT / "data").glob("*.csv")}
    assert files == {*SIZES, "death_prob", *fleet_logs()}


@pytest.mark.parametrize("name", SIZES)
def test_a_table_has_the_rows_of_its_sample(name):
    dataset, covariates = lc.load_dataset(name), load_covariates(name)
    assert len(covariates) == len(dataset.sample.time)
    assert set(dataset.covariates) <= set(covariates)


@pytest.mark.parametrize("shape", ["increasing", "decreasing", "bathtub", "upside-down bathtub"])
def test_the_average_names_each_shape_on_its_real_case(shape):
    assert lc.average(case_of(shape).sample).shape == shape


def test_the_plateau_is_shown_and_a_constant_hazard_is_the_likeliest():
    assert lc.average(case_of("plateau").sample).plateau.verdict == "shown"
    assert lc.average(case_of("constant").sample).shapes["constant"] > 0.5


def test_the_stories_put_the_turns_where_the_data_do():
    days, years = np.arange(30, 2500, 10), np.arange(1, 80)
    relapse = lc.average(case_of("upside-down bathtub").sample).hazard(days).estimate
    assert 365 < days[relapse.argmax()] < 730
    deaths = lc.load_table("halley")["count"].to_numpy()
    assert 12 <= years[(deaths / deaths[::-1].cumsum()[::-1])[:79].argmin()] <= 19


def test_the_lung_cancer_data_give_the_totals_of_an_independent_copy():
    sample = lc.load_dataset("lung_cancer").sample
    assert (sample.n_events, sample.time.sum()) == (165, 69593)


def test_the_fleet_log_is_a_table_and_not_a_sample():
    log = load_table("valve_seats")
    assert (log.system.nunique(), log.event.sum()) == (41, 48)
    assert log.groupby("system").age.max().sum() == 25363


@pytest.mark.parametrize("name", ["leukemia", "coal_mining"])
def test_copies_agree_with_an_independent_one(name):
    other = sample_from_csv(outside_file(f"test_only/{name}.csv"))
    np.testing.assert_array_equal(lc.load_dataset(name).sample.time, other.time)


def test_the_zero_gap_is_half_a_day_with_a_note():
    sample = lc.load_dataset("coal_mining").sample
    assert sample.time.min() == 0.5
    assert "time zero" in sample.notes[0]


def test_gehan_has_two_groups_one_of_them_censored():
    groups = lc.load_dataset("gehan").sample.groups()
    counts = {label: (part.n, part.n_events) for label, part in groups.items()}
    assert counts == {"control": (21, 21), "6-MP": (21, 9)}


@pytest.mark.parametrize("name", ["bladder", "death_prob", "valve_seats", "../pyproject"])
def test_other_names_are_refused(name):
    with pytest.raises(lc.DataError, match="no data set called"):
        lc.load_dataset(name)


def test_published_estimates_give_the_published_ks_except_where_a_difference_is_noted():
    differing = set()
    for dataset in map(lc.load_dataset, dataset_names()):
        for row in dataset.published.fits if dataset.published else ():
            if row.params and "ks" in row.figures:
                fitted = lc.MODELS[row.model](**row.params)
                ks = stats.ks_1samp(dataset.sample.time, fitted.cdf).statistic
                if abs(ks - row.figures["ks"]) > 5e-4 and dataset.name != "repairable_item":
                    differing.add((dataset.name, row.model))
    assert differing == {("bladder_cancer", "gduse"), ("flood_levels", "ape")}


def test_life_table():
    table = load_life_table()
    assert table.age.tolist() == list(range(120))
    assert table.probability["Male"][0] == 0.006383
    assert table.probability["Female"][119] == 0.899639

import json

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import lifetimes_core as lc
from lifetimes_core.cli import main
from lifetimes_core.processes.comparison import compare_processes
from lifetimes_core.processes.power_law import fit_power_law_process
from lifetimes_core.samples.history import late_start_doubt
from tests.support import TESTS

HARD = TESTS / "hard_cases"
LATE = lc.read_fleet(HARD / "fleet_watched_late.csv")


@pytest.mark.parametrize("name", ["fleet_watched_late", "fleet_start_stop"])
def test_a_late_watch_agrees_with_r_and_the_written_likelihood(name, capsys):
    file = HARD / f"{name}.csv"
    system, entry, age, event = pd.read_csv(file).T.to_numpy()
    for fleet in (lc.read_fleet(file), lc.Fleet(system, age, event, entry)):
        fit, mcf = lc.fit_fleet(fleet), fleet.mcf([200, 400, 800])["mcf"]
        found = [*mcf, fit.shape, fit.lr_pvalue, fit.repairs_within(200).estimate]
        right = [2, 3.361402128, 6.421158789, 0.93072166, 0.44318456, 58.864111]
        assert found == pytest.approx(right, rel=1e-6) and fit.trend().verdict == "unclear"
    assert main(["repairs", str(file), "--horizon", "200", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["forecast"]["estimate"] == pytest.approx(58.864111)


def test_start_and_stop_rows_give_rs_errors():
    mcf = lc.read_fleet(HARD / "recurrent_events.csv").mcf([100, 200])
    assert mcf["mcf"].tolist() == pytest.approx([0.8666666667, 1.8166666667])
    assert mcf["stderr"].tolist() == pytest.approx([0.1553967443, 0.3236009774])


def test_the_variance_with_late_entry_is_that_of_the_plain_formula():
    steps = np.unique(LATE.ages)
    repairs = np.zeros((LATE.n_systems, len(steps)))
    np.add.at(repairs, (LATE.owner, np.searchsorted(steps, LATE.ages)), 1)
    watched = (LATE.watched_from[:, None] < steps) & (LATE.watched_to[:, None] >= steps)
    misses = watched * (repairs - repairs.sum(0) / watched.sum(0)) / watched.sum(0)
    plain = np.sqrt((misses.cumsum(axis=1) ** 2).sum(axis=0))
    assert LATE.mcf()["stderr"].to_numpy() == pytest.approx(plain)


@pytest.mark.parametrize("ages", [[104, 131, 140, 162, 171, 188], [101, 103, 108, 115, 131, 170]])
def test_one_machines_power_law_is_fitted_to_the_ages_watched(ages):
    """In the second the rate falls too fast to have come from new."""

    def neg_loglik(p):
        level, shape = np.exp(p[0]), p[1]
        logs = np.log(level / 100) + (shape - 1) * np.log(np.array(ages) / 100)
        return level * (2**shape - 1) / shape - logs.sum()

    best = optimize.minimize(neg_loglik, [1, 1], method="BFGS", jac="3-point")
    gaps = lc.read_gaps("\n".join(map(str, ["age", *ages])).encode(), since=100, until=200)
    fit, (level, shape) = fit_power_law_process(gaps), best.x
    assert gaps.time.tolist() == np.diff([*ages, 200]).tolist()
    assert (fit.shape, fit.loglik) == pytest.approx((shape, -best.fun), rel=1e-4)
    ahead = np.exp(level) * (2.5**shape - 2**shape) / shape
    assert fit.repairs_within(50).estimate == pytest.approx(ahead, rel=1e-3)
    assert np.isnan(fit.scale) == (shape < 0) and fit.plot("hazard").data
    assert np.isfinite(compare_processes(gaps, "weibull")[["aic", "mse"]]).all(axis=None)


def steady(rng, late, regularity=1, shape=1):
    """The rows of ten systems, each watched for about eight gaps, with when the watch began."""
    ages = (rng.gamma(regularity, 1 / regularity, (10, 60)).cumsum(axis=1) / 8) ** (1 / shape)
    entry = late * rng.uniform(0.5, 1.5, (10, 1))
    owner, _ = np.nonzero(seen := (ages > entry) & (ages < entry + 1))
    system = np.append(owner, range(10))
    return (
        system,
        np.append(ages[seen], entry + 1),
        system * 0 + (np.arange(len(system)) < len(owner)),
        entry[system, 0],
    )


@pytest.mark.parametrize("regularity", [1, 5])
def test_steady_systems_watched_late_are_doubted_and_then_show_no_trend(regularity):
    rng, outcomes = np.random.default_rng(0), []
    for _ in range(60):
        system, age, event, entry = steady(rng, 1, regularity)
        first = age[np.unique(system, return_index=True)[1]][system]
        known, counted = (lc.fit_fleet(lc.Fleet(system, age, event, e)) for e in (entry, first))
        lower, upper = known.shape_interval()
        doubted = late_start_doubt(lc.Fleet(system, age, event)) == "strong"
        unclear = (fit.trend().verdict == "unclear" for fit in (known, counted))
        outcomes.append([doubted, lower < 1 < upper, *unclear])
    assert np.mean(outcomes, axis=0).min() >= 0.88


@pytest.mark.parametrize(("regularity", "shape"), [(1, 1), (5, 1), (1, 2.5)])
def test_logs_from_new_are_seldom_doubted(regularity, shape):
    rng = np.random.default_rng(0)
    fleets = (lc.Fleet(*steady(rng, 0, regularity, shape)) for _ in range(60))
    assert sum(late_start_doubt(fleet) == "strong" for fleet in fleets) <= 4


def test_ages_at_which_no_system_was_watched_are_left_out_of_both_curves():
    fleet = lc.Fleet(list("AAABBB"), [12, 17, 20, 53, 58, 60], [1, 1, 0] * 2, [10] * 3 + [50] * 3)
    assert np.array(fleet.spans).tolist() == [[10, 50], [20, 60]]
    assert lc.fit_fleet(fleet).watched_mcf(60) == pytest.approx(fleet.mcf(60)["mcf"].item())


def test_a_typed_first_gap_forecasts_as_its_twin_does():
    gaps = lc.load_dataset("aircraft_7912").sample
    typed, twin = (
        lc.fit_geometric_process(gaps, m) for m in ("F(x) = 1 - exp(-(x/s)^k)", "weibull")
    )
    assert typed.forecast(3)["wait"].tolist() == pytest.approx(twin.forecast(3)["wait"], rel=0.1)


def test_a_repair_before_the_watch_is_refused():
    with pytest.raises(lc.DataError, match="row 1 is before the watch began"):
        lc.Fleet(["A", "A"], [5, 20], [1, 0], entry=10)

from itertools import islice

import numpy as np
import pytest
from pytest import approx

import lifetimes_core as lc
from lifetimes_core.studies.accuracy import CellResult
from lifetimes_core.studies.design import design_study
from lifetimes_core.studies.fields import from_fields, to_fields
from lifetimes_core.studies.presets import PRESETS
from lifetimes_core.studies.running import run_cells
from lifetimes_core.studies.study import Study

GKME, WEIBULL = {"alpha": 1.5, "lam": 0.5}, {"shape": 1.5, "scale": 2.0}


def agrees(row, measure, published, replications):
    """Within three standard errors of the two simulations together."""
    error = row[f"{measure}_se"] * np.sqrt(1 + row["replications"] / replications)
    return abs(row[measure] - published) < 3 * error


def test_the_gkme_papers_figures_are_medians():
    study = lc.simulate("gkme", {"alpha": 0.5, "lam": 0.5}, 20, "mle", 4000, seed=1)
    alpha = study.table.iloc[0]
    assert agrees(alpha, "mean", 0.574, 2000) and agrees(alpha, "mse", 0.042, 2000)
    assert agrees(alpha, "median_squared_error", 0.0093, 2000)
    assert alpha["median"] == approx(0.534, abs=0.015)
    assert not agrees(alpha, "mean", 0.530, 2000) and not agrees(alpha, "mse", 0.009, 2000)


def test_the_grl_papers_mean_absolute_errors():
    study = lc.simulate("grl", {"lam": 3.1, "alpha": 2.5}, 200, ["mle", "mps"], 800, seed=1)
    rows = study.table.set_index(["method", "parameter"])
    for key, figure in {
        ("mle", "lam"): 0.68,
        ("mle", "alpha"): 0.155,
        ("mps", "lam"): 0.51,
    }.items():
        assert agrees(rows.loc[key], "mae", figure, 5000)


def test_the_oehle_papers_median_squared_errors():
    truth = {"delta": 2.75, "gamma": 0.5, "theta": 0.67}
    table = lc.simulate("oehle", truth, 100, "mle", 400, seed=1).table
    for (_, row), figure in zip(table.iterrows(), [0.395, 0.052, 0.0140], strict=True):
        assert agrees(row, "median_squared_error", figure, 5000)
    assert agrees(table.iloc[0], "mse", 1.9, 5000)


def test_the_exponentials_exact_bias_and_mse():
    row = lc.simulate("exponential", {"lam": 2}, 10, "mle", 40_000).table.iloc[0]
    assert agrees(row, "mean", 2 * 10 / 9, np.inf) and agrees(row, "mse", 4 * 12 / 72, np.inf)
    assert row["mean_se"] == approx(2 * 10 / 9 / np.sqrt(8 * 40_000), rel=0.03)
    assert (row["bias"], row["mre"]) == approx((row["mean"] - 2, row["mae"] / 2))


@pytest.mark.parametrize(
    ("model", "truth", "methods", "options"),
    [
        ("gkme", GKME, list(lc.METHODS), {}),
        ("grl", {"lam": 2, "alpha": 0.5}, ["mle", "mps"], {}),
        ("gompertz", {"a": 1, "b": 0.1}, ["mle"], {"censoring": 0.4}),
        ("power_lindley", {"lam": 0.5, "beta": 1.5}, None, {"ratio": 1.05}),
    ],
)
def test_the_fits_are_those_that_a_user_gets(model, truth, methods, options):
    study = lc.simulate(model, truth, 15, methods, 6, **options)
    time, event = study.samples()
    for (method, number), row in study.estimates().iterrows():
        if "ratio" in options:
            fit = lc.fit_geometric_process(time[number], model, method)
            assert row["ratio"] == approx(fit.ratio)
        else:
            fit = lc.fit(lc.Sample(time[number], event[number]), model, method)
        assert row["status"] == fit.status
        if fit.status != "limit":
            assert row[list(truth)].tolist() == approx(list(fit.params.values()), rel=1e-5)


def test_every_fit_is_accounted_for():
    study = lc.simulate("lomax", {"shape": 4, "scale": 1}, 10, ["mle", "moments"], 60)
    rows, fits = study.table.set_index(["method", "parameter"]), study.estimates()
    assert rows.loc[("mle", "shape"), "limit"] > 10 < rows.loc[("moments", "shape"), "failures"]
    for method in study.design.methods:
        row, own = rows.loc[(method, "shape")], fits.loc[method]
        counts = own["status"].value_counts()
        assert [row["failures"], row["limit"]] == [counts.get("failed", 0), counts.get("limit", 0)]
        assert row["mean"] == approx(own["shape"][own["status"] == "converged"].mean())
        assert row["median"] == approx(own["shape"].median())
        errors = ((own["shape"] - 4) ** 2).fillna(np.inf)
        assert row["median_squared_error"] == approx(np.median(errors))
    assert study.basis == "median" and "no finite optimum" in " ".join(study.notes)


def test_censoring_leaves_the_share_asked_for_still_running():
    study = lc.simulate("weibull", WEIBULL, 40, replications=500, censoring=0.3)
    assert study.design.methods == ("mle",)
    assert 1 - study.samples()[1].mean() == approx(0.3, abs=0.01)
    hopeless = lc.simulate("weibull", WEIBULL, 2, replications=5, censoring=0.999)
    assert (hopeless.table["failures"] == 5).all() and "cannot pin" in hopeless.conclusion()


def test_a_cell_does_not_depend_on_the_rest_of_the_study():
    alone = lc.simulate("weibull", WEIBULL, 20, "mle", 600, seed=3)
    among = lc.simulate("weibull", {"shape": [1, 1.5], "scale": 2}, [10, 20], ["ls", "mle"], 600, 3)
    assert among.estimates(3).loc["mle"].equals(alone.estimates().loc["mle"])
    assert len(np.unique(alone.samples()[0])) == 600 * 20
    reseeded = lc.simulate("weibull", WEIBULL, 20, "mle", 600, seed=4)
    assert not np.isin(reseeded.samples()[0], alone.samples()[0]).any()


def test_a_stopped_study_keeps_its_cells_and_can_go_on():
    design, seen = design_study("weibull", WEIBULL, [10, 20, 30], ["mle", "ls"], 20), []
    first = tuple(islice(run_cells(design), 2))
    stopped = Study(design, first)
    assert set(stopped.table["n"]) == {10, 20} and "Stopped early" in stopped.notes[0]
    rest = run_cells(design, progress=lambda *state: seen.append(state), skip=2)
    assert Study(design, (*first, *rest)).table.equals(
        Study(design, tuple(run_cells(design))).table
    )
    assert seen == [(80, 120), (100, 120), (120, 120)]


def made_up(*errors_by_cell):
    """A study of the exponential with these errors, as (method, replication), in each cell."""
    methods, replications = np.shape(errors_by_cell[0])
    sizes = range(10, 10 + len(errors_by_cell))
    design = design_study(
        "exponential", {"lam": 1}, sizes, list(lc.METHODS)[:methods], replications
    )
    status = np.zeros((methods, replications), np.int8)
    cells = zip(design.cells, errors_by_cell, strict=True)
    return Study(design, tuple(CellResult(c, 1 + np.array(e)[..., None], status) for c, e in cells))


def test_ranks_add_up_as_in_the_papers():
    # In the first cell the order by MAE is 2, 1, 3 and by MSE 1, 2, 3. In the second, two tie.
    study = made_up([[0.3, 0.3], [0, 0.5], [0.9, 0.9]], [[0.2, 0.2], [0.2, 0.2], [0.1, 0.1]])
    assert study.ranks()["rank_sum"].tolist() == [5, 4, 9, 7.5, 7.5, 3]
    assert study.ranks()["rank"].tolist() == [2, 1, 3, 2.5, 2.5, 1]
    overall = study.overall_ranks()
    assert overall["rank_sum"].to_dict() == {"mps": 3.5, "ls": 4, "mle": 4.5}


@pytest.mark.parametrize("by", ["mean", "median"])
def test_noise_separates_real_differences_from_luck(by):
    rng, marked = np.random.default_rng(1), []
    for _ in range(100):
        errors = rng.normal(size=200) + 0.5 * rng.normal(size=(3, 200))
        marked.append(made_up(errors * [[1], [1], [1.7]]).ranks(by)["within_noise"])
    equal, twin, worse = np.mean(marked, axis=0)
    assert min(equal, twin) > 0.94 and worse < 0.02


def test_noise_keeps_the_pairing_of_samples():
    errors = np.random.default_rng(1).normal(size=100)
    study = made_up([errors, 1.01 * errors])
    assert study.table["mse_within_noise"].tolist() == [True, False]
    assert study.conclusion() == (
        "At n = 10, maximum likelihood ranks first by mean error, by more than Monte Carlo noise."
    )


def test_the_same_estimator_under_two_names_ties():
    study = lc.simulate("exponential", {"lam": 1}, 10, ["mle", "moments"], 30)
    assert study.overall_ranks()["rank"].tolist() == [1.5, 1.5]
    assert "maximum likelihood and the moment method tie for first" in repr(study)


def test_a_true_value_of_zero_has_no_relative_error_but_a_rank():
    study = lc.simulate("lognormal", {"mu": 0, "sigma": 1}, 10, ["mle", "ls"], 30)
    assert study.table["mre"].isna().tolist() == [True, False] * 2
    assert study.ranks()["rank_sum"].sum() == 18


@pytest.mark.parametrize(
    ("name", "fits"),
    [
        ("grl", 1_600_000),
        ("gkme", 768_000),
        ("oehle", 1_600_000),
        ("egpl", 640_000),
        ("geometric", 2_560_000),
    ],
)
def test_the_presets_are_the_papers_designs(name, fits):
    full, quick = PRESETS[name].full, PRESETS[name].quick
    assert full.n_fits == fits and set(quick.cells) <= set(full.cells)
    assert from_fields(to_fields(full, ", ")) == full


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"params": {"alpha": 1}}, "needs a value for lam"),
        ({"params": {**GKME, "beta": 1}}, "no parameter 'beta'"),
        ({"params": {**GKME, "lam": [1, -1]}}, "greater than 0"),
        ({"params": [1.5, 0.5]}, "by name"),
        ({"n": [20, 1]}, "sample size must be a whole number from 2"),
        ({"n": 20.5}, "not 20.5"),
        ({"n": []}, "at least one sample size"),
        ({"methods": ["mel"]}, "Did you mean 'mle'"),
        ({"methods": []}, "at least one method"),
        ({"replications": 1}, "replications must be"),
        ({"seed": -1}, "seed must be"),
        ({"censoring": 30}, "below 1"),
        ({"censoring": 0.2, "methods": ["mle", "ls"]}, "Least squares needs"),
        ({"ratio": 1.1, "methods": ["mps"]}, "no method for a geometric process"),
        ({"ratio": 3, "n": 1000}, "too short to hold"),
    ],
)
def test_a_bad_design_is_refused_with_the_cause(change, cause):
    with pytest.raises(lc.DataError, match=cause):
        lc.simulate(**{"model": "gkme", "params": GKME, "n": 20, **change})


def test_a_model_with_a_plateau_needs_a_test_that_ends():
    model, truth = lc.compose("cure", "exponential"), {"cured": 0.3, "lam": 1.0}
    for censoring in (0.0, 0.25):
        with pytest.raises(lc.DataError, match="30% of units never fail"):
            lc.simulate(model, truth, 200, "mle", 20, censoring=censoring)
    study = lc.simulate(model, truth, 200, "mle", 20, censoring=0.31)
    assert study.estimates()["cured"].median() == pytest.approx(0.3, abs=0.04)

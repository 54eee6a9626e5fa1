"""The whole table of best known fits. Data sets that are not bundled skip where absent."""

import math

import mpmath as mp
import pytest

import lifetimes_core as lc
from tests.support import named_sample, reference_rows
from tests.textbook import DENSITIES

ROWS = reference_rows("best_fits")


@pytest.fixture(scope="module", params=sorted({row.dataset for row in ROWS}))
def case(request):
    comparison = lc.compare(named_sample(request.param))
    return comparison, [(r, comparison.fits[r.model]) for r in ROWS if r.dataset == request.param]


def beats(row, fit):
    return fit.criterion < row.neg_loglik - 1e-3


def test_every_proper_optimum_is_reached(case):
    _, pairs = case
    interior = [(row, fit) for row, fit in pairs if row.kind == "interior"]
    assert interior
    assert [r.model for r, fit in interior if not fit.criterion < r.neg_loglik + 1e-3] == []


def test_a_proper_optimum_is_called_one(case):
    """A few rows of the table sit on a ridge, with a parameter near 1e-8. Those are limits."""
    for row, fit in case[1]:
        if row.kind == "interior" and not beats(row, fit) and fit.status != "converged":
            assert fit.status == "limit", row.model
            assert min(row.params.values()) < 1e-7, row.model


def test_a_limit_is_not_passed_off_as_an_ordinary_fit(case):
    for row, fit in case[1]:
        if row.kind == "limit" and not beats(row, fit):
            assert fit.status in ("limit", "boundary"), row.model
            assert all(math.isnan(error) for error in fit.stderr.values())
    assert case[0].recommended.status == "converged"


def test_arbitrary_precision_confirms_what_beats_the_table(case):
    for row, fit in case[1]:
        if beats(row, fit):
            with mp.workdps(120):
                params = {name: mp.mpf(value) for name, value in fit.params.items()}
                total = 0
                for x, failed, units in zip(
                    fit.sample.time, fit.sample.event, fit.sample.count, strict=True
                ):
                    pdf, sf = DENSITIES[row.model](mp.mpf(x), **params)
                    total -= int(units) * mp.log(pdf if failed else sf())
            assert float(total) == pytest.approx(fit.criterion, abs=1e-4), row.model


def test_no_model_fits_worse_than_its_sub_models(case):
    fits = case[0].fits
    for fit in fits.values():
        for sub in fit.model.sub_models:
            assert fit.criterion <= fits[sub.model.name].criterion + 1e-5, fit.model.name

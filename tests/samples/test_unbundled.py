import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.samples.datasets import dataset_for
from lifetimes_core.samples.unbundled import recognise, unbundled_sets
from lifetimes_core.studies.published import published_beside_ours, published_table
from tests.support import outside_file, sample_from_csv

NAMES = ["epicenter", "gauge_lengths", "transceiver", "car_prices"]


def values_of(name):
    return sample_from_csv(outside_file(f"test_only/{name}.csv")).time


@pytest.mark.parametrize("name", NAMES)
def test_values_are_recognised_in_any_order_unit_or_tally(name):
    values = values_of(name)
    found = recognise(lc.Sample(np.random.default_rng(0).permutation(values)))
    assert (found.name, found.sample.notes) == (name, ())
    np.testing.assert_array_equal(found.sample.time, np.sort(values))

    distinct, counts = np.unique(values, return_counts=True)
    scaled = recognise(lc.Sample(distinct * 1e4, count=counts)).sample
    np.testing.assert_allclose(scaled.time, np.sort(values), rtol=1e-12)
    assert "divided by 10,000" in scaled.notes[0]


@pytest.mark.parametrize("name", NAMES)
def test_other_values_are_not(name):
    values = values_of(name)
    first, last = np.eye(len(values))[[0, -1]]
    for sample in (
        lc.Sample(values + 0.001 * first),
        lc.Sample(values + 0.01 * (first - last)),
        lc.Sample(values[1:]),
        lc.Sample(values, 1 - last),
    ):
        assert recognise(sample) is None
        assert "paper's" in unbundled_sets()[name].mismatch(sample)


def test_the_sources_69_fibres_become_the_papers_74_with_a_note():
    values = np.sort(values_of("gauge_lengths"))
    sample = recognise(lc.Sample(np.delete(values, [54, 56, 58, 60, 62]))).sample
    np.testing.assert_array_equal(sample.time, values)
    assert "from 2.809 to 2.88 are counted twice" in sample.notes[0]


@pytest.mark.parametrize("name", NAMES)
def test_the_printed_estimates_give_the_printed_likelihood(name):
    """This checks the transcription. Three decimals of a sensitive estimate cost up to 0.4."""
    values = values_of(name)
    for row in unbundled_sets()[name].published.fits:
        printed = row.figures.get("neg_loglik") or row.figures["aic"] / 2 - len(row.params)
        room = 0.4 if row.model in ("wpl", "egl") else 0.02
        found = -lc.MODELS[row.model](**row.params).logpdf(values).sum()
        assert found == pytest.approx(printed, abs=room), row.model


@pytest.mark.parametrize(
    ("name", "agreeing"),
    [
        ("epicenter", {"Gamma", "Generalized Lindley", "Lindley", "Ramos-Louzada"}),
        ("gauge_lengths", {"OEHLE", "HEE", "OLE", "MOGE", "Exponential"}),
        ("car_prices", {"Power Lindley", "Generalized Lindley", "Lindley"}),
    ],
)
def test_the_papers_figures_stand_beside_ours(name, agreeing):
    dataset = recognise(lc.Sample(values_of(name)))
    table = published_beside_ours(dataset)
    assert agreeing <= set(table.query("From == 'Ours' and Note == 'Agrees.'")["Model"])
    assert table.query("From == 'Ours'")["Model"].tolist() == list(
        published_table(dataset.published)["Model"]
    )


@pytest.mark.parametrize("model", ["oehle", "egpl"])
def test_a_papers_model_has_a_bundled_set_on_which_it_beats_the_usual_ones(model):
    sample = dataset_for(model).sample
    fit = lc.fit(sample, model)
    assert fit.status == "converged"
    assert all(fit.aic < lc.fit(sample, usual).aic - 2 for usual in ("weibull", "lognormal"))

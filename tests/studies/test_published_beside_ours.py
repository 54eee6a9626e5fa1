import pytest

import lifetimes_core as lc
from lifetimes_core.studies.published import OURS, PUBLISHED, published_beside_ours


def rows(name, source, **options):
    table = published_beside_ours(lc.load_dataset(name), **options)
    return table[table["From"] == source].set_index("Model")


@pytest.mark.parametrize(
    ("name", "differing"),
    [
        ("bank_waiting", []),
        ("vehicle_fatalities", []),
        ("bladder_cancer", ["GDUSE", "APE"]),
        ("flood_levels", ["APE"]),
    ],
)
def test_only_the_known_errors_are_said_to_differ(name, differing):
    notes = rows(name, OURS)["Note"]
    assert notes[notes != "Agrees."].index.tolist() == differing


def test_a_geometric_process_is_set_beside_a_geometric_process():
    ours, printed = (rows("aircraft_7912", who).loc["Power Lindley"] for who in (OURS, PUBLISHED))
    assert ours["Note"] == "Differs in MPE."
    assert (printed["MPE"], ours["MPE"]) == (0.2904, pytest.approx(3.475, abs=1e-3))


def test_bootstrap_pvalues_are_found_on_request():
    assert rows("leukemia", OURS)["Bootstrap KS p"].isna().all()
    pvalues = rows("leukemia", OURS, bootstrap=19)["Bootstrap KS p"]
    assert pvalues["Lindley"] == 0.05 < pvalues["Gamma"]


def test_a_set_without_a_paper_says_so():
    with pytest.raises(lc.DataError, match="No published fits"):
        published_beside_ours(lc.load_dataset("gehan"))

"""The files in tests/saved_analyses/ are what users hold: they are never rewritten."""

import json
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifetimes_core as lc
from lifetimes_core.analyses.record import VERSION, checked_data, read_record, record_json
from lifetimes_core.cli import main
from tests.support import TESTS

FOLDER = TESTS / "saved_analyses"
FIT = FOLDER / "version_1_fit.json"


def opened(content):
    record, page = read_record(content)
    return (
        checked_data(record, page).sample,
        record.options.get("fit"),
        record.options.get("compare"),
    )


def test_every_version_has_a_sample():
    versions = {json.loads(path.read_bytes())["version"] for path in FOLDER.iterdir()}
    assert versions == set(range(1, VERSION + 1))


def test_version_1_opens_whole():
    sample, fit, compare = opened(FIT.read_bytes())
    assert (sample.n, sample.n_events, sample.time[0]) == (12, 8, 120.5)
    assert (fit.model, fit.fixed, fit.level, fit.bound) == ("weibull", {"shape": 2}, 0.9, "lower")
    assert (fit.questions[0].value, fit.field.horizon, fit.chart) == (0.05, 100, "paper")
    assert compare.names == {"Händler": {"A": "North"}}
    assert compare.regression.covariates == ("Händler",)


@pytest.mark.parametrize("path", sorted(FOLDER.iterdir()), ids=lambda path: path.name)
def test_saving_again_loses_nothing(path):
    record, page = read_record(path.read_bytes())
    assert read_record(record_json(record, page)) == (record, page)


def test_the_command_answers_as_it_was_saved(capsys):
    assert main(["fit", str(FIT)]) == 0
    held = lc.fit(opened(FIT.read_bytes())[0], "weibull", fixed={"shape": 2})
    out = capsys.readouterr().out
    assert f"90% lower bound: {held.uncertainty(level=0.8).life(0.05).lower:.3g} hours" in out
    assert "still running to fail (90% upper bound" in out


def changed(**entries):
    return json.dumps(json.loads(FIT.read_bytes()) | entries).encode()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (FIT.read_bytes()[:-40], "not whole JSON"),
        (pickle.dumps({"format": "hazard-lab-analysis"}), "damaged"),
        (b"[" * 100_000, "damaged"),
        (b'{"time": [1, 2]}', "not an analysis"),
        (changed(version=VERSION + 1), "newer Hazard Lab"),
        (changed(page="../app"), "a page should be one of"),
        (changed(data={"dataset": "../../pyproject"}), "data set"),
        (changed(data={"base64": "!"}), "cannot be unpacked"),
        (changed(choices={"fit": {"level": float("nan")}}), "a number or character that cannot"),
        (changed(choices={"fit": {"bootstrap": 10**9}}), "fit.bootstrap"),
        (changed(choices={"fit": {"model": "__import__('os')"}}), "__import__"),
    ],
    ids=range(11),
)
def test_a_damaged_hostile_or_newer_file_names_its_fault(content, cause):
    with pytest.raises(lc.DataError, match=cause):
        opened(content)


def places(value):
    items = value.items() if isinstance(value, dict) else enumerate(value)
    for key, inner in items:
        yield value, key
        if isinstance(inner, dict | list):
            yield from places(inner)


@settings(max_examples=150)
@given(st.data(), st.sampled_from([None, True, -1, 1e300, 2**70, "", "x", [], [[]], {}, {"a": []}]))
def test_any_value_in_any_place_opens_or_gets_a_clear_error(data, value):
    document = json.loads(FIT.read_bytes())
    holder, key = data.draw(st.sampled_from(list(places(document))))
    holder[key] = value
    try:
        assert opened(json.dumps(document))[0].n
    except lc.DataError as error:
        assert len(str(error)) > 15

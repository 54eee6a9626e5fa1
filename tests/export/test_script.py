import ast
import runpy

import numpy as np
import pytest
from lifetimes_core.export.results import DataOrigin, Results
from lifetimes_core.export.script import python_script

import lifetimes_core as lc
from tests.export.hostile import HTML, PYTHON
from tests.support import hard_case

MODELS = ["weibull", "exponential"]
TIMES = lc.MODELS["weibull"](shape=1.6, scale=40).rvs(24, rng=3)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check_reproduced(results, folder):
    path = folder / "again.py"
    path.write_text(python_script(results), encoding="utf-8")
    again = runpy.run_path(str(path))
    assert not (folder / "ran").exists()
    for name in ("lower", "upper", "count", "entry", "cutoff", "group", "mode", "notes"):
        np.testing.assert_equal(getattr(again["sample"], name), getattr(results.sample, name))
    ranking = again["comparison"].table
    np.testing.assert_equal(ranking["aic"].to_dict(), results.comparison.table["aic"].to_dict())
    assert repr(again.get("outlook")) == repr(results.outlook)
    if results.fit:
        assert again["fit"].params == results.fit.params
        assert again["uncertainty"].parameters().equals(results.uncertainty.parameters())
        for name, answer in zip(("b10", "median", "mean"), results.answers, strict=True):
            np.testing.assert_equal(vars(again[name]), vars(answer))
    if results.groups:
        assert again["groups"].table.equals(results.groups.table)
    return again


def test_a_bundled_set_with_groups(tmp_path, capsys):
    data = lc.load_dataset("gehan")
    origin = DataOrigin(data.title, data.unit, dataset="gehan")
    results = Results(lc.compare(data.sample, [*MODELS, "km(weibull)"]), origin=origin, level=0.9)
    assert list(check_reproduced(results, tmp_path)["groups"].fits) == ["control", "6-MP"]
    assert repr(results.answers[0]) in capsys.readouterr().out


def test_the_whole_catalogue_is_not_spelt_out():
    comparison = lc.compare(TIMES, MODELS)
    whole = lc.Comparison(comparison.sample, dict.fromkeys(lc.MODELS, comparison.fits["weibull"]))
    assert "lc.compare(sample, method='mle')" in python_script(Results(whole, bootstrap=0))


def test_a_file_with_overrides_and_hostile_names(tmp_path):
    name, labels = f"{PYTHON}\nimport os.csv", [f"a{PYTHON}", HTML]
    rows = [f"{t}\t{1 + (i % 5 > 0)}\t{labels[i % 2]}" for i, t in enumerate(TIMES)]
    (tmp_path / name).write_text("\n".join([f"t{PYTHON}\tstate\tg{PYTHON}", *rows]))
    options = {"time": f"t{PYTHON}", "event": 2, "failed": ("2",), "group": f"g{PYTHON}"}
    sample = lc.read_sample(name, **options)
    origin = DataOrigin(name, PYTHON, file_name=name, options=options)
    results = Results(lc.compare(sample, MODELS), origin=origin, intervals="wald")
    assert list(check_reproduced(results, tmp_path)["groups"].fits) == labels


def test_an_options_name_cannot_be_code():
    origin = DataOrigin(file_name="a.csv", options={"x=open('ran','w'),y": 1})
    with pytest.raises(lc.DataError, match="no reading option"):
        python_script(Results(lc.compare(TIMES, MODELS), origin=origin, bootstrap=0))


@pytest.mark.parametrize(
    "sample",
    [
        lc.read_sample(b"0, 12, 15.5, 23, 40+, 7, 31, 19"),
        lc.Sample(TIMES, count=[1, 2] * 12, entry=TIMES / 9, notes=[f"{PYTHON}\n1/0"]),
        lc.Sample(TIMES, group=[f"{PYTHON}\r\n1/0", "\u2028\x00é"] * 12),
        lc.Sample.from_intervals([0, 5, 10, 20, 7], [5, 10, 20, np.inf, 7], [3, 8, 6, 4, 1]),
    ],
    ids=["pasted", "counts and entry", "groups", "intervals"],
)
def test_data_with_no_file_are_written_out(sample, tmp_path):
    results = Results(lc.compare(sample, MODELS), intervals="wald", bootstrap=19)
    check_reproduced(results, tmp_path)
    assert not any(isinstance(n, ast.BinOp) for n in ast.walk(ast.parse(python_script(results))))


def test_held_parameters(tmp_path):
    comparison = lc.compare(TIMES, MODELS)
    held = lc.fit(comparison.sample, "weibull", fixed={"shape": 1 + 1 / 3})
    alone = lc.Comparison(held.sample, {"weibull": held})
    for results in (Results(comparison, held), Results(alone)):
        assert check_reproduced(results, tmp_path)["fit"].fixed == held.fixed


@pytest.mark.parametrize("method", lc.METHODS)
def test_every_method(method, tmp_path):
    results = Results(lc.compare(TIMES, ["exponential"], method), bootstrap=19, seed=5)
    assert check_reproduced(results, tmp_path)["fit"].method == method


def test_no_recommended_model(tmp_path):
    results = Results(lc.compare(hard_case("one_failure_last"), ["weibull", "gamma"]))
    assert check_reproduced(results, tmp_path)["fit"] is None

"""The command, and through it the Compare page's report, script and saved analysis."""

import json
import runpy

import pandas as pd
import pytest
from pytest import approx

import lifetimes_core as lc
from lifetimes_core.analyses.compare.options import CompareOptions, GroupOptions, RegressionOptions
from lifetimes_core.analyses.record import Record, record_json
from lifetimes_core.cli import main
from lifetimes_core.explain.covariates.regression import regression_account
from lifetimes_core.export.tables import to_latex
from lifetimes_core.reading.saved import SavedData
from tests.export.hostile import HTML, PYTHON
from tests.regression.cases import ROWS, simulated
from tests.support import ROOT, TESTS

LUNG, MOTORS = (str(ROOT / "data" / f"{name}.csv") for name in ("lung_cancer", "motor_insulation"))
COVARIATES = ["--covariate", "age", "--covariate", "sex", "--covariate", "ecog"]


def as_json(capsys, *words):
    assert main(["regress", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_cox_and_groups_as_json(capsys):
    found = as_json(
        capsys, LUNG, *COVARIATES, "--model", "cox", "--by", "sex", "--reference", "sex=male"
    )
    fit, expected = found["regression"], ROWS["cox-lung"]
    assert fit["loglik"] == approx(expected["loglik"])
    assert fit["coefficients"]["sex[female]"]["estimate"] == approx(expected["coefficients"]["sex"])
    assert fit["proportional_hazards_test"][-1]["p"] == approx(
        expected["zph_pvalues"]["GLOBAL"], 1e-4
    )
    assert found["data"]["notes"] == []
    assert [row["estimate"] for row in found["groups"]["figures"][:2]] == [426, 270]


def test_an_accelerated_test_in_words(capsys):
    flags = "--covariate temperature --transform temperature=arrhenius_celsius --at temperature=130"
    assert main(["regress", MOTORS, *flags.split(), "--model", "lognormal"]) == 0
    out = capsys.readouterr().out
    assert "the median life is 47,135" in out and "Warning: This is an extrapolation" in out


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("", "Name a column with --by or --covariate. The file has “age”"),
        ("--by hair", "“hair” is not among the columns"),
        ("--by sex --shape sex", "--shape is for a regression"),
        ("--by sex --horizon 5000", "up to 965"),
        ("--covariate age --transform age=arrhenius", "needs the unit"),
        ("--covariate age --strata sex", "Strata are for Cox"),
        ("--covariate age --model weibull --at age=old", "must be a finite number"),
        ("--covariate age --at ecog=1", "ecog"),
        ("--covariate sex --transform sex=log", "only numbers can be transformed"),
        ("--by sex --reference sex=other", "has no level “other”"),
        ("--covariate age --kind cox --model gamma", "no baseline"),
        ("--covariate age --level 0", "between 0 and 1"),
    ],
)
def test_refusals(capsys, flags, said):
    assert main(["regress", LUNG, *flags.split()]) == 1
    output = capsys.readouterr()
    assert said in output.err and not output.out


@pytest.mark.parametrize("source", ["file", "saved analysis"])
def test_names_stay_text_and_the_script_repeats_the_numbers(capsys, tmp_path, monkeypatch, source):
    monkeypatch.chdir(tmp_path)
    (sample, table), name = simulated(60), f"g{PYTHON}"
    columns = {"time": sample.time, "event": sample.event, name: table.maker + HTML}
    text = table[["x"]].mask(table.x > 1.5).assign(**columns).to_csv(sep="\t", index=False)
    words = [
        "--by",
        name,
        "--each",
        "weibull",
        "--covariate",
        name,
        "--covariate",
        "x",
        "--at",
        "x=1",
    ]
    if source == "saved analysis":
        regression = RegressionOptions((name, "x"), "ph", shape=("x",), at={"x": 1.0})
        names = {name: {f"A{HTML}": f"n{HTML}"}}
        options = CompareOptions(GroupOptions(name), regression, names=names)
        record = Record(SavedData(content=text.encode(), name=HTML), {"compare": options})
        text, words = record_json(record, "compare"), []
    (tmp_path / "given").write_text(text, encoding="utf-8")
    found = as_json(capsys, "given", *words, "--report", "r.html", "--script", "s.py")
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<img src=x" not in report and "Number at risk" in report and "Cox-Snell" in report
    again = runpy.run_path("s.py")
    assert not (tmp_path / "ran").exists()
    assert again["fit"].loglik == approx(found["regression"]["loglik"])
    assert again["unit"].lives["B10"]._asdict() == approx(found["regression"]["prediction"]["b10"])
    assert again["groups"].test.p == approx(found["groups"]["test"]["p"])


def leaves(value, path=""):
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {k: v for key, item in items for k, v in leaves(item, f"{path}/{key}").items()}
    return {path: value}


RELEASED = json.loads((TESTS / "cli" / "regress_3bfaa29.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("words", RELEASED)
def test_the_numbers_are_those_of_the_release(capsys, words):
    name, *flags = words.split()
    found = leaves(as_json(capsys, ROOT / "data" / f"{name}.csv", *flags))
    for place, value in RELEASED[words].items():
        assert found[place] == (None if value is None else approx(value, 1e-3, 1e-6)), place


def test_a_version_1_analysis_runs_with_every_choice(capsys):
    found = as_json(capsys, TESTS / "saved_analyses" / "version_1_compare.json")
    groups, fit = found["groups"], found["regression"]
    assert (found["level"], groups["reference"], groups["time"]) == (0.9, "male", 365)
    assert list(groups["fits"]) == ["female", "Men"]
    assert (fit["model"], fit["kind"]) == ("lognormal", "ph")
    assert list(fit["coefficients"]) == ["log(age)", "ecog[0]", "ecog[2]", "ecog[3]"]
    assert fit["prediction"]["at"] == {"age": 50, "ecog": "2"}


def test_a_cox_table_in_latex_keeps_each_interval_whole():
    table = pd.DataFrame(lc.load_table("lung_cancer"))[["age", "sex", "ecog"]]
    fit = lc.regress(lc.load_dataset("lung_cancer").sample, table, "cox")
    parts = to_latex(regression_account(fit).table, "Cox").split("\\end{table}")
    [part] = [part for part in parts if "Lower" in part]
    assert "Upper" in part and "Hazard" in part

"""The command, and through it the Compare page's report, script and saved analysis."""

import json
import runpy

import pytest
from pytest import approx

from lifetimes_core.cli import main
from lifetimes_core.explain.covariates.choices import (
    CompareChoices,
    GroupChoices,
    RegressionChoices,
)
from lifetimes_core.export.saved_analysis import SavedAnalysis, analysis_json
from lifetimes_core.reading.saved import SavedData
from tests.export.hostile import HTML, PYTHON
from tests.regression.cases import ROWS, simulated
from tests.support import ROOT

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
        regression = RegressionChoices((name, "x"), "ph", shape=("x",), at={"x": 1.0})
        choices = CompareChoices(GroupChoices(name, names={f"A{HTML}": f"n{HTML}"}), regression)
        data = SavedData(content=text.encode(), name=HTML)
        text, words = (
            analysis_json(SavedAnalysis(data, "compare", {"compare": choices.to_json()})),
            [],
        )
    (tmp_path / "given").write_text(text, encoding="utf-8")
    found = as_json(capsys, "given", *words, "--report", "r.html", "--script", "s.py")
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<img src=x" not in report and "Number at risk" in report and "Cox-Snell" in report
    again = runpy.run_path("s.py")
    assert not (tmp_path / "ran").exists()
    assert again["fit"].loglik == approx(found["regression"]["loglik"])
    assert again["unit"].lives["B10"]._asdict() == approx(found["regression"]["prediction"]["b10"])
    assert again["groups"].test.p == approx(found["groups"]["test"]["p"])

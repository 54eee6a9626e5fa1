import html
import re

import numpy as np
import pytest
from lifetimes_core.export.report import html_report
from lifetimes_core.export.results import DataOrigin, Results

import lifetimes_core as lc
from tests.export.hostile import HTML, hostile_results
from tests.support import hard_case


def text_of(report):
    visible = re.sub(r"(?s)<(script|style).*?</\1>", "", report)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", visible)).split())


def test_the_report_tells_every_part():
    data = lc.load_dataset("bladder_cancer")
    comparison = lc.compare(data.sample, ["gkme", "weibull", "gompertz"])
    results = Results(comparison, origin=DataOrigin(data.title, data.unit, dataset=data.name))
    text = text_of(html_report(results))
    for answer in results.answers:
        assert f"{answer.question} {answer.value} {answer.interval}" in text
    for fit in comparison.fits.values():
        assert f"{fit.aic:.2f}" in text
    lower, upper = results.uncertainty.parameters().loc["shape", ["lower", "upper"]]
    assert f"{lower:.4g} {upper:.4g}" in text
    assert f"Anderson-Darling {results.outlook.adequacy.goodness.ad:.4g}" in text
    assert "Recommended: Weibull" in text
    assert data.source in text


def test_names_stay_text():
    report = html_report(hostile_results())
    assert HTML not in report
    text = text_of(report)
    for written in (f"</title>{HTML}", f"a{HTML}", f"t{HTML}", f"u{HTML}", "<i>spare</i>"):
        assert written in text


def test_a_doubt_about_the_file_is_beside_the_verdict():
    sample = lc.read_sample(b"time,status\n5,2\n8,2\n9,1\n14,2\n20,2\n22,1\n")
    text = text_of(html_report(Results(lc.compare(sample, ["exponential"]), bootstrap=0)))
    assert text.index("Check this") < text.index("The fit beside the data")


@pytest.mark.parametrize(
    ("sample", "models", "expected"),
    [
        (hard_case("one_failure_last"), ["weibull"], "No finite optimum"),
        (hard_case("one_failure_last"), ["weibull", "gamma"], "No model is recommended"),
        (
            lc.Sample.from_intervals([0, 5, 10, 20], [5, 10, 20, np.inf], [3, 8, 6, 4]),
            ["weibull"],
            "Fit not tested",
        ),
        (lc.Sample([2, 3, 9, 12, 15], entry=[1, 1, 8, 8, 8]), ["exponential"], "entered late"),
        (
            lc.Sample([2, 3, 9, 12, 15], [1, 1, 1, 0, 0], group=list("aaabb")),
            ["exponential"],
            "could not be fitted to group b",
        ),
    ],
)
def test_awkward_results_are_explained(sample, models, expected):
    assert expected in text_of(html_report(Results(lc.compare(sample, models), bootstrap=0)))

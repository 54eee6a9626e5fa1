import json

import numpy as np
import pytest
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.analyses.data import load
from lifetimes_core.analyses.fit import ANALYSIS
from lifetimes_core.analyses.fit.options import FitOptions
from lifetimes_core.explain.calculator import Question, StepCalculator
from lifetimes_core.explain.outlook import TOO_SHORT, Outlook
from lifetimes_core.plots.probability import paper_figure
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.evidence import too_little_known
from lifetimes_core.terms import CLINICAL
from tests.support import TESTS


def outlook_of(sample, **settings):
    sample = lc.load_dataset(sample).sample if isinstance(sample, str) else sample
    return Outlook(lc.average(sample), bootstrap=19, **settings)


def labels(answers):
    return [answer.label for answer in answers]


def test_a_few_failures_in_a_young_fleet_give_figures_inside_the_data():
    rng = np.random.default_rng(3)
    life, age = 12_000 * rng.weibull(2, 1500), rng.uniform(100, 2050, 1500)
    outlook = outlook_of(lc.Sample(np.minimum(life, age), life < age))
    supported = ["B1 life", "Survival to 2,000", "Restricted mean"]
    assert labels(outlook.headlines.supported) == supported
    assert labels(outlook.headlines.beyond) == ["Median", "B10 life", "Mean life"]
    assert outlook.headlines.supported[1].estimate == pytest.approx(0.973, abs=0.015)
    assert (outlook.risk.plateau, outlook.adequacy.has_power) == (None, False)


def test_the_colon_trial_leads_with_no_mean_and_quotes_kaplan_meier():
    outlook = outlook_of("colon_cancer", terms=CLINICAL)
    assert labels(outlook.headlines.beyond) == ["Mean survival time"]
    assert outlook.risk.plateau == TOO_SHORT
    median = lc.kaplan_meier(outlook.average.sample).life(0.5).estimate
    assert outlook.quoted.startswith(f"Kaplan-Meier median {median:,.0f} (95% interval: ")


def test_lives_that_begin_long_before_the_watch_give_way_to_survival_from_entry():
    outlook = outlook_of("channing_house")
    assert {answer.meaning for answer in outlook.headlines.supported} == {"Of those at 900"}


@pytest.mark.parametrize("name", ["nearly_all_left_censored", "entry_just_before_exit"])
def test_data_that_show_next_to_nothing_get_no_figure(name):
    outlook = outlook_of(lc.read_sample(TESTS / "hard_cases" / f"{name}.csv"))
    assert (list(outlook.headlines), outlook.quoted, outlook.risk.pattern) == ([], "", "")
    assert outlook.caveats[0].kind == "too little"
    assert outlook.lives.mean.warnings[-1].kind == "too_little_known"


def test_no_bundled_set_shows_too_little():
    assert not any(too_little_known(lc.load_dataset(name).sample) for name in lc.dataset_names())


def test_the_quiet_line_has_the_textbooks_weibull_and_says_why_ours_differs():
    outlook = outlook_of("bank_waiting")
    time = outlook.average.sample.time
    shape, _, scale = stats.weibull_min.fit(time, floc=0)
    b10 = stats.weibull_min.ppf(0.1, shape, 0, scale)
    assert outlook.quoted.startswith(
        f"Weibull: β {shape:.3g}, η {scale:.4g}, B10 {b10:.3g}. Sample mean {time.mean():.3g}. "
        "Our B10 is higher, as "
    )
    early = outlook_of(lc.Sample([2, 3, 5, 9], [1, 1, 1, 0], [1, 1, 1, 9]), terms=CLINICAL)
    assert early.quoted == "Kaplan-Meier median not reached."


def test_a_step_curve_answers_only_within_the_data():
    calculator = StepCalculator(lc.kaplan_meier(lc.Sample([2, 3, 5, 9, 9], [1, 1, 0, 0, 0])))
    answers = calculator.life(0.5), calculator.mean(), *map(calculator.survival, (1, 4, 10))
    assert [a.value for a in answers] == ["Not reached", "Not known", "100%", "60%", "Not known"]
    inspected = lc.Sample.from_intervals([0, 10, 20], [10, 20, np.inf], [2, 5, 3])
    assert StepCalculator(lc.kaplan_meier(inspected)).life(0.5).value == "10 to 20"


def test_kaplan_meier_gives_the_json_the_report_and_the_script_their_figures(capsys):
    data = load(SavedData("lung_cancer"), "lifetimes")
    asked = {"ranked": ("weibull",), "bootstrap": 0, "questions": (Question("survival", 365.0),)}
    result = ANALYSIS.run(data, FitOptions(kaplan_meier=True, **asked), None)
    found = json.loads(ANALYSIS.json(data, result))
    assert [found["answer"]["median"][k] for k in ("estimate", "lower", "upper")] == [310, 284, 361]
    assert found["answer"]["questions"][0]["estimate"] == pytest.approx(0.409, abs=5e-4)
    assert (found["answer"]["by"], found["kaplan_meier"][0]["at_risk"]) == ("kaplan_meier", 228)
    assert "Nelson-Aalen" in ANALYSIS.report(data, result)
    exec(ANALYSIS.script(result), {})
    assert "310 days. 95% interval: 284 to 361 days" in capsys.readouterr().out


def test_rank_regression_is_drawn_with_its_own_points():
    times = [16, 34, 53, 75, 93, 120]
    figure = paper_figure(lc.fit(times, "weibull", "rrx").uncertainty(bootstrap=39))
    points = next(trace for trace in figure.data if trace.name == "Median ranks")
    assert points.customdata == pytest.approx(stats.beta.median(range(1, 7), range(6, 0, -1)))
    assert "shape β 1.443" in figure.layout.annotations[0].text

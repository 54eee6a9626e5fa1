import numpy as np
import pytest
from scipy import stats
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from lifetimes_core.export.study_tables import rank_table, results_table
from lifetimes_core.export.tables import to_latex
from lifetimes_core.plots.estimate_spread import spread_figure
from lifetimes_core.plots.studies import error_figure, rank_figure, sampling_figure
from lifetimes_core.studies.accuracy import MEASURES
from lifetimes_core.studies.study import Study
from pages.widgets.estimators.form import CENSORED, HISTORIES
from pages.widgets.state.page_state import OpenTab
from tests.support import ROOT


def visit(**query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/estimators.py")
    app.query_params.update(query)
    assert not app.run().exception
    return app


def run(app):
    # AppTest does not send an expander's state back, as a browser does.
    app.session_state["study_designing"] = True
    assert not app.run().exception
    return app


def fill(app, **fields):
    for name, text in fields.items():
        app.text_input(f"study_field_{name}").set_value(text)
    return run(app)


def run_button(app):
    return next((button for button in app.button if button.label == "Run the study"), None)


def words(app):
    return " ".join(text.value for text in [*app.markdown, *app.caption]).replace("\\", "")


def test_it_opens_on_a_finished_study_with_every_tab_working():
    app = visit()
    assert len(app.get("plotly_chart")) == 3 and "ranks first" in words(app)
    assert "Where the estimates of shape fall" in app.get("plotly_chart")[0].proto.spec
    app.session_state["study_options"] = OpenTab("Means and medians")
    assert "Estimates at n = 10" in app.run().get("plotly_chart")[1].proto.spec
    for tab, rows in {"All results": 24, "All ranks": 5}.items():
        app.session_state["study_options"] = OpenTab(tab)
        assert len(app.run().dataframe[0].value) == rows
    app.session_state["study_options"] = OpenTab("The methods")
    assert "Maximum likelihood." in words(app.run())


def test_a_link_from_a_fit_runs_its_study():
    app = visit(model="exponential", lam="0.1034", n="30", methods="mle,ls")
    study = app.session_state["study"]
    assert study.design.cells == [((0.1034,), 30)] and study.is_complete
    assert study.conclusion() in words(app)
    assert run(app).text_input("study_field_exponential_lam").value == "0.1034"


@pytest.mark.parametrize(
    "query",
    [
        {"model": "nope"},
        {"model": "exponential", "lam": "1", "self": "1"},
        {"model": "gkme", "alpha": "-1", "lam": "1"},
        {"model": "gkme"},
    ],
)
def test_a_bad_link_says_so_and_leaves_a_chart(query):
    app = visit(**query)
    assert "cannot be run" in app.warning[0].value and app.get("plotly_chart")


def test_ones_own_design_is_estimated_and_then_run():
    app = fill(run(visit()), weibull_shape="1, 2", n="12", replications="20")
    assert "2 settings × 1 sample size × 4 methods × 20 replications = 160 fits: **about" in words(
        app
    )
    assert "study" not in app.session_state
    run_button(app).click()
    truth, methods = {"shape": [1, 2], "scale": 1}, ["mle", "mps", "ls", "ad"]
    expected = lc.simulate("weibull", truth, 12, methods, 20)
    assert run(app).session_state["study"].table.equals(expected.table)


@pytest.mark.parametrize(("kind", "said"), [(CENSORED, "20% censored"), (HISTORIES, "repair hist")])
def test_censored_samples_and_repair_histories(kind, said):
    app = run(visit())
    app.segmented_control("study_field_kind").set_value(kind)
    run_button(fill(app, n="12", replications="5")).click()
    assert said in words(run(app))


def test_bad_and_oversized_designs_are_refused():
    app = fill(run(visit()), n="ten")
    assert "not a number" in app.error[0].value and not run_button(app)
    fill(app, n="20", replications="1000000")
    assert "too large for a shared server" in app.warning[0].value and not run_button(app)
    assert "hazard-lab simulate weibull shape=1.5 scale=1 --n 20" in app.code[0].value
    assert "minutes" in fill(app, n="5000", replications="120000").warning[0].value
    assert "study" not in visit(model="weibull", shape="1", scale="1", n="100000").session_state


def test_the_hills_are_the_sampling_distributions():
    # The estimate of an exponential's rate has a known law: n/λ̂ is a gamma of shape n.
    study = lc.simulate("exponential", {"lam": 1}, [10, 40], ["mle"], 4000, seed=1)
    *hills, truth = spread_figure(study, "lam").data
    assert [hill.name for hill in hills] == ["n = 10", "n = 40"] and truth.x == (1, 1)
    x = np.array(hills[0].x[1:-1])
    exact = np.array([stats.invgamma.pdf(x, n, scale=n) for n in (10, 40)])
    drawn = np.array([hill.y[1:-1] for hill in hills])
    np.testing.assert_allclose(drawn / drawn.max(), exact / exact.max(), atol=0.08)


def test_the_charts_and_tables_show_the_studys_numbers():
    study = lc.simulate("weibull", {"shape": [1, 2], "scale": 1}, [10, 20], ["mle", "ls"], 30)
    rows = study.table.query("true == 2 and method == 'ls'")
    for measure in MEASURES:
        assert list(error_figure(study, "shape", measure, 1).data[1].y) == rows[measure].tolist()
    errors = study.estimates(3).loc["ls", "shape"] - 2
    printed = results_table(study).set_index(["True", "n", "Method"])["RMSE"].sort_index()
    assert printed[2, 20, "Least squares"].item() == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert sampling_figure(study, "shape", 3).data[0].median[1] == rows["median"].iloc[1]
    assert rank_figure(study).data[0].z[:, -1].tolist() == study.overall_ranks()["rank"].tolist()
    assert rank_table(study).iloc[-2, 2:].sum() == 4 * (1 + 2)
    assert "Least squares & shape = 2" in to_latex(results_table(study)).replace("$", "")
    stopped = Study(study.design, study.results[:3])
    assert list(rank_figure(stopped, setting=1).data[0].x) == ["10", "Overall"]

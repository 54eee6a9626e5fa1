import io
import runpy

import pandas as pd
import pytest

from tests.browser.steps import saved, upload
from tests.live_app import settle
from tests.support import ROOT


def test_an_uploads_results_leave_in_every_format(page, tmp_path, monkeypatch):
    name, content = "=it's <b>.csv", (ROOT / "data" / "gehan.csv").read_bytes()
    page.goto("/fit?model=weibull")
    upload(page, name, content)
    page.get_by_text("This pools the groups").wait_for()
    settle(page)
    page.get_by_role("tab", name="Which model is best?").click()
    settle(page)
    page.get_by_role("tabpanel").get_by_role("button", name="Download", exact=True).last.click()

    def ranking_as(extension):
        with page.expect_download() as download:
            page.locator(f".st-key-download_ranking_{extension}").get_by_role("button").click()
        return io.BytesIO(download.value.path().read_bytes())

    ranking = pd.read_csv(ranking_as("csv"), index_col=0)
    workbook = pd.read_excel(ranking_as("xlsx"), index_col=0, engine="openpyxl")
    pd.testing.assert_frame_equal(workbook, ranking)
    aic = ranking.loc["Weibull", "AIC"]
    assert f"{aic:.2f}" in ranking_as("tex").read().decode("ascii")
    assert "<h1>=it&#39;s &lt;b&gt;.csv</h1>" in saved(page, "Save a report").decode()

    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_bytes(content)
    (tmp_path / "again.py").write_bytes(saved(page, "Python script"))
    assert runpy.run_path("again.py")["fit"].aic == pytest.approx(aic, rel=1e-12)

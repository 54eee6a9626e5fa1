import io
import runpy

import pandas as pd
import pytest

from tests.live_app import settle
from tests.support import ROOT


def saved(page, label):
    with page.expect_download() as download:
        page.get_by_test_id("stDownloadButton").get_by_role("button", name=label).first.click()
    return download.value.path().read_bytes()


def test_an_uploads_results_leave_in_every_format(page, tmp_path, monkeypatch):
    name, content = "=it's <b>.csv", (ROOT / "data" / "gehan.csv").read_bytes()
    page.goto("/fit?model=weibull")
    page.get_by_text("Upload a file").click()
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_text("This fit pools the groups").wait_for()
    settle(page)

    ranking = pd.read_csv(io.BytesIO(saved(page, "CSV")), index_col=0)
    workbook = pd.read_excel(io.BytesIO(saved(page, "Excel")), index_col=0, engine="openpyxl")
    pd.testing.assert_frame_equal(workbook, ranking)
    aic = ranking.loc["Weibull", "AIC"]
    assert f"{aic:.2f}" in saved(page, "LaTeX").decode("ascii")
    report = saved(page, "Save a report").decode()
    assert "<h1>=it&#39;s &lt;b&gt;.csv</h1>" in report
    assert "Your choice: Weibull" in report

    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_bytes(content)
    (tmp_path / "again.py").write_bytes(saved(page, "Python script"))
    assert runpy.run_path("again.py")["fit"].aic == pytest.approx(aic, rel=1e-12)

from datetime import date, timedelta
from itertools import accumulate

from playwright.sync_api import expect

from tests.browser.steps import go_to, saved

GAPS = [210, 150, 260, 120, 170, 60, 95, 140, 40, 72, 21, 35, 48, 12]


def test_deciding_from_repair_dates_whether_a_machine_is_wearing_out(page, tmp_path):
    dates = [date(2019, 3, 14) + timedelta(days) for days in accumulate(GAPS, initial=0)]
    log = tmp_path / "pump 7.csv"
    log.write_text("Repair date;Work done\n" + "".join(f"{d:%d.%m.%Y};seal\n" for d in dates))

    page.goto("/")
    go_to(page, "Repairable systems")
    verdict = page.locator(".st-key-verdict")
    expect(verdict).to_contain_text("as a system ages")
    expect(page.locator(".st-key-repair_events .js-plotly-plot")).to_be_in_viewport(ratio=0.8)

    page.get_by_text("Upload a file").click()
    page.locator("input[type=file]").set_input_files(log)
    expect(verdict).to_contain_text("Wearing out")
    expect(verdict).to_contain_text("shorter than the last; chance alone is unlikely")
    expect(page.locator(".st-key-gaps")).to_contain_text("Gap (days)")
    drawn = page.locator(".st-key-gaps .js-plotly-plot").evaluate("c => [...c._fullData[0].y]")
    assert drawn == GAPS
    expect(page.get_by_text("The next failure is as likely as not")).to_contain_text("days")

    go_to(page, "Home")
    expect(verdict).to_have_count(0)
    go_to(page, "Repairable systems")
    expect(verdict).to_contain_text("Wearing out")
    assert "Wearing out" in saved(page, "Save a report").decode()

import pandas as pd
from playwright.sync_api import expect

import lifetimes_core as lc
from tests.browser.steps import choose, go_to, saved, upload
from tests.live_app import settle


def test_a_clinicians_file_goes_from_fit_to_groups_and_to_cox(page):
    table = pd.DataFrame(lc.load_table("lung_cancer"))
    page.goto("/fit")
    upload(page, "lung.csv", table.to_csv(index=False).encode())
    expect(page.get_by_text("lung.csv")).not_to_have_count(0)
    settle(page)
    go_to(page, "Compare groups")
    expect(page.get_by_text("426 for female and 270 for male")).to_be_visible()
    expect(page.locator(".st-key-survival_by_group")).to_contain_text("Number at risk")
    choose(page, "Confidence", "90% interval")
    expect(page.get_by_text("Brackets hold 90% intervals")).to_be_visible()

    page.get_by_role("radio", name="Regression").click()
    page.get_by_role("radio", name="Cox").click()
    expect(page.get_by_text("male, against female: has 1.7 times")).to_be_visible()
    settle(page)
    assert "426 for female" in saved(page, "Save a report").decode()

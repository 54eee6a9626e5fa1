from lifetimes_core.export.report import html_report
from playwright.sync_api import expect

from tests.browser.steps import saved
from tests.export.hostile import HTML, hostile_results


def test_the_report_draws_offline_and_runs_none_of_the_users_text(browser, tmp_path):
    path = tmp_path / "report.html"
    path.write_text(html_report(hostile_results()), encoding="utf-8")
    with browser.new_context(offline=True) as context:
        page, requested, complaints = context.new_page(), [], []
        page.on("request", lambda request: requested.append(request.url))
        page.on("pageerror", lambda error: complaints.append(error))
        page.on("console", lambda line: line.type == "error" and complaints.append(line.text))
        page.goto(path.as_uri())
        expect(page.locator(".chart:has(.scatterlayer .trace)")).to_have_count(9)
        expect(page.locator("#hazard_by_group .legendtext")).to_have_text([f"a{HTML}", f"b{HTML}"])
        expect(page.locator("#survival .xtitle")).to_have_text(f"Time (u{HTML})")
        assert page.title().startswith(f"</title>{HTML}")
        assert page.locator("img").count() == 0
        assert (requested, complaints) == ([path.as_uri()], [])
        page.get_by_role("button", name="Save figure").first.click()
        assert saved(page, "Save SVG").startswith(b"<svg")

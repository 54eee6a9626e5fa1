import re

from playwright.sync_api import expect

from tests.live_app import settle


def test_a_gallery_chart_opens_in_explore_with_its_shape(page):
    page.goto("/shapes?shape=bathtub")
    settle(page)
    page.locator(".st-key-card_all_chen").click(position={"x": 70, "y": 30})
    expect(page).to_have_url(re.compile(r"/explore\?.*model=chen"))
    expect(page.locator(".headline")).to_contain_text("Bathtub")


def test_an_arrow_in_the_table_of_models_opens_in_explore(page):
    page.goto("/shapes?view=By+model")
    with page.expect_popup() as opened:
        page.get_by_role("row", name="Lomax").first.get_by_role("link").click()
    expect(opened.value.locator(".headline")).to_contain_text("Decreasing")


def test_a_lesson_marks_an_answer_and_keeps_its_place(page):
    page.goto("/learn?lesson=memory")
    page.get_by_test_id("stRadio").get_by_text("2 years", exact=True).click()
    expect(page.get_by_text("Not quite.")).to_be_visible()
    page.get_by_test_id("stRadio").get_by_text("10 years", exact=True).click()
    expect(page.get_by_text("The fuse has no memory")).to_be_visible()

    page.get_by_role("link", name="Home").click()
    expect(page.get_by_text("The fuse has no memory")).to_have_count(0)
    page.get_by_test_id("stSidebar").get_by_role("link", name="Learn").click()
    expect(page.get_by_text("The fuse has no memory")).to_be_visible()
    expect(page).to_have_url(re.compile("lesson=memory"))

    page.get_by_role("button", name="Next:").click()
    expect(page).to_have_url(re.compile("lesson=scale"))
    page.reload()
    expect(page.get_by_text("Scale (years)")).to_be_visible()

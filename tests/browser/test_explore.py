import math
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.formatting import format_number
from tests.live_app import running_server, settle


def ready(page):
    page.wait_for_selector('.explorer[data-ready="true"]')
    settle(page)


def visit(page, query=""):
    page.goto(f"/explore?{query}")
    ready(page)


def query_of(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def hazard_line(page):
    return page.locator("[data-curve=hazard] .main").get_attribute("d")


def axis_labels(page):
    return page.locator("[data-curve] > svg > text").all_text_contents()


def mean_of(page):
    return page.locator(".numbers dd").first


def button(page, name):
    return page.get_by_role("button", name=name).filter(visible=True)


def test_curves_follow_a_drag_and_exact_numbers_follow_the_release(page):
    visit(page, "model=weibull&shape=2&scale=1")
    for part in (page.get_by_role("slider").last, page.locator(".small"), page.locator(".numbers")):
        expect(part).to_be_in_viewport(ratio=1)
    box, labels = page.get_by_role("slider", name="shape").bounding_box(), axis_labels(page)
    y, lines = box["y"] + box["height"] / 2, set()
    page.mouse.move(box["x"] + 0.65 * box["width"], y)
    page.mouse.down()
    for share in (0.6, 0.55, 0.45, 0.4, 0.35):
        page.mouse.move(box["x"] + share * box["width"], y)
        lines.add(hazard_line(page))
    assert len(lines) == 5
    expect(page.locator(".headline")).to_contain_text("Decreasing")
    assert query_of(page)["shape"] == "2"
    numbers = page.locator(".numbers dd").all_text_contents()

    page.mouse.up()
    ready(page)
    shape = float(query_of(page)["shape"])
    assert shape < 1
    expect(mean_of(page)).to_have_text(
        format_number(lc.MODELS["weibull"](shape=shape, scale=1).mean())
    )
    assert page.locator(".numbers dd").all_text_contents() == numbers
    assert axis_labels(page) == labels

    line = hazard_line(page)
    button(page, "Share").click()
    page.goto(page.get_by_test_id("stCode").inner_text())
    ready(page)
    assert (axis_labels(page), hazard_line(page)) == (labels, line)


def test_the_keyboard_and_exact_entry(page):
    visit(page, "model=weibull&shape=1&scale=1")
    slider, entry = page.get_by_role("slider", name="shape"), page.get_by_label("value of scale")
    slider.press("ArrowRight")
    page.wait_for_url("**shape=1.05*")
    # The address changes before the page has taken in the rest of the answer.
    ready(page)
    page.keyboard.press("ArrowLeft")
    page.wait_for_url("**shape=1&*")
    expect(page.locator(".headline")).to_contain_text("Constant")
    expect(slider).to_be_focused()

    entry.fill("-3")
    entry.press("Enter")
    expect(page.locator(".refusal")).to_have_text("scale must be greater than 0, not -3.")
    expect(entry).to_have_value("1")
    entry.fill("27000")
    entry.press("Enter")
    expect(mean_of(page)).to_have_text("27,000")
    assert "100,000" in axis_labels(page)


def test_a_click_on_the_map_moves_the_sliders(page):
    visit(page, "model=exponentiated_weibull")
    image = page.locator(".map image")
    box = image.bounding_box()
    image.click(position={"x": 0.9 * box["width"], "y": 0.6 * box["height"]})
    expect(page.locator(".headline")).to_contain_text("Upside-down bathtub")
    ready(page)
    values = query_of(page)
    assert float(values["alpha"]) == pytest.approx(10**0.8, rel=0.1)
    assert float(values["shape"]) == pytest.approx(10**-0.2, rel=0.1)
    expect(page.get_by_label("value of α")).to_have_value(values["alpha"])
    dot = page.locator(".map .here").bounding_box()
    assert dot["x"] + dot["width"] / 2 == pytest.approx(box["x"] + 0.9 * box["width"], abs=4)


def test_show_a_bathtub_find_its_turn_and_send_the_link(page):
    visit(page)
    button(page, "↗︎ Bathtub").click()
    expect(page.locator(".headline")).to_contain_text("Bathtub")
    ready(page)
    values = query_of(page)
    shape = lc.MODELS[values.pop("model")](**values).hazard_shape()
    turn = f"turns at {format_number(shape.turning_points[0], 3)}"
    expect(page.get_by_text(turn)).to_be_visible()
    line = hazard_line(page)
    button(page, "Share").click()
    link = urlsplit(page.get_by_test_id("stCode").inner_text())
    assert link.path == "/explore"

    with running_server() as fresh:
        page.goto(f"{fresh.url}{link.path}?{link.query}")
        ready(page)
        expect(page.get_by_text(turn)).to_be_visible()
        assert hazard_line(page) == line


def test_pin_build_a_model_fan_download_and_come_back(page):
    visit(page, "model=gamma")
    button(page, "Pin curve").click()
    expect(page.locator(".legend")).to_contain_text("Pinned")
    button(page, "Build your own").click()
    page.get_by_role("radio", name="Reshape a model").click()
    button(page, "Explore this model").click()
    expect(page.locator(".legend")).to_contain_text("Pinned: Gamma (shape = 2, scale = 1)")
    page.get_by_label("Fan of curves").select_option("alpha")
    expect(page.locator("[data-curve=hazard] .compared")).to_have_count(5)
    page.locator(".axes summary").click()
    button(page, "Log time").click()
    page.wait_for_url("**log=time*")
    ready(page)
    before = query_of(page)
    assert before["model"] == "gkm(weibull)"

    button(page, "Share").click()
    with page.expect_download() as download:
        button(page, "Curves").click()
    assert pd.read_csv(download.value.path())["curve"].nunique() == 6
    page.keyboard.press("Escape")

    for tab in ("For a paper", "Properties"):
        page.get_by_role("tab", name=tab).click()
        settle(page)
    expect(page.get_by_text("Bowley skewness")).to_be_visible()
    page.get_by_role("link", name="Home").click()
    expect(page.locator(".explorer")).to_have_count(0)
    page.get_by_test_id("stSidebar").get_by_role("link", name="Explore").click()
    ready(page)
    assert query_of(page) == before
    expect(page.get_by_text("Bowley skewness")).to_be_visible()
    button(page, "Unpin").click()
    expect(page.locator("[data-curve=hazard] .compared")).to_have_count(4)


def test_clicks_that_outrun_their_answers_all_count(page):
    visit(page, "model=weibull&shape=2&scale=1")
    page.locator(".explorer").evaluate("""async root => {
      for (const button of root.querySelectorAll(".pin, .log")) {
        button.click();
        await new Promise(requestAnimationFrame);
      }
    }""")
    ready(page)
    assert query_of(page).items() >= {"pins": "weibull~2~1", "log": "both"}.items()


def test_a_time_is_typed_or_clicked_and_stays_for_a_typed_formula(page):
    visit(page, "model=weibull&shape=2&scale=40")
    time, cells = page.get_by_label("At time"), page.locator(".at-time td")
    time.fill("30")
    time.press("Enter")
    page.get_by_label("Further span").fill("20")
    page.keyboard.press("Enter")
    law = stats.weibull_min(2, scale=40)
    left = law.expect(lambda t: t - 30, lb=30, conditional=True)
    right = [law.sf(30), law.cdf(30), law.pdf(30), 0.0375, 0.5625, left, math.exp(-1)]
    expect(cells).to_have_text([format_number(value) for value in right])
    page.locator("[data-curve=sf] .main").click(force=True)
    expect(time).not_to_have_value("30")
    assert float(time.input_value()) == pytest.approx(50, abs=1)
    expect(cells.first).to_have_text(format_number(law.sf(float(time.input_value()))))

    button(page, "Build your own").click()
    page.locator("textarea").fill("h(x) = 2x/(1 + x^2)")
    page.keyboard.press("Enter")
    expect(cells.first).to_have_text(format_number(1 / (1 + float(time.input_value()) ** 2)))


def test_the_projector_has_one_large_chart_and_stays_in_the_link(page):
    visit(page, "model=weibull&shape=2&fan=shape")
    page.get_by_text("Projector").click()
    page.wait_for_url("**projector=hazard*")
    button(page, "Cumulative hazard").click()
    page.wait_for_url("**projector=cumhazard*")
    page.reload()
    ready(page)
    chart = page.locator("[data-curve] > svg").filter(visible=True)
    expect(chart).to_have_attribute("aria-label", "Cumulative hazard against time")
    expect(chart).to_be_in_viewport(ratio=1)
    box = chart.bounding_box()
    assert box["width"] > 850 and box["height"] > 480
    ends = chart.locator(".end").all()
    assert sorted(end.text_content() for end in ends) == [
        f"shape = {value}" for value in (0.5, 1, 1.5, 2, 3)
    ]
    assert all(end.bounding_box()["height"] > 20 for end in ends)


def test_any_quantile_and_a_marker_that_covers_no_label(page):
    visit(page, "model=weibull&shape=2&scale=1")
    share, time = page.get_by_label("Per cent failed"), page.locator(".quantile dd")
    share.fill("99.9")
    share.press("Enter")
    expect(time).to_have_text(format_number(math.sqrt(math.log(1000))))
    page.wait_for_url("**quantile=0.999*")
    share.fill("100")
    share.press("Enter")
    expect(page.locator(".refusal")).to_contain_text("below 100%")
    expect(share).to_have_value("99.9")

    label = page.locator(".map .region").filter(has_text="Increasing")
    was = label.bounding_box()
    page.mouse.click(was["x"] + was["width"] / 2, was["y"] + was["height"] / 2)
    ready(page)
    dot, now = page.locator(".map .here").bounding_box(), label.bounding_box()
    assert was["y"] < dot["y"] < was["y"] + was["height"]
    assert dot["y"] > now["y"] + now["height"] or dot["y"] + dot["height"] < now["y"]


def test_a_preset_with_slight_turns_closes_in_on_them(page):
    visit(page, "model=grl")
    button(page, "Falls, rises, falls").click()
    expect(page.locator(".caption")).to_contain_text("does not start at 0")
    expect(page.locator(".turn")).to_have_count(2)
    button(page, "J-shaped").click()
    expect(page.locator(".headline")).to_contain_text("Increasing")
    expect(page.locator(".caption")).not_to_contain_text("does not start at 0")

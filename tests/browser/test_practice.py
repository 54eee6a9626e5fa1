from lifetimes_core.course.exercises import practice_bank
from tests.support import ROOT


def test_answers_are_marked_as_students_type_them(browser):
    bank, page = practice_bank("memory"), browser.new_page()
    page.add_script_tag(path=ROOT / "lifetimes_core" / "course" / "practice.js")
    page.evaluate("bank => mountPractice(document.body, bank)", bank)

    def shown():
        question = page.locator(".question").inner_text()
        return next(each for each in bank["exercises"] if each["question"] == question)

    def verdict(typed):
        page.get_by_role("textbox").fill(typed)
        page.keyboard.press("Enter")
        return page.get_by_role("status").inner_text()

    first = shown()
    answer, (mistake, wrong) = first["answer"], next(iter(first["mistakes"].items()))
    assert verdict(f"{wrong:.3g}") == f"Not quite. {mistake}"
    assert verdict("") == verdict("half") == "Type a number, such as 12.5."
    assert verdict(f"{answer * 1.03:.4f}").startswith("Close")
    assert verdict(f"{answer / 100:.4f}%").startswith("Not quite")
    assert page.get_by_role("listitem").count() == 0
    forms = f"{answer:.3g} %", f"{answer:.2f}".replace(".", ","), f"{answer / 100:.4f}"
    assert {verdict(typed) for typed in (*forms, f"{answer * 70:.0f}/7000")} == {"Right."}
    assert page.get_by_role("listitem").all_inner_texts() == first["working"]
    page.get_by_role("button", name="New numbers").click()
    assert shown() != first and page.get_by_role("listitem").count() == 0
    page.close()

"""A seeded random walk over Fit, Compare and Repairable, as a visitor would click.

After each step the saved analysis may differ only in the choice that was touched. At the end of
each leg the screen, the report, the script and the reopened file must agree.

    python -m tests.browser.walk --steps 1000 [--seed 1] [--app FOLDER]
"""

import argparse
import base64
import json
import logging
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Error as BrowserError

from tests.browser.steps import JOURNEYS, go_to, open_saved, saved, text_of, upload
from tests.live_app import ROOT, open_browser, running_server, settle

TITLES = {"fit": "Fit", "compare": "Compare groups", "repairable": "Repairable systems"}
FILES = {
    "fit": ["status_named_flag.xlsx", "two_time_columns.xlsx"],
    "compare": ["two_time_columns.xlsx"],
    "repairable": ["machine_a.csv", "machine_b.csv", "fleet_of_cranes.csv"],
}
# A control changes one choice, except for these, whose one choice is saved under several names.
SEVERAL = {
    "Answer by": r"fit\.(model|kaplan_meier|averaged|fixed|intervals|bootstrap)",
    "Confidence": r"\w+\.(level|bound)",
    "Method of estimation": r"fit\.(method|intervals)|repairable\.method",
    "Models to compare, in these charts and in a table": r"fit\.(drawn|averaged)",
    "Compare by": r"compare\.groups\.(column|time)",
    "Take a column as a": r"compare\.regression\.(categories|transforms|at)",
}
READING = r"data\.(options|unit)"
KINDS = ("Selectbox", "MultiSelect", "ButtonGroup", "Radio", "NumberInput", "TextInput", "Checkbox")
_CONTROLS = ", ".join(f"[data-testid=st{kind}]" for kind in KINDS)
_DESCRIBE = """all => all.map((control, place) => ({
  place, kind: control.dataset.testid.slice(2),
  label: (control.querySelector("[data-testid=stWidgetLabel]")?.textContent
    || control.querySelector("[aria-label]")?.ariaLabel || "").trim(),
  key: control.closest(".stElementContainer").className,
  usable: control.checkVisibility({visibilityProperty: true}) && control.offsetHeight > 0
    && !control.closest("details:not([open])") && !control.querySelector("input:disabled"),
})).filter(control => control.usable)"""
# These give other data or leave the analysis, or would take minutes, or save nothing.
_NOT_WALKED = re.compile(r"_source|_dataset|simulating|latex_|bootstrap|intervals|_answer_")
_LEADS = ":is([class*=_answer], .st-key-verdict) .stMarkdown strong"
_VALUES = ".life .value, [data-testid=stMetricValue]"
_FIGURES = f"{_VALUES}, {_LEADS}"
_NO_OPTION = re.compile("Select all|No results")
_NUMBER = r"\d[\d,]*\.?\d*(?:e[-+]?\d+)?"


class Walk:
    def __init__(self, browser, url, seed):
        self.browser, self.url, self.random = browser, url, random.Random(seed)
        self.steps, self.checks, self.divergences, self.trail = 0, 0, [], []

    def leg(self, name, steps):
        """One visit, which starts with a file on that page."""
        self.name, self.known, self.files, self.latest = name, {}, [], None
        self.page = self.visit()
        moves = {
            self.change_a_control: 8,
            self.use_a_popover: 5,
            self.switch_tab: 2,
            self.switch_page: 2,
            self.look_at_another_source: 1,
            self.click_a_correction: 3,
            self.give_a_file: 1,
            self.paste: 1,
            self.reopen: 1,
        }
        try:
            end = self.steps + steps
            self.give_a_file()
            while self.steps < end:
                if self.latest is None and (self.answer() or self.random.random() < 0.5):
                    self.latest or self.answer() or self.give_a_file()
                else:
                    self.random.choices(list(moves), list(moves.values()))[0]()
            self.check_agreement()
        except BrowserError as error:
            self.diverge(f"could not go on: {error}")
            self.steps += 1
        finally:
            self.page.context.close()

    def visit(self):
        page = self.browser.new_context(viewport={"width": 1400, "height": 2200}).new_page()
        page.set_default_timeout(60_000)
        page.goto(f"{self.url}/{self.name}")
        settle(page)
        return page

    def diverge(self, what):
        self.divergences.append(f"step {self.steps}, {self.name}: {what} after {self.trail[-4:]}")
        print(self.divergences[-1], flush=True)

    def done(self, what, may_change="$"):
        """Ends a step. Gives the places that changed, which must match `may_change`."""
        settle(self.page)
        self.steps += 1
        self.trail.append(what := " ".join(what.split()))
        logging.info("%d %s: %s", self.steps, self.name, what)
        for crash in self.page.get_by_test_id("stException").all_inner_texts():
            self.diverge(f"the page crashed: {crash[:600]}")
        self.latest = None
        if not self.button("Save the analysis").count():
            # The change is not seen until there is something to save again.
            self.known = self.known if may_change == "$" else {}
            return []
        self.latest = self.save()
        self.files.append(self.latest)
        changed, now = [], parts_of(self.latest)
        for part in now.keys() & self.known.keys():
            old, new = self.known[part], now[part]
            changed += [place for place in old | new if old.get(place) != new.get(place)]
            for place in old | new:
                if old.get(place) != new.get(place) and not re.match(may_change, place):
                    self.diverge(f"{place} went from {old.get(place)} to {new.get(place)}")
        self.known |= now
        return changed

    def save(self):
        """Without a click of the mouse, which would close an open popover."""
        with self.page.expect_download() as download:
            self.button("Save the analysis").first.dispatch_event("click")
        return download.value.path().read_bytes()

    def button(self, label):
        return self.page.locator("button:visible", has_text=label)

    def any_of(self, locator):
        return locator.nth(self.random.randrange(count)) if (count := locator.count()) else None

    def give_a_file(self):
        name = self.random.choice(FILES[self.name])
        upload(self.page, name, content := (JOURNEYS / name).read_bytes())
        self.given(f"upload {name}", content)

    def paste(self):
        times = [round(self.random.weibullvariate(100, 1.5), 1) + 1 for _ in range(16)]
        rows = [f"{t},{int(i % 4 > 0)},{'AB'[i % 3 > 0]}" for i, t in enumerate(times)]
        ages = [f"{sum(times[: i + 1]):.1f}" for i in range(10)]
        lines = ["Age (hours)", *ages] if self.name == "repairable" else ["time,status,arm", *rows]
        self.page.get_by_role("radio", name="Paste numbers").click()
        settle(self.page)
        self.page.get_by_role("textbox", name="Your numbers").fill(text := "\n".join(lines))
        self.page.get_by_role("button", name="Read", exact=True).click()
        self.given("paste", text.encode())

    def given(self, what, content):
        """New data are read afresh, and no parameter is held for them."""
        is_new = not any(content_of(file) == content for file in self.files)
        self.known = {}
        self.done(what)
        if self.latest and content_of(self.latest) != content:
            self.diverge("other data are on show")
        places = [place for part in self.known.values() for place in part]
        if is_new and (kept := [p for p in places if re.match(r"data\.options|fit\.fixed", p)]):
            self.diverge(f"new data inherited {kept}")

    def answer(self):
        if answer := self.any_of(
            self.page.locator("[class*=_answer_] button:visible").filter(has=self.page.locator("p"))
        ):
            text = answer.inner_text()
            answer.click()
            self.done(f"answer {text}", READING)
        return bool(answer)

    def click_a_correction(self):
        labels = re.compile("Swap (failed|event)|^(Down|Up|To the nearest)$")
        if button := self.any_of(self.button(labels)):
            text = button.inner_text()
            button.click()
            if (
                not self.done(f"click {text}", READING)
                and self.latest
                and self.trail[-2:-1]
                and self.files[-2:-1] == [self.latest]
            ):
                self.diverge("the click changed nothing")

    def use_a_popover(self):
        labels = re.compile("[Ss]ettings|Display|Open a saved|Names and|Categories")
        popover = self.any_of(self.page.get_by_test_id("stPopoverButton").filter(has_text=labels))
        title = popover.locator("p").inner_text()
        popover.click()
        self.done(f"open {title}")
        if self.random.random() < 0.6:
            self.change_a_control("stPopoverBody")
        self.page.keyboard.press("Escape")
        self.page.get_by_test_id("stHeading").first.dispatch_event("click")
        self.page.mouse.click(700, 5)
        self.done("close it")

    def change_a_control(self, within="stMain"):
        controls = self.page.get_by_test_id(within).locator(_CONTROLS)
        usable = [c for c in controls.evaluate_all(_DESCRIBE) if not _NOT_WALKED.search(c["key"])]
        if not usable:
            return
        about = self.random.choice(usable)
        label = re.sub("^Take .* as a$", "Take a column as a", about["label"])
        value = self.operate(controls.nth(about["place"]), about)
        if value is None:
            return
        reads = re.search("st-key-(sample_|gaps_|watched_)", about["key"])
        own = rf"{self.name}\.|data\.wording"
        changed = self.done(f"{label} = {value}", READING if reads else SEVERAL.get(label, own))
        choices = {".".join(place.split(".")[:3]) for place in changed}
        if not reads and label not in SEVERAL and len(choices) > 1:
            self.diverge(f"one control changed {sorted(changed)}")

    def operate(self, control, about):
        """Gives what was picked or typed."""
        kind = about["kind"]
        if kind in ("Selectbox", "MultiSelect"):
            control.locator("input").click()
            self.page.get_by_role("listbox").wait_for()
            options = self.page.get_by_role("option").filter(has_not_text=_NO_OPTION)
            option = options.nth(self.random.randrange(max(1, min(options.count(), 6))))
            text = option.inner_text() if options.count() else None
            option.click() if text else None
            if kind == "MultiSelect" or not text:
                settle(self.page)
                if self.page.get_by_role("listbox").count():
                    self.page.keyboard.press("Escape")
            return text
        if kind in ("NumberInput", "TextInput"):
            values = ["3000", "5000", ""] if "until" in about["key"] else ["1", "2", "3", "20"]
            control.locator("input").fill(text := self.random.choice(values))
            control.locator("input").press("Enter")
            return text
        parts = {
            "ButtonGroup": "button[role], button[aria-pressed]",
            "Radio": "[role=radiogroup] label",
        }
        if option := self.any_of(control.locator(parts.get(kind, "label"))):
            text = option.inner_text()
            option.click()
            return text
        return None

    def switch_tab(self):
        if tab := self.any_of(self.page.get_by_role("tab")):
            title = tab.inner_text()
            tab.click()
            self.done(f"tab {title}", rf"{self.name}\.(tab|view)")

    def switch_page(self):
        """Fit and Compare share their data, so the walk may stay on the other."""
        other = self.random.choice([name for name in TITLES if name != self.name])
        go_to(self.page, TITLES[other])
        if "repairable" in (other, self.name):
            settle(self.page)
            go_to(self.page, TITLES[self.name])
        else:
            self.name = other
        self.done(f"go to {other}")

    def look_at_another_source(self):
        sources = self.page.locator("[class*=_source] [role=radio]")
        place = sources.evaluate_all("all => all.findIndex(each => each.ariaChecked === 'true')")
        sources.nth(2 if place == 1 else 1).click()
        settle(self.page)
        sources.nth(place).click()
        self.done("look at another source")

    def reopen(self):
        if self.files:
            file = self.random.choice(self.files)
            open_saved(self.page, file)
            self.name, self.known = json.loads(file)["page"], parts_of(file)
            self.done("reopen")
            if self.latest is None:
                self.diverge("the saved analysis did not open")

    def check_agreement(self):
        self.latest or self.reopen()
        if not (figures := self.page.locator(_FIGURES).all_inner_texts()) or not self.latest:
            return
        self.checks += 1
        script, report = saved(self.page, "Python script"), saved(self.page, "Save a report")
        self.done("save a report")
        words = text_of(report)
        if missing := [figure for figure in figures if " ".join(figure.split()) not in words]:
            self.diverge(f"the report lacks {missing}")
        printed = numbers_in(output_of(script))
        shown = self.page.locator(_VALUES).all_inner_texts()
        for figure in shown:
            if not all(is_among(text, printed) for text in re.findall(_NUMBER, figure)):
                self.diverge(f"the script does not print {figure}")
        other = self.visit()
        open_saved(other, self.latest)
        if (again := other.locator(_FIGURES).all_inner_texts()) != figures:
            self.diverge(f"the reopened file shows {again}, not {figures}")
        other.context.close()


def parts_of(file):
    """The values of the data and of each page, by their dotted places."""
    document = json.loads(file)
    data = document["data"] | {"text": hash(content_of(file)), "base64": None}
    return {
        name: dict(_leaves(name, v)) for name, v in (document["choices"] | {"data": data}).items()
    }


def _leaves(place, value):
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _leaves(f"{place}.{name}", inner)
    elif value is not None:
        yield place, value


def content_of(file):
    data = json.loads(file)["data"]
    return base64.b64decode(data.get("base64") or "") or (data.get("text") or "").encode()


def output_of(script):
    """Run in a folder with nothing else in it."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "script.py").write_bytes(script)
        settings = {"PYTHONPATH": str(ROOT), **os.environ}
        run = subprocess.run(
            [sys.executable, "script.py"], cwd=folder, env=settings, capture_output=True, text=True
        )
    return run.stdout if run.returncode == 0 else ""


def numbers_in(text):
    return [float(number.replace(",", "")) for number in re.findall(_NUMBER, text)]


def is_among(text, numbers):
    """Whether one of them rounds to it, as a number or as a percentage."""
    shown, digits = float(text.replace(",", "")), len(re.sub(r"e.*|\D", "", text).strip("0"))
    figures = [scale * number for number in numbers for scale in (1, 100)]
    return any(float(f"{figure:.{max(digits, 2)}g}") == shown for figure in figures)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=1000)
    parser.add_argument("--leg", type=int, default=50, help="The steps of one visit.")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--app", type=Path, default=ROOT, help="The folder of the app to try.")
    parser.add_argument("--pages", nargs="+", default=list(TITLES), choices=list(TITLES))
    parser.add_argument("--verbose", action="store_true", help="Print each step.")
    given = parser.parse_args()
    logging.basicConfig(level="INFO" if given.verbose else "WARNING", format="%(message)s")
    # Its workers and scripts must use its own library.
    os.environ["PYTHONPATH"] = str(given.app.resolve())
    with running_server(folder=given.app) as server, open_browser() as browser:
        walk = Walk(browser, server.url, given.seed)
        while walk.steps < given.steps:
            for name in given.pages:
                walk.leg(name, given.leg)
                counts = f"{walk.checks} ends checked, {len(walk.divergences)} divergences"
                print(f"{walk.steps} steps, {counts}", flush=True)
    return bool(walk.divergences)


if __name__ == "__main__":
    sys.exit(main())

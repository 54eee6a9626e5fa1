"""The app's pages, grouped by what people come for. The sidebar and Home are drawn from this."""

from typing import NamedTuple


class Page(NamedTuple):
    label: str
    icon: str
    # What it does for a visitor, in one line on Home.
    promise: str = ""


HOME = "app.py"
PURPOSES = {
    "Teaching": {
        "pages/learn.py": Page(
            "Learn", ":material/school:", "Short lessons, each with one thing to move."
        ),
        "pages/shapes.py": Page(
            "Hazard shapes", ":material/category:", "What causes each, and which models take it."
        ),
        "pages/draw.py": Page(
            "Draw a hazard", ":material/draw:", "Sketch one, and see the lifetimes it gives."
        ),
        "pages/explore.py": Page(
            "Explore", ":material/tune:", "Move a model's parameters and watch its curves."
        ),
    },
    "Your data": {
        "pages/fit.py": Page(
            "Fit", ":material/query_stats:", "How long do they last, and how sure is that?"
        ),
        "pages/compare.py": Page(
            "Compare groups", ":material/compare_arrows:", "Does a treatment or a stress matter?"
        ),
        "pages/repairable.py": Page(
            "Repairable systems", ":material/build:", "Is a machine, or a fleet, wearing out?"
        ),
    },
    "Research": {
        "pages/datasets.py": Page(
            "Data sets", ":material/database:", "Well-known data, and papers' figures checked."
        ),
        "pages/estimators.py": Page(
            "Estimators", ":material/casino:", "Which method works best at your sample size?"
        ),
    },
}
PAGES = {
    HOME: Page("Home", ":material/home:"),
    **{script: page for pages in PURPOSES.values() for script, page in pages.items()},
}

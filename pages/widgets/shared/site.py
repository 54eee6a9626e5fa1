"""The app's pages, grouped by what people come for. The sidebar is drawn from this."""

from typing import NamedTuple


class Page(NamedTuple):
    label: str
    icon: str


HOME = "app.py"
PURPOSES = {
    "Teaching": {
        "pages/learn.py": Page("Learn", ":material/school:"),
        "pages/shapes.py": Page("Hazard shapes", ":material/category:"),
        "pages/draw.py": Page("Draw a hazard", ":material/draw:"),
        "pages/explore.py": Page("Explore", ":material/tune:"),
    },
    "Your data": {
        "pages/fit.py": Page("Fit", ":material/query_stats:"),
        "pages/compare.py": Page("Compare groups", ":material/compare_arrows:"),
        "pages/repairable.py": Page("Repairable systems", ":material/build:"),
    },
    "Research": {
        "pages/datasets.py": Page("Data sets", ":material/database:"),
        "pages/estimators.py": Page("Estimators", ":material/casino:"),
    },
}
PAGES = {
    HOME: Page("Home", ":material/home:"),
    **{script: page for pages in PURPOSES.values() for script, page in pages.items()},
}

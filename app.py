"""The home page."""

from pages.widgets.frame import start_page

start_page("Hazard Lab")

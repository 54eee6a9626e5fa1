"""The processes that do the app's heavy work. Nothing here draws on a page."""

import pytest
from streamlit.testing.v1.element_tree import WidgetList


@pytest.fixture(autouse=True)
def controls_by_name(monkeypatch):
    """`at.radio(key="name")` finds a control too, whose key is its name and a changing end."""
    by_key = WidgetList.__call__

    def by_name(widgets, key):
        found = (w for w in widgets if (w.key or "").rpartition("--")[0] == key)
        return next(found, None) or by_key(widgets, key)

    monkeypatch.setattr(WidgetList, "__call__", by_name)

"""A widget that is drawn from a record, and reports only what the user did.

A browser sends back the values of widgets that are out of sight, and Streamlit takes them for
choices. So nothing is ever written to a widget's key. When its value changes from elsewhere, the
widget is drawn afresh under a new key, and the old one is no longer listened to.
"""

import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from lifetimes_core.errors import DataError
from lifetimes_core.schema import typed_number
from pages.widgets.shared.frame import as_text

Value = TypeVar("Value")
_BY_INDEX = {"selectbox", "radio"}
_BY_DEFAULT = {"multiselect", "pills", "segmented_control", "tabs"}


@dataclass
class _Drawn:
    key: str
    value: object
    labels: object
    fault: str = ""


def fresh_key(name: str) -> str:
    """Unlike any that a browser may still hold, even from before a restart of the server."""
    return f"{name}--{secrets.token_hex(4)}"


@dataclass(frozen=True)
class Control(Generic[Value]):
    """`name` starts the widget's key. `on_change` gets the new value, and may refuse it."""

    name: str
    value: Value
    on_change: Callable[[Any], None]

    def __call__(
        self,
        widget: Callable[..., Any],
        label: str,
        options: Iterable[Any] | None = None,
        /,
        **settings: Any,
    ) -> Value:
        """Draws it, as in `control(st.radio, "Method", METHODS)`, and gives the record's value."""
        kind, labels = widget.__name__, None
        shown: Any = list(self.value) if isinstance(self.value, tuple) else self.value
        if options is not None:
            settings["options"] = options = list(options)
            labels = list(map(settings.get("format_func", str), options))
        keywords = self.keywords(labels)
        if settings.pop("clearable", False):
            # Only a widget without a default can be emptied. One that is new starts from its key.
            st.session_state.setdefault(keywords["key"], shown)
            shown = None
        if kind in _BY_INDEX and isinstance(options, list):
            settings["index"] = options.index(shown) if shown in options else None
        else:
            settings["default" if kind in _BY_DEFAULT else "value"] = shown
        widget(label, **keywords, **settings)
        return self.value

    def number(self, label: str, **settings: Any) -> Value:
        """A box for a number. Unlike Streamlit's, it can be emptied again, and takes a comma."""
        text = "" if self.value is None else f"{self.value:.15g}"
        box = Control(self.name, text, lambda new: self.on_change(typed_number(new)))
        box(st.text_input, label, **settings)
        return self.value

    def keywords(self, labels: object = None) -> dict[str, Any]:
        """`key` and `on_change`, for a widget that is given the value in its own way."""
        known: dict[str, _Drawn] = st.session_state.setdefault("drawn_controls", {})
        drawn = known.get(self.name)
        if drawn and drawn.fault:
            st.error(as_text(drawn.fault), icon=":material/error:")
        if not drawn or drawn.fault or (drawn.value, drawn.labels) != (_frozen(self.value), labels):
            drawn = known[self.name] = _Drawn(fresh_key(self.name), _frozen(self.value), labels)

        def report() -> None:
            # A quick second click can come from a widget that has since been drawn anew.
            new = _frozen(st.session_state.get(key, drawn.value))
            if known[self.name] is drawn and new != drawn.value:
                drawn.value = new
                try:
                    self.on_change(new)
                except DataError as error:
                    drawn.fault = str(error)

        key = drawn.key
        return {"key": key, "on_change": report}


def _frozen(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value

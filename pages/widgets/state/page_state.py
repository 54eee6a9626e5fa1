"""One page's view of the record on show."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st

from lifetimes_core.analyses.record import Record
from lifetimes_core.analyses.registry import Analysis, Chosen
from lifetimes_core.schema import Options
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.state import keeper
from pages.widgets.state.control import Control

Subject = TypeVar("Subject")


class State(ABC, Generic[Chosen]):
    """It holds nothing itself, so a page can keep one in a constant."""

    name: str

    @property
    @abstractmethod
    def options(self) -> Chosen: ...

    @abstractmethod
    def change(self, changes: Mapping[str, Any]) -> None:
        """By the name of each choice, or a dotted path to it. A value that is refused raises."""

    def control(
        self, place: str, default: Any = None, on_change: Callable[[Any], None] | None = None
    ) -> Control[Any]:
        """For the choice at that `place`. `default` is shown while the choice is None."""
        value = self.options.get(place)
        return Control(
            f"{self.name}_{place.replace('.', '_')}",
            default if value is None else value,
            on_change or (lambda new: self.change({place: new})),
        )

    def show_tabs(
        self,
        tabs: Mapping[str, Callable[[], None]],
        place: str = "tab",
        titles: Mapping[str, str] | None = None,
    ) -> None:
        """Only the open one is computed. The choice at `place` holds its name."""
        control, names = self.control(place), list(tabs)
        shown = [(titles or {}).get(name, name) for name in names]
        index = names.index(control.value) if control.value in tabs else 0
        keywords = Control(
            control.name, shown[index], lambda title: control.on_change(names[shown.index(title)])
        ).keywords(shown)
        with st.tabs(shown, default=shown[index], **keywords)[index], reporting_errors():
            tabs[names[index]]()


class PageState(State[Chosen]):
    """An analysis's options in the record on show."""

    def __init__(self, analysis: Analysis[Chosen, Any]) -> None:
        self.analysis, self.name = analysis, analysis.page

    @property
    def record(self) -> Record:
        return keeper.record(self.analysis.reads)

    @property
    def options(self) -> Chosen:
        return self.record.options_of(self.analysis)

    def change(self, changes: Mapping[str, Any]) -> None:
        keeper.choose(self.analysis.reads, self.name, self.options.changed(changes))


class ViewState(State[Chosen]):
    """Options for what is only looked at, and so is no part of a saved analysis."""

    def __init__(self, name: str, usual: Chosen) -> None:
        self.name, self.usual = name, usual

    @property
    def options(self) -> Chosen:
        return st.session_state.get(f"{self.name}_options", self.usual)

    def change(self, changes: Mapping[str, Any]) -> None:
        st.session_state[f"{self.name}_options"] = self.options.changed(changes)


@dataclass(frozen=True)
class OpenTab(Options):
    tab: str = ""


def show_open_tab(
    tabs: Mapping[str, Callable[[Subject], None]], subject: Subject, page: str
) -> None:
    """For a page that has no options of its own to hold the open tab."""
    state = ViewState(page, OpenTab())
    state.show_tabs({title: partial(show, subject) for title, show in tabs.items()})

"""One page's view of the record on show."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic

import streamlit as st

from lifetimes_core.analyses.record import Record
from lifetimes_core.analyses.registry import Analysis, Chosen
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.state import keeper
from pages.widgets.state.control import Control


@dataclass(frozen=True)
class PageState(Generic[Chosen]):
    """It holds nothing itself, so a page can keep one in a constant."""

    analysis: Analysis[Chosen, Any]

    @property
    def record(self) -> Record:
        return keeper.record(self.analysis.reads)

    @property
    def options(self) -> Chosen:
        return self.record.options_of(self.analysis)

    def change(self, changes: Mapping[str, Any]) -> None:
        """By the name of each choice, or a dotted path to it. A value that is refused raises."""
        keeper.choose(self.analysis.reads, self.analysis.page, self.options.changed(changes))

    def control(
        self, place: str, default: Any = None, on_change: Callable[[Any], None] | None = None
    ) -> Control[Any]:
        """For the choice at that `place`. `default` is shown while the choice is None."""
        value = self.options.get(place)
        return Control(
            f"{self.analysis.page}_{place.replace('.', '_')}",
            default if value is None else value,
            on_change or (lambda new: self.change({place: new})),
        )

    def show_tabs(self, tabs: Mapping[str, Callable[[], None]], place: str = "tab") -> None:
        """Only the open one is computed. The choice at `place` holds its title."""
        control = self.control(place)
        title = control.value if control.value in tabs else next(iter(tabs))
        keywords = Control(control.name, title, control.on_change).keywords(list(tabs))
        drawn = st.tabs(list(tabs), default=title, **keywords)
        with drawn[list(tabs).index(title)], reporting_errors():
            tabs[title]()

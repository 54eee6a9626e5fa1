"""An account with its charts, and both as a section of a report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import plotly.graph_objects as go

from lifetimes_core.errors import DataError
from lifetimes_core.explain.field.account import Account
from lifetimes_core.export.document import Aside, Card, Caution, Chart, Section, html_document
from lifetimes_core.export.origin import DataOrigin, data_section


@dataclass(frozen=True, eq=False)
class Told:
    """`figures` are by the name that each saves as."""

    account: Account
    figures: Mapping[str, go.Figure] = field(default_factory=dict)

    def as_section(self) -> Section:
        account = self.account
        return Section(
            account.title,
            [
                Card(account.headline, detail=" ".join(account.text)),
                *map(Caution, account.warnings),
                *(Chart(name, figure) for name, figure in self.figures.items()),
                *(part for titled in account.tables.items() for part in titled),
                Aside(account.footnote),
            ],
        )

    def as_json(self) -> dict[str, object]:
        account = self.account
        words = " ".join([account.headline, *account.text])
        return {**account.values, "text": words, "warnings": account.warnings}


def told_or_reason(title: str, tell: Callable[[], Told]) -> Told:
    """One question that cannot be answered must not cost the others."""
    try:
        return tell()
    except DataError as error:
        return Told(Account(title, str(error)))


def told_report(
    told: Mapping[str, Told], origin: DataOrigin, summary: str, notes: tuple[str, ...]
) -> str:
    """A report of nothing but these answers, and the data that they came from."""
    sections = [each.as_section() for each in told.values()]
    return html_document(origin.name, summary, [*sections, data_section(origin, summary, notes)])

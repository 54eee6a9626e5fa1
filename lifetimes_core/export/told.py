"""An account with its charts, and both as a section of a report."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import plotly.graph_objects as go

from lifetimes_core.explain.field.account import Account
from lifetimes_core.export.document import Aside, Card, Caution, Chart, Section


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

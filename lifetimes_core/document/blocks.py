"""What a section is made of. All text is plain: each renderer escapes it in its own way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Literal, Self, TypeAlias

import pandas as pd
import plotly.graph_objects as go

from lifetimes_core.errors import DataError

Values: TypeAlias = Mapping[str, object]


@dataclass(frozen=True)
class Aside:
    """Small print."""

    text: str


@dataclass(frozen=True)
class Caution:
    text: str


@dataclass(frozen=True)
class Lead:
    """An answer in words. The `detail` is not needed at a glance."""

    headline: str
    text: str = ""
    detail: str = ""
    warnings: Sequence[str] = ()
    tone: Literal["", "good", "bad", "rising", "falling", "level"] = ""


@dataclass(frozen=True)
class Figure:
    """A number with its interval. Figures that follow one another stand in a row."""

    title: str
    value: str
    detail: str = ""
    warnings: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Bars:
    """Shares of a whole as small bars. A hazard shape's bar has that shape's colour."""

    title: str
    shares: Mapping[str, float]

    @property
    def rows(self) -> list[tuple[str, float, str]]:
        """Each label and share, and the share in whole percent, which is never quite 0 or 100."""
        rounded = {"0%": "<1%", "100%": ">99%"}
        return [(k, v, rounded.get(f"{v:.0%}", f"{v:.0%}")) for k, v in self.shares.items()]


@dataclass(frozen=True, eq=False)
class Table:
    """With a `name` for its files, a page offers it for download.

    `columns` are those for a narrow place, such as a paper or a terminal.
    """

    frame: pd.DataFrame
    caption: str = ""
    name: str = ""
    columns: Sequence[str] = ()
    # For numbers that other blocks show already.
    download_only: bool = False

    @property
    def shown(self) -> pd.DataFrame:
        # An index without a name holds identifiers, which are not for readers.
        return self.frame if any(self.frame.index.names) else self.frame.reset_index(drop=True)


@dataclass(frozen=True, eq=False)
class Chart:
    """Charts that follow one another stand abreast, unless `wide`. `name` names the saved file.

    Give a function that draws the `figure`, so that text and JSON need not wait for it.
    """

    name: str
    figure: go.Figure | str | Callable[[], go.Figure]
    caption: str = ""
    wide: bool = False
    # Charts abreast that all have this name can be saved as the panels of one figure.
    panel_of: str = ""

    def drawn(self) -> go.Figure | str:
        """The figure, or a sentence on why there is none."""
        try:
            return self.figure() if callable(self.figure) else self.figure
        except DataError as error:
            return str(error)


# A string is a paragraph.
Block: TypeAlias = str | Aside | Caution | Lead | Figure | Bars | Table | Chart


@dataclass(frozen=True, eq=False)
class Section:
    """None and empty text among the `blocks` are left out, and so is a section of nothing else.

    `values` join the top level of the JSON; give a function if they are slow to work out.
    """

    heading: str
    blocks: Sequence[Block | None]
    values: Values | Callable[[], Values] = field(default_factory=dict)

    def runs(self) -> list[tuple[type, list[Block]]]:
        """The blocks, in runs of one kind."""
        kept = [block for block in self.blocks if block is not None and not _is_blank(block)]
        return [
            (kind, list(run))
            for kind, run in groupby(kept, lambda b: str if isinstance(b, str) else type(b))
        ]

    def drawn(self) -> Self:
        """With its charts drawn and no work left, as a worker hands it to a page."""
        blocks = [replace(b, figure=b.drawn()) if isinstance(b, Chart) else b for b in self.blocks]
        return replace(self, blocks=blocks, values={} if callable(self.values) else self.values)


def answer_section(
    key: str, heading: str, lead: Lead, *evidence: Block | None, values: Values | None = None
) -> Section:
    """One question's answer, which the JSON holds under `key` with its words."""
    text = " ".join(filter(None, [lead.headline, lead.text, lead.detail]))
    told = {**(values or {}), "text": text, "warnings": tuple(lead.warnings)}
    return Section(heading, [lead, *evidence], {key: told})


def section_or_reason(key: str, heading: str, make: Callable[[], Section]) -> Section:
    """One question that cannot be answered must not cost the others."""
    try:
        return make()
    except DataError as error:
        return answer_section(key, heading, Lead(str(error)))


def _is_blank(block: Block) -> bool:
    text = block.text if isinstance(block, Aside | Caution) else block
    return block.download_only if isinstance(block, Table) else isinstance(text, str) and not text

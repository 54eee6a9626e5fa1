"""One answer, as the page, the report and the command all tell it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from lifetimes_core.formatting import format_number


@dataclass(frozen=True, eq=False)
class Account:
    """All of it is plain text. Of the `text`, only the first part is needed at a glance.

    `tables` are by caption, and `values` are for JSON.
    """

    title: str
    headline: str
    text: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    # What the answer assumes, and how to read it.
    footnote: str = ""
    values: Mapping[str, object] = field(default_factory=dict)


def percent(share: float) -> str:
    """'95%', '97.5%'."""
    return f"{100 * share:g}%"


def rounded_percent(share: float) -> str:
    return f"{format_number(100 * share, 2)}%"


def p_value(p: float, equals: str = "") -> str:
    return "< 0.0001" if p < 1e-4 else f"{equals}{format_number(p, 2)}"


def span(lower: float, upper: float, digits: int = 3) -> str:
    """'9.2 to 17', '9.2 or more'."""
    end = "or more" if np.isinf(upper) else f"to {format_number(upper, digits)}"
    return f"{format_number(lower, digits)} {end}"


def round_number(value: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten, as a default for an input."""
    choices = np.array([1, 2, 5, 10]) * 10.0 ** np.floor(np.log10(value))
    return float(f"{choices[np.abs(np.log(choices / value)).argmin()]:.1g}")

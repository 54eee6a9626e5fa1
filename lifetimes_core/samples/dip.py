"""Hartigan's dip test: do the lifetimes have more than one peak?"""

from dataclasses import dataclass

import diptest
import numpy as np
from diptest.consts import Consts

from lifetimes_core.errors import DataError
from lifetimes_core.samples.risk_table import need_failures
from lifetimes_core.samples.sample import Sample

_MOST_UNITS = 5_000_000
_LARGEST_IN_TABLE = 72_000


@dataclass(frozen=True)
class DipTest:
    statistic: float
    pvalue: float
    text: str


def dip_test(sample: Sample) -> DipTest:
    """A small p-value is evidence that the density has two or more peaks."""
    sample.refuse_cutoff("The dip test")
    sample.refuse_fractions("The dip test")
    if not sample.is_complete:
        raise DataError(
            "The dip test needs every lifetime in full, with no censoring or late entry."
        )
    need_failures(sample, "The dip test", 4)
    if sample.n > _MOST_UNITS:
        raise DataError(f"The dip test can take at most {_MOST_UNITS:,} units.")
    times = np.sort(np.repeat(sample.lower, sample.count))
    statistic = diptest.dipstat(times, sort_x=False)
    # Past the table, √n times the dip has reached its limit. Asked directly, the package would
    # warn, and a warning cannot be silenced on one thread alone.
    n = min(len(times), _LARGEST_IN_TABLE)
    pvalue = Consts.compute_pval_interpolation(n, statistic * np.sqrt(len(times) / n))
    largest_tie = np.unique(times, return_counts=True)[1].max()
    if pvalue >= 0.05:
        text = "There is no clear sign of more than one peak."
    elif largest_tie > max(1, statistic * sample.n):
        # A tie alone makes a dip of half its share of the sample.
        text = "The test finds more than one peak, but tied or rounded times could be the cause."
    else:
        text = "The times seem to have more than one peak, as a mixed population would."
    return DipTest(float(statistic), float(pvalue), text)

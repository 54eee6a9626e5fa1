"""Laws under which some units never fail, so that survival levels off above zero."""

from dataclasses import replace

import numpy as np

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs, from_odds, from_tails
from lifetimes_core.distributions.logspace import log_add

# Closer than this to the ceiling, in log odds, a share has too few digits left to be inverted.
_MARGIN = 1e-12


def share_of(whole: tuple[Values, Values], share: Logs) -> Logs:
    """The overall share failed, when `share` have of those who fail by this log CDF and log S."""
    cdf, sf = whole
    return from_tails(lambda: (cdf + share.cdf, log_add(sf, cdf + share.sf)))


def reachable(law: Law, params: Params, level: Logs) -> Logs:
    """`level`, held just short of the share that ever fails, so that its quantile is finite."""
    if not law.ceiling:
        return level
    top = law.ceiling(params).odds
    return from_odds(np.minimum(level.odds, top - _MARGIN * (1 + np.minimum(np.abs(top), 1e3))))


def along_failures(law: Law) -> Law:
    """The same formulas, with the quantiles of the units that do fail. It is for laying grids."""
    if not law.ceiling:
        return law

    def log_quantile(share: Logs, p: Params) -> Values:
        top = law.at_infinity(p)
        return law.log_quantile(reachable(law, p, share_of((top.cdf, top.sf), share)), p)

    return replace(law, log_quantile=log_quantile)

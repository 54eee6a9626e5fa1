"""Coefficients with no finite best value, and what to tell the user about them."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.engine.solver import Minimum
from lifetimes_core.engine.status import FLAT
from lifetimes_core.regression.descent import Differentiable
from lifetimes_core.regression.design import Design
from lifetimes_core.regression.terms import Category, Term, quoted

# The log of a hazard ratio, across a column's range, that no real effect reaches.
_HUGE = 8.0


@np.errstate(all="ignore")
def plain_moves(hessian: Array) -> Array:
    """A standard error along each independent direction, as rows. With no curvature it is huge."""
    curvature, axes = np.linalg.eigh(hessian)
    return (axes / np.sqrt(np.maximum(np.abs(curvature), 1e-12))).T


def inverse(hessian: Array) -> Array:
    """The covariance."""
    moves = plain_moves(hessian)
    return moves.T @ moves


def loose_errors(errors: Array, target: Differentiable, found: Minimum) -> Array:
    """Which errors are huge for want of an optimum. Near collinearity makes them huge at one.

    A runaway loses nothing by going on. A peak loses about 1/8 at half an error to either side.
    """
    loose, point = ~(errors < FLAT), found.point[0]
    if not (loose.any() and found.settled[0]):
        return loose
    covariance = inverse(found.hessian[0])
    moves = (covariance / 2 / np.sqrt(covariance.diagonal())[:, None])[-len(errors) :][loose]
    probes = point + np.vstack([moves, -moves])
    loss = np.array([target.objective(p[None, None], point).item() for p in probes]) - found.value
    loose[loose] = ~((loss > 0.04) & (loss < 0.4)).reshape(2, -1).all(axis=0)
    return loose


def runaways(design: Design, slopes: Array, loose: Array, settled: bool) -> dict[str, str]:
    """By column, why its effect cannot be estimated. `slopes` act on the log hazard."""
    if settled and not loose.any():
        return {}
    # A spread-out column can order the failures with a modest slope, so its range counts.
    sizes = np.abs(slopes) * np.ptp(design.matrix, axis=1)
    if not loose.any():
        loose = sizes > max(3 * _HUGE, sizes.max() / 10)
    coding = design.coding
    columns = [term.column for term in coding.terms if loose[coding.places([term.column])].any()]
    reasons = {}
    for column in columns:
        others = [other for other in columns if other != column]
        if empty := _without_failures(design, coding.term(column)):
            reasons[column] = (
                f"There are no failures where “{column}” is {quoted(empty)}, so its effect has no "
                "finite estimate. Merge that level with another, or leave it or the column out."
            )
        elif sizes[coding.places([column])].max() > _HUGE:
            together = f", together with {quoted(others)}," * bool(others)
            reasons[column] = (
                f"“{column}”{together} separates the units that fail first from the rest, so its "
                "effect runs off to infinity. Leave it out, or use more data."
            )
        else:
            reasons[column] = f"These data say almost nothing about the effect of “{column}”."
    return reasons


def _without_failures(design: Design, term: Term) -> list[str]:
    failed = design.plain(term)[:, ~design.sample.is_right_censored]
    if isinstance(term, Category):
        seen = {level: (row > 0.5).any() for level, row in zip(term.others, failed, strict=True)}
        seen[term.reference] = (failed.sum(axis=0) < 0.5).any()
        return [level for level in term.levels if not seen[level]]
    if not term.two_valued or np.ptp(failed):
        return []
    ends = np.array([term.low, term.high])
    return [term.with_unit(ends[np.abs(term.scale.apply(ends) - failed[0, 0]).argmax()])]

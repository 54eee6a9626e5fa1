"""What a formula's author may not know: that parameters are redundant, or the law is not new."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.formulas.checks import trial_values
from lifetimes_core.distributions.logs import Time, from_odds
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.plateau import along_failures
from lifetimes_core.formatting import counted, format_number, listed
from lifetimes_core.notes import Note

_ODDS = np.linspace(-9, 9, 13)
_TRIALS, _STARTS, _STEPS = 3, 6, 30
_STEP = 1e-4


def relatives(model: Model) -> list[Note]:
    """Judged at a few settings of the parameters, from the odds of failure at 13 quantiles."""
    params = trial_values(model.parameters, np.full((_TRIALS, 1), 0.9))
    log_x = np.atleast_2d(along_failures(model.law).log_quantile(from_odds(_ODDS), params))
    odds = model.law.logs(Time.from_log(log_x), params).odds
    if not np.isfinite(odds).all():
        return []
    notes, rank = _redundancy(model, params, log_x) if params else ([], 0)
    if model.law.support and not model.law.threshold:
        return notes
    # A law with fewer parameters than its relative is a special case of it.
    sizes = range(max(rank, 1), min(max(rank + 1, 2), 4) + 1)
    for other in (m for size in sizes for m in MODELS.values() if len(m.parameters) == size):
        alike = bool(other.law.ceiling) == bool(model.law.ceiling)
        if alike and other.law.anchor and (values := _matched(other, log_x, odds)):
            same = len(other.parameters) == rank
            relation = (
                f"{other.title} under other names" if same else f"{other.title}, in a special case"
            )
            own = (
                f"At {_setting(model, {n: v[0, 0] for n, v in params.items()})} it"
                if params
                else "It"
            )
            example = f"{own} is that model with {_setting(other, values)}."
            return [
                *notes,
                Note(f"This is the catalogue's {relation}. {example}", "catalogue_twin"),
            ]
    return notes


def _setting(model: Model, values: dict[str, float]) -> str:
    return listed(f"{p.symbol} = {format_number(values[p.name])}" for p in model.parameters)


def _redundancy(model: Model, params: dict[str, Array], log_x: Array) -> tuple[list[Note], int]:
    """Notes, and the number of parameters that count."""
    count = len(params)
    nudges = _STEP * np.vstack([np.eye(count), -np.eye(count)]).T[..., None, None]
    moved = {
        p.name: p.domain.from_real(p.domain.to_real(params[p.name]) + nudge)
        for p, nudge in zip(model.parameters, nudges, strict=True)
    }
    # In the hazard's logarithm, too, a part that is small throughout still shows.
    logs = model.law.logs(Time.from_log(log_x), moved)
    curves = np.concatenate(np.broadcast_arrays(logs.odds, logs.hazard), axis=-1)
    slopes = np.nan_to_num((curves[:count] - curves[count:]) / (2 * _STEP), posinf=0, neginf=0)
    _, sizes, directions = np.linalg.svd(slopes.transpose(1, 2, 0))
    ranks = (sizes > 1e-7 * sizes[:, :1]).sum(axis=1)
    rank, trial = int(ranks.max()), ranks.argmax()
    idle = np.abs(slopes).max(axis=(1, 2)) < 1e-6
    tied = (np.abs(directions[trial, rank:]).max(axis=0, initial=0) > 1e-3) & ~idle
    symbols, notes = np.array([p.symbol for p in model.parameters]), []
    if idle.any():
        text = f"The law does not depend on {listed(symbols[idle])}, so no data can estimate that."
        notes.append(Note(text, "no_effect", "warning"))
    if tied.any():
        text = (
            f"{listed(symbols[tied])} act only together, so no data can tell them apart. In effect "
            f"the law has {counted(rank, 'parameter')}, and AIC counts {count}. Hold "
            f"{count - rank - idle.sum()} of them at a number."
        )
        notes.append(Note(text, "acts_together", "warning"))
    return notes, rank


def _matched(other: Model, log_x: Array, odds: Array) -> dict[str, float] | None:
    """The values at which `other` has the first row's odds, if it can have every row's.

    Levenberg-Marquardt from a few starts, with the anchor holding the median in place.
    """
    anchor, middle = other.law.anchor, [len(_ODDS) // 2]
    assert anchor
    free = [p for p in other.parameters if p.name != anchor.parameter]
    count = len(free)
    time, odds = Time.from_log(log_x[:, None, None]), odds[:, None, None]
    median, level = Time.from_log(time.log[..., middle]), odds[..., middle]

    def values(z: Array) -> dict[str, Array]:
        params = {
            p.name: p.domain.from_real(z[..., [i]]) * median.x**p.time_power
            for i, p in enumerate(free)
        }
        solved = anchor.solve(median, from_odds(level + z[..., [count]]), params)
        return params | {anchor.parameter: solved}

    def misses(z: Array) -> tuple[Array, Array, Array]:
        nearby = z[..., None, :] + 1e-6 * np.eye(count + 2, count + 1, -1)
        found = np.arcsinh(other.law.logs(time, values(nearby)).odds) - np.arcsinh(odds)
        found = np.nan_to_num(found, nan=99, posinf=99, neginf=-99)
        miss = found[..., :1, :]
        return (miss**2).sum(axis=(-1, -2)), miss, (found[..., 1:, :] - miss) / 1e-6

    spread = np.random.default_rng(0).uniform(-2, 2, (_STARTS if count else 1, count + 1))
    z = spread * (np.arange(count + 1) < count) + np.zeros((len(log_x), 1, 1))
    state, damping = misses(z), np.full(z.shape[:2], 1e-2)
    for step in range(_STEPS):
        cost, miss, slopes = state
        worst = cost.min(axis=1).max()
        if worst < 1e-15:
            best = values(z[:, :, None])
            return {n: float(v[0, cost[0].argmin()].item()) for n, v in best.items()}
        # An exact match is closed in on quickly.
        if step >= 3 * count + 1 and worst > 10.0 ** (3 * count - 3 - step / 2 - count * 2):
            return None
        normal = slopes @ slopes.mT + damping[..., None, None] * np.eye(count + 1)
        moved = (
            z - np.clip(np.linalg.pinv(normal, hermitian=True) @ slopes @ miss.mT, -2, 2)[..., 0]
        )
        trial = misses(moved)
        better = trial[0] < cost
        for old, new in zip((z, *state), (moved, *trial), strict=True):
            old[better] = new[better]
        damping = np.where(better, damping / 20, damping * 10)
    return None

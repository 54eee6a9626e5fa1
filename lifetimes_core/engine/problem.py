"""A batch of fitting problems, in the unconstrained coordinates that the solver works in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.law import Anchor, Params, Region
from lifetimes_core.distributions.logs import Time, from_cumhazard
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.engine.criteria import Method
from lifetimes_core.engine.observations import Observations

# A shape beyond e^±30 is taken to be on its way to zero or infinity.
FARTHEST = 30.0
_CHUNK = 16_000
_BELOW_ONE = np.nextafter(1, 0)
EVERY_ROW = slice(None)

# Once glibc has freed one large block, it stops handing each chunk's scratch memory back to the
# system. Without this, page faults take up to half the time of a study.
np.empty(2**21)


@dataclass(frozen=True)
class Problem:
    """One model and method, for each sample of `data` or each value of a `fixed` parameter.

    The coordinates do not depend on the unit of time. One is the log cumulative hazard at the
    median failure, in place of the law's anchor. The others are logs or logits, folded at a closed
    bound so that an optimum on the bound is an ordinary minimum.
    """

    model: Model
    method: Method
    data: Observations
    fixed: Mapping[str, Values] = field(default_factory=dict)

    def __len__(self) -> int:
        return max([len(self.data), *(np.size(value) for value in self.fixed.values())])

    def rows(self, rows: Array) -> "Problem":
        fixed = {name: _per_row(value, rows).ravel() for name, value in self.fixed.items()}
        return replace(self, data=self.data.rows(rows), fixed=fixed)

    @cached_property
    def free(self) -> tuple[Parameter, ...]:
        return tuple(p for p in self.model.parameters if p.name not in self.fixed)

    @cached_property
    def anchor(self) -> Anchor | None:
        anchor = self.model.law.anchor
        return anchor if anchor and anchor.parameter not in self.fixed else None

    @cached_property
    def region(self) -> Region | None:
        """The law's region, if the coordinates are folded at its edge."""
        region = self.model.law.region
        return region if region and not self.fixed.keys() & region.parameters else None

    @cached_property
    def edges(self) -> dict[str, tuple[Array, int]]:
        """For a parameter that ends the support: the time that it cannot pass, and its side."""
        start, end = self.model.law.edges
        found = {start: (self.data.first_failure, -1)} if start else {}
        return found | ({end: (self.data.last_alive, 1)} if end else {})

    def is_anchor(self, parameter: Parameter) -> bool:
        return self.anchor is not None and parameter.name == self.anchor.parameter

    @cached_property
    def bound(self) -> Array:
        """How far each coordinate may go. Whatever places the law in time is not limited."""
        placing = self.model.law.anchor.parameter if self.model.law.anchor else None
        return np.array([np.inf if p.name == placing else FARTHEST for p in self.free])

    def params(self, point: Array, rows: Array | slice = EVERY_ROW) -> dict[str, Array]:
        """The parameters at (problem, point, coordinate), as (problem, point, 1) arrays."""
        time = _per_row(self.data.landmark[0], rows)
        params = {name: _per_row(value, rows) for name, value in self.fixed.items()}
        for index, parameter in enumerate(self.free):
            z = point[..., index : index + 1]
            if self.is_anchor(parameter):
                level = z + _per_row(self.data.landmark[1], rows)
            elif parameter.name == self.model.law.threshold:
                first = _per_row(self.data.first_failure, rows)
                params[parameter.name] = first * (1 - 1 / np.cosh(z))
            elif parameter.name in self.edges:
                nearest, side = self.edges[parameter.name]
                params[parameter.name] = _per_row(nearest, rows) * np.cosh(z) ** side
            else:
                value = _unfold(parameter, z)
                power = parameter.time_power
                params[parameter.name] = value * time**power if power else value
        for name, power_of in self.model.law.time_powers.items():
            if name not in self.fixed:
                params[name] = params[name] * time ** power_of(params)
        if self.region:
            params = dict(self.region.folded(params))
        if self.anchor:
            target = from_cumhazard(lambda: level)
            value = self.anchor.solve(Time.of(time), target, params)
            # At the edge of the floats' range a parameter has no digits left.
            lowest = self.model.parameter(self.anchor.parameter).domain.lower
            spent = (value > 1e290) | (value < lowest + 1e-290)
            params[self.anchor.parameter] = np.where(spent, np.nan, value)
        return params

    def params_at(self, point: Array, rows: Array | slice = EVERY_ROW) -> dict[str, Array]:
        """The parameters at one point per problem, as flat arrays in the model's order."""
        params, zeros = self.params(point[:, None], rows), np.zeros(len(point))
        return {name: params[name].ravel() + zeros for name in self.model.parameter_names}

    def plain(self, point: Array) -> Array:
        """The same points with the anchor's own coordinate, such as a log scale, put back."""
        params, point = self.params(point), point.copy()
        for index, parameter in enumerate(self.free):
            if self.is_anchor(parameter):
                point[..., index] = _fold(parameter, params[parameter.name][..., 0])
        return point

    def locate(self, params: Params) -> Array:
        """The coordinates (problem, coordinate) of one set of parameters per problem."""
        params = {name: np.asarray(v, dtype=float) for name, v in {**params, **self.fixed}.items()}
        time, level = self.data.landmark
        point = np.empty((len(self), len(self.free)))
        unfolded = self.region.unfolded(params) if self.region else params
        for index, parameter in enumerate(self.free):
            value = unfolded[parameter.name]
            if self.anchor and self.is_anchor(parameter):
                point[:, index] = self.anchor.level(Time.of(time), params).cumhazard - level
            elif parameter.name == self.model.law.threshold:
                point[:, index] = np.arccosh(1 / (1 - value / self.data.first_failure))
            elif parameter.name in self.edges:
                nearest, side = self.edges[parameter.name]
                point[:, index] = np.arccosh(np.maximum((value / nearest) ** side, 1))
            else:
                power_of = self.model.law.time_powers.get(parameter.name)
                power = power_of(params) if power_of else parameter.time_power
                point[:, index] = _fold(parameter, value / time**power)
        return point

    def criterion(self, params: Params, rows: Array | slice = EVERY_ROW) -> Array:
        distribution = Distribution(self.model, params)
        return self.method.criterion(distribution, self.data.rows(rows), len(self.free))

    def criterion_at(self, params: Params) -> Array:
        """The criterion at one set of parameters per problem."""
        return self.criterion({name: _per_row(v, EVERY_ROW) for name, v in params.items()})[:, 0]

    def objective(self, point: Array, rows: Array) -> Array:
        """The rescaled criterion, in cache-sized chunks. It is inf where it cannot be computed."""
        count, width, _ = point.shape
        params = self.params(point, rows)
        values = np.empty((count, width))
        points = max(1, int(_CHUNK / min(self.data.size, self.method.widest_block)))
        height, is_small = max(1, points // width), count * width <= points
        for top in range(0, count, height):
            for left in range(0, width, points):
                block = slice(top, top + height), slice(left, left + points)
                some = params if is_small else {n: _block_of(v, block) for n, v in params.items()}
                values[block] = self.criterion(some, rows[block[0]])
        values = self.rescaled(values, rows)
        return np.where(np.isfinite(values), values, np.inf)

    def rescaled(self, values: Array, rows: Array | slice = EVERY_ROW) -> Array:
        """The criterion's (problem, point) values, on the scale of a log-likelihood."""
        if self.method.in_log_time:
            values = values / _per_row(self.data.log_variance, rows)[..., 0]
        return self.method.rescale(values, self.data.failed.size)


def _per_row(values: Values, rows: Array | slice) -> Array:
    values = np.asarray(values, dtype=float).reshape(-1, 1, 1)
    return values if len(values) == 1 else values[rows]


def _block_of(values: Array, block: tuple[slice, slice]) -> Array:
    height, width, _ = values.shape
    return values[block[0] if height > 1 else EVERY_ROW, block[1] if width > 1 else EVERY_ROW]


def _unfold(parameter: Parameter, z: Array) -> Array:
    domain = parameter.domain
    if not domain.closed:
        return domain.from_real(z)
    if domain.open_above:
        return domain.lower + (domain.upper - domain.lower) * np.minimum(
            np.tanh(z) ** 2, _BELOW_ONE
        )
    if domain.upper < np.inf:
        return domain.lower + (domain.upper - domain.lower) * (1 + np.sin(z)) / 2
    return domain.lower + np.sinh(z) ** 2


def _fold(parameter: Parameter, value: Array) -> Array:
    domain = parameter.domain
    if not domain.closed:
        return domain.to_real(value)
    if domain.open_above:
        return np.arctanh(np.sqrt((value - domain.lower) / (domain.upper - domain.lower)))
    if domain.upper < np.inf:
        return np.arcsin(2 * (value - domain.lower) / (domain.upper - domain.lower) - 1)
    return np.arcsinh(np.sqrt(value - domain.lower))

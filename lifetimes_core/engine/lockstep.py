"""Searches of several models that share the solver's steps.

On a small sample a step costs the same for one descent as for a hundred. So a search is a generator
that yields the descents it wants, and those that are alike go to the solver in one batch.
"""

from collections import defaultdict
from collections.abc import Generator, Hashable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.engine.exact import exact_derivatives
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import Minimum, minimize
from lifetimes_core.engine.status import can_spike, on_spike


class Request(NamedTuple):
    """A descent from each start, for the row of `problem` that owns it."""

    problem: Problem
    starts: Array
    owner: Array
    options: dict[str, Any]

    @property
    def kind(self) -> Hashable:
        """Requests of one kind can share a batch."""
        problem, options = self.problem, self.options
        if len(problem) > 1 or can_spike(problem) or problem.model.exact_slopes:
            return id(self)
        return len(problem.free), options.get("most_steps"), *sorted(options)


Outcome = TypeVar("Outcome")
Search = Generator[Request, Minimum, Outcome]


def in_lockstep(searches: Sequence[Search[Outcome]]) -> list[Outcome]:
    outcomes: dict[int, Outcome] = {}
    replies: dict[int, Any] = dict.fromkeys(range(len(searches)))
    while replies:
        batches: dict[Hashable, dict[int, Request]] = defaultdict(dict)
        for index, reply in replies.items():
            try:
                request = searches[index].send(reply)
                batches[request.kind][index] = request
            except StopIteration as end:
                outcomes[index] = end.value
        replies = {}
        for batch in batches.values():
            replies.update(zip(batch, _descend(list(batch.values())), strict=True))
    return [outcomes[index] for index in range(len(searches))]


def _descend(requests: list[Request]) -> list[Minimum]:
    problem, starts, owner, options = requests[0]
    if len(requests) == 1:
        discard = partial(on_spike, problem) if can_spike(problem) else None
        options = options | {"discard": discard, "differentiate": exact_derivatives(problem)}
        return [minimize(problem.objective, starts, problem.bound, owner, **options)]

    def objective(point: Array, owner: Array) -> Array:
        cuts = pairwise(np.searchsorted(owner, range(len(requests) + 1)).tolist())
        parts = (
            (r.problem, slice(a, b)) for r, (a, b) in zip(requests, cuts, strict=True) if a < b
        )
        rows = np.zeros_like(owner)
        return np.concatenate([each.objective(point[part], rows[part]) for each, part in parts])

    owner = np.repeat(range(len(requests)), [len(r.starts) for r in requests])
    starts, bound = np.vstack([r.starts for r in requests]), [r.problem.bound for r in requests]
    if "near_hessian" in options:
        options = options | {
            "near_hessian": np.vstack([r.options["near_hessian"] for r in requests])
        }
    found = minimize(objective, starts, np.array(bound)[owner], owner, **options)
    return [Minimum(*(part[owner == i] for part in found)) for i in range(len(requests))]

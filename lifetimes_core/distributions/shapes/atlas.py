"""Which hazard shapes each model can take, with a clear example of each.

The classifier finds them. The catalogue's are kept in atlas.json, so that a gallery opens at
once; `python -m lifetimes_core.distributions.shapes.atlas` writes that file afresh.
"""

import json
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.distributions.shapes.clarity import J_FORMS, clarity, j_forms

ATLAS_FILE = Path(__file__).with_suffix(".json")
_THOROUGH, _QUICK = 20_000, 400
_USUAL_ORDER = ("C", "I", "D", "DI", "ID")


class Example(NamedTuple):
    params: dict[str, float]
    # False if, even here, a turn is too far out or too slight to show on a plot.
    visible: bool


def shape_examples(model: str | Model) -> dict[str, Example]:
    """An example of each pattern that the model can take, simplest pattern first.

    A model outside the catalogue gets a quicker search, which may miss a rare shape.
    """
    return {name: e for name, e in _examples(get_model(model)).items() if name not in J_FORMS}


def j_examples(model: str | Model) -> dict[str, Example]:
    """An example of each of "J" and "reversed J" that the model can take."""
    return {name: e for name, e in _examples(get_model(model)).items() if name in J_FORMS}


def _examples(model: Model) -> dict[str, Example]:
    stored = _stored().get(model.name) if MODELS.get(model.name) is model else None
    found = stored or _searched_quickly(model)
    return {name: Example(dict(params), seen) for name, (params, seen) in found.items()}


def models_by_shape() -> dict[str, dict[str, Example]]:
    """For each pattern, the catalogue's models that can take it, with their examples."""
    examples = {name: shape_examples(name) for name in MODELS}
    return {
        pattern: {name: found[pattern] for name, found in examples.items() if pattern in found}
        for pattern in in_usual_order(p for found in examples.values() for p in found)
    }


def in_usual_order(patterns: Iterable[str]) -> list[str]:
    distinct = set(patterns)
    others = sorted(distinct - set(_USUAL_ORDER), key=lambda word: (len(word), word))
    return [pattern for pattern in _USUAL_ORDER if pattern in distinct] + others


@cache
def _stored() -> dict[str, dict[str, list]]:
    return json.loads(ATLAS_FILE.read_text())


@lru_cache(maxsize=256)
def _searched_quickly(model: Model) -> dict[str, Example]:
    return _search(model, _QUICK)


def search_shapes(model: Model, tries: int = _THOROUGH) -> dict[str, Example]:
    """Classify seeded points in and around the sliders' ranges, then look near the clearest."""
    return {name: e for name, e in _search(model, tries).items() if name not in J_FORMS}


def _search(model: Model, tries: int) -> dict[str, Example]:
    if not model.parameters:
        return {}
    rng = np.random.default_rng(0)
    points = np.column_stack([_spread(p, tries, rng) for p in model.parameters])
    points = np.vstack([_landmarks(model), points])
    for reach in (0.1, 0.03):
        best = np.array([list(e.params.values()) for e in _clearest(model, points).values()])
        centres = np.repeat(best, tries // 20, axis=0)
        moved = [
            _nudged(p, c, reach, rng) for p, c in zip(model.parameters, centres.T, strict=True)
        ]
        points = np.vstack([best, np.column_stack(moved)])
    found = _clearest(model, points)
    return {p: example for p, example in found.items() if not _cut_short(model, p, found)}


def _cut_short(model: Model, pattern: str, found: dict[str, Example]) -> bool:
    """Whether this is a longer pattern whose last turn extreme values have pushed out of reach,
    as they do to an inverse Gaussian's peak."""
    values = found[pattern].params
    extreme = any(not p.slider[0] <= values[p.name] <= p.slider[1] for p in model.parameters)
    return extreme and any(other.startswith(pattern) for other in found if other != pattern)


def _landmarks(model: Model) -> Array:
    """The defaults, and the sub-models' examples, which lie on lines that chance never hits."""
    points = [model.defaults] + [
        sub.embed(example.params, model.parameter_names)
        for sub in model.sub_models
        if "→" not in sub.condition
        for example in shape_examples(sub.model).values()
    ]
    return np.array([list(point.values()) for point in points], dtype=float)


def _rounded(values: Array, digits: int) -> Array:
    return np.array([float(f"{value:.{digits}g}") for value in values])


def _at_share(parameter: Parameter, share: Array) -> Array:
    """The values this far along the slider, to two digits. The default where out of range."""
    low, high = parameter.slider
    values = low * (high / low) ** share if parameter.log_slider else low + (high - low) * share
    values = _rounded(values, 2)
    return np.where(parameter.domain.contains(values), values, parameter.default)


def _share_of(parameter: Parameter, values: Array) -> Array:
    scale = np.log if parameter.log_slider else np.asarray
    low, high = scale(parameter.slider)
    return (scale(values) - low) / (high - low)


def _spread(parameter: Parameter, count: int, rng: np.random.Generator) -> Array:
    # Shapes change at round values, such as a power of exactly 1.
    special = [
        v for v in (1.0, parameter.default, *parameter.slider) if parameter.domain.contains(v)
    ]
    choices = [
        _at_share(parameter, rng.uniform(0, 1, count)),
        _at_share(parameter, rng.uniform(-0.5, 1.5, count)),
        rng.choice(special, count),
    ]
    return np.choose(rng.choice(3, count, p=[0.6, 0.2, 0.2]), choices)


def _nudged(parameter: Parameter, values: Array, reach: float, rng: np.random.Generator) -> Array:
    moved = _at_share(parameter, _share_of(parameter, values) + rng.normal(0, reach, len(values)))
    return np.choose(
        rng.choice(3, len(values), p=[0.5, 0.3, 0.2]), [moved, values, parameter.default]
    )


@np.errstate(all="ignore")
def _clearest(model: Model, points: Array) -> dict[str, Example]:
    points = np.unique(points, axis=0)
    d = model(**dict(zip(model.parameter_names, points.T, strict=True)))
    shape = d.hazard_shape()
    visible = shape.visible_pattern == shape.pattern
    score = np.log(clarity(d, shape.pattern, shape.turning_points.T) + 1e-5) + 2 * visible
    for parameter, values in zip(model.parameters, points.T, strict=True):
        share = _share_of(parameter, values)
        score -= 0.3 * np.abs(share - _share_of(parameter, np.array(parameter.default)))
        score -= 1.0 * (np.abs(share - 0.5) > 0.5 + 1e-9)
    # A lognormal is not "increasing" just because its peak lies past the classifier's range.
    whole = ~shape.changes_out_of_range.any(axis=-1) & (shape.pattern != "") & np.isfinite(score)
    kinds = {p: whole & (shape.pattern == p) for p in in_usual_order(shape.pattern[whole].tolist())}
    for form, sags in j_forms(d).items():
        kinds[form] = whole & sags & (shape.pattern == J_FORMS[form])
        # So that a plain rise or fall has an example of its own.
        score -= 0.3 * kinds[form]
    best = {name: np.where(rows, score, -np.inf).argmax() for name, rows in kinds.items()}
    return {
        name: Example(
            dict(zip(model.parameter_names, points[row].tolist(), strict=True)), bool(visible[row])
        )
        for name, row in best.items()
        if kinds[name][row]
    }


def write_atlas() -> None:
    lines = (
        f"{json.dumps(name)}: {json.dumps(_search(m, _THOROUGH))}" for name, m in MODELS.items()
    )
    ATLAS_FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    write_atlas()

"""The catalogue as a Markdown page: `python -m lifetimes_core.export.model_reference`."""

import sys
from collections.abc import Iterable, Iterator
from itertools import groupby

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.generators import GENERATORS, Generator
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.distributions.shapes.atlas import shape_examples
from lifetimes_core.distributions.shapes.classifier import shape_name

_OPENING = f"""\
# The models

<!-- Generated: python -m lifetimes_core.export.model_reference > docs/models.md -->

`lc.MODELS[name](**parameters)` gives a distribution of any of these {len(MODELS)} models. F is the
CDF, f the density and h the hazard, for x > 0; G and g belong to a baseline. A model that is not
*unit-free* has no scale parameter, so its fit changes with the unit of time.
"""
_GENERATORS_OPENING = """\
## Generators

`lc.compose("gkm", "weibull")`, or the name `"gkm(weibull)"`, lays a generator over any model. The
baseline keeps its parameter names; a generator's name that would clash gets a number, as `alpha_2`.
"""


def _formulas_and_parameters(line: str, parameters: Iterable[Parameter]) -> Iterator[str]:
    yield f"```math\n{line}\n```\n"
    rows = [f"| `{p.name}` | {p.domain} | {p.meaning} |\n" for p in parameters]
    if rows:
        yield "| parameter | range | effect |\n| --- | --- | --- |\n" + "".join(rows)


def _model(model: Model) -> Iterator[str]:
    yield f"### `{model.name}`: {model.title}\n\n{model.origin}\n"
    yield from _formulas_and_parameters(" \\\\\n".join(model.formulas), model.parameters)
    facts = {
        "Hazard shapes": "; ".join(map(shape_name, shape_examples(model))),
        "Contains": "; ".join(f"`{s.model.name}` ({s.condition})" for s in model.sub_models),
        "Unit-free": "" if model.unit_free else "no",
        "Source": model.source,
        "Note": model.note,
    }
    yield "".join(f"- {label}: {text}\n" for label, text in facts.items() if text)


def _generator(generator: Generator) -> Iterator[str]:
    line = generator.formula_templates[0]
    for parameter in generator.parameters:
        line = line.replace(f"<{parameter.name}>", parameter.latex)
    yield f"### `{generator.name}`: {generator.title}\n\n{generator.origin}\n"
    yield from _formulas_and_parameters(line, generator.parameters)


def model_reference() -> str:
    blocks = [_OPENING]
    for family, models in groupby(MODELS.values(), key=lambda model: model.family):
        blocks += [f"## {family}\n", *(block for model in models for block in _model(model))]
    blocks += [_GENERATORS_OPENING, *(b for g in GENERATORS.values() for b in _generator(g))]
    return "\n".join(blocks)


if __name__ == "__main__":
    sys.stdout.buffer.write(model_reference().encode())

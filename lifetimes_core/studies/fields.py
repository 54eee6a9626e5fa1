"""A design as named pieces of text, as a form, a link and the command line all hold it."""

import re
import shlex
from collections.abc import Iterable, Mapping

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError
from lifetimes_core.studies.design import Design, design_study

# The other fields are "model" and the model's parameters.
OPTIONS = ("ratio", "n", "methods", "replications", "seed", "censoring")


def field_of(parameter: str) -> str:
    """A typed formula may call a parameter n, which is also the sample size."""
    return f"true_{parameter}" if parameter in ("model", *OPTIONS) else parameter


def truth_fields(d: Distribution) -> dict[str, str]:
    """The start of a study in which this distribution is the truth."""
    values = {field_of(name): repr(float(value)) for name, value in d.params.items()}
    return {"model": d.model.name, **values}


def from_fields(fields: Mapping[str, str]) -> Design:
    """Lists are separated by commas or spaces: {"model": "gkme", "alpha": "0.5, 2", ...}."""
    model = get_model(fields.get("model", ""))
    given = {name: text for name, text in fields.items() if name != "model"}
    names = {field_of(name): name for name in model.parameter_names}
    params = {
        names.get(k, k): typed_numbers(k, text) for k, text in given.items() if k not in OPTIONS
    }
    return design_study(
        model,
        params,
        typed_numbers("n", given.get("n", "")),
        _words(given["methods"]) if "methods" in given else None,
        _number("replications", given.get("replications", "1000")),
        _number("seed", given.get("seed", "0")),
        censoring=_number("censoring", given.get("censoring", "0")),
        ratio=typed_numbers("ratio", given["ratio"]) if "ratio" in given else None,
    )


def to_fields(design: Design, separator: str = ",") -> dict[str, str]:
    """For a design whose settings are every combination of its values, as `from_fields` gives."""

    def joined(values: Iterable[object]) -> str:
        texts = (str(value).removesuffix(".0").replace("e+", "e") for value in values)
        return separator.join(dict.fromkeys(texts))

    names = [*map(field_of, design.model.parameter_names), *["ratio"] * design.is_geometric]
    axes = zip(names, zip(*design.settings, strict=True), strict=True)
    return {
        "model": design.model.name,
        **{name: joined(values) for name, values in axes},
        "n": joined(design.sizes),
        "methods": joined(design.methods),
        "replications": str(design.replications),
        "seed": str(design.seed),
        **({"censoring": str(design.censoring)} if design.censoring else {}),
    }


def to_command(design: Design) -> str:
    fields = to_fields(design)
    words = ["hazard-lab", "simulate", fields.pop("model")]
    for name, text in fields.items():
        words += [f"--{name}", text] if name in OPTIONS else [f"{name}={text}"]
    return shlex.join([*words, "--output", "study.csv"])


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,;]+", text)


def typed_numbers(name: str, text: str) -> list[Values]:
    return [_number(name, word) for word in _words(text)]


def _number(name: str, word: str) -> Values:
    try:
        # A long seed would lose digits as a float.
        return int(word) if word.isdecimal() and len(word) < 40 else float(word.replace("−", "-"))
    except ValueError:
        raise DataError(f"{name} has “{word[:30]}”, which is not a number.") from None

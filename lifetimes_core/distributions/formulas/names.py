"""What a model's name is made of: generators, over a catalogue name or a formula."""

import re

from lifetimes_core.distributions.generators import GENERATORS
from lifetimes_core.errors import DataError

MOST_GENERATORS = 8


def is_typed(name: str) -> bool:
    return "=" in name


def layers_of(name: str) -> tuple[list[str], str]:
    """The generators in a name, outermost first, and what they are laid over."""
    generators = []
    while "(" in name and name.endswith(")"):
        generator, _, inner = name[:-1].partition("(")
        # A formula can begin with a part, beta(x) = …, and end with a bracket too.
        if is_typed(name) and (generator not in GENERATORS or re.match(r"[^(=]*\)", inner)):
            break
        generators.append(generator)
        name = inner
        if len(generators) > MOST_GENERATORS:
            raise DataError(f"A model's name can hold at most {MOST_GENERATORS} generators.")
    return generators, name


def text_of(name: str) -> str:
    """The formula in a typed model's name, a statement to a line."""
    return re.sub(r"; (?![^()]*\) *=)", "\n", layers_of(name)[1])

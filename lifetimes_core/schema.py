"""Choices, each declared once: its annotation gives its check, its saved form and its flag.

A set of choices is a frozen dataclass that extends `Options`, and may hold others.
"""

import json
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, ConfigDict, Field, TypeAdapter, ValidationError

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed

Text = Annotated[str, Field(max_length=2_000)]
Positive = Annotated[float, Field(gt=0, le=1e300)]
NotNegative = Annotated[float, Field(ge=0, le=1e300)]
Share = Annotated[float, Field(gt=0, lt=1)]
_MOST_ITEMS = 1_000


@dataclass(frozen=True)
class Flag:
    """Gives a choice a flag of the command, named after it unless `name` says otherwise.

    `parse` reads what is typed, where the choice is no plain number or word.
    """

    help: str
    metavar: str | None = None
    name: str | None = None
    parse: Callable[[str], Any] | None = None


def one_of(names: Collection[Any]) -> AfterValidator:
    def check(value: Any) -> Any:
        if value is not None and value not in names:
            raise DataError(f"It should be one of {listed(names)}, not {value!r:.60}.")
        return value

    return AfterValidator(check)


def typed_number(text: str) -> float | None:
    """None for nothing. A comma parts thousands in 1,000 and decimals in 2,5 or 0,125."""
    plain = re.sub(r"\s", "", text).replace("−", "-")
    in_thousands = re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", plain)
    plain = plain.replace(",", "" if in_thousands else ".")
    try:
        value = float(plain) if plain else None
    except ValueError:
        hint = " Write it with no comma, and a point for decimals." * ("," in text)
        raise DataError(f"“{text[:40]}” is not a number.{hint}") from None
    return int(value) if value is not None and value.is_integer() and abs(value) < 1e15 else value


def without_repeats(items: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(items))


Texts = Annotated[tuple[Text, ...], Field(max_length=_MOST_ITEMS), AfterValidator(without_repeats)]


class OptionError(DataError):
    """`place` is the dotted name of the choice at fault, and `cause` is a sentence."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(place, cause)
        self.place, self.cause = place, cause

    def __str__(self) -> str:
        return f"“{self.place}” cannot be used. {self.cause}" if self.place else self.cause


@dataclass(frozen=True)
class Options:
    __pydantic_config__: ClassVar = ConfigDict(extra="forbid", allow_inf_nan=False)

    @classmethod
    def from_saved(cls, values: object) -> Self:
        """From plain JSON values, which may be anything. One that is null takes its default."""
        try:
            text = json.dumps(_without_nulls(values), default=lambda other: [repr(other)])
            return _adapter(cls).validate_json(text, strict=True)
        except ValidationError as error:
            first = error.errors()[0]
            raise OptionError(".".join(map(str, first["loc"]))[:120], _cause(first)) from None

    def to_saved(self) -> dict[str, Any]:
        return _adapter(type(self)).dump_python(self, mode="json", warnings=False)

    def get(self, place: str) -> Any:
        """`place` is a choice's name, or a dotted path to one."""
        name, _, rest = place.partition(".")
        return getattr(self, name).get(rest) if rest else getattr(self, name)

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A checked copy, with these values at these places."""
        options = self
        for place, value in changes.items():
            options = _replaced(options, place, tuple(value) if isinstance(value, list) else value)
        plain = _adapter(type(self)).dump_python(options, warnings=False)
        return self.from_saved(plain)

    def carried(self) -> Self:
        """What passes to other data. That may be only what is in sight, and is not about a file."""
        return type(self)()


_adapter: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)


def _replaced(options: Any, place: str, value: Any) -> Any:
    name, _, rest = place.partition(".")
    inner = _replaced(getattr(options, name), rest, value) if rest else value
    return replace(options, **{name: inner})


def _without_nulls(values: Any) -> Any:
    if isinstance(values, Mapping):
        return {name: _without_nulls(value) for name, value in values.items() if value is not None}
    if isinstance(values, list | tuple):
        return [_without_nulls(value) for value in values]
    # NumPy's numbers are no JSON.
    return values.item() if getattr(values, "ndim", None) == 0 else values


def _cause(fault: Any) -> str:
    if isinstance(error := fault.get("ctx", {}).get("error"), DataError):
        return str(error)
    if fault["type"] == "unexpected_keyword_argument":
        return "There is no such choice."
    wanted = fault["msg"].replace("Input should", "It should")
    return f"{wanted}." if fault["type"] == "missing" else f"{wanted}, not {fault['input']!r:.60}."

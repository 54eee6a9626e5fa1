"""The flags that an analysis's options declare."""

import argparse
from collections.abc import Collection, Iterator
from dataclasses import fields
from types import NoneType
from typing import Annotated, Any, TypeVar, get_args, get_origin, get_type_hints

from lifetimes_core.errors import DataError
from lifetimes_core.schema import Flag, OptionError, Options

Chosen = TypeVar("Chosen", bound=Options)


def add_option_flags(
    parser: argparse.ArgumentParser,
    options: type[Options],
    title: str = "choices",
    about: str | None = None,
    only: Collection[str] = (),
) -> None:
    """A group under that `title`, with the flags of all the choices or of `only` those."""
    group = parser.add_argument_group(title, about)
    for place, name, flag, parts in _flags(options):
        if only and place not in only:
            continue
        settings: dict[str, Any] = {
            "dest": f"{title} {place}",
            "help": flag.help.replace("%", "%%"),
        }
        if bool in parts and NoneType in parts and not flag.parse:
            group.add_argument(name, action=argparse.BooleanOptionalAction, **settings)
            continue
        if bool in parts and not flag.parse:
            group.add_argument(name, action="store_const", const=True, **settings)
            continue
        plain = next((kind for kind in (str, float, int) if kind in parts), str)
        settings |= {"type": _explaining(flag.parse or plain), "metavar": flag.metavar or "VALUE"}
        several = tuple in parts or dict in parts
        group.add_argument(name, action="append" if several else "store", **settings)


def given_options(arguments: argparse.Namespace, title: str = "choices") -> dict[str, Any]:
    """The values of the flags that were given, by the place of each choice."""
    return {
        name.removeprefix(f"{title} "): value
        for name, value in vars(arguments).items()
        if name.startswith(f"{title} ") and value is not None
    }


def with_flags(options: Chosen, given: dict[str, Any]) -> Chosen:
    """The pairs given for a mapping join those that it has."""
    changes = {
        place: options.get(place) | dict(value) if isinstance(options.get(place), dict) else value
        for place, value in given.items()
    }
    try:
        return options.changed(changes)
    except OptionError as error:
        flags = _flags(type(options))
        name = next((n for place, n, *_ in flags if f"{error.place}.".startswith(f"{place}.")), "")
        raise DataError(f"{name}: {error.cause}" if name else error.cause) from None


def _flags(options: type, within: str = "") -> Iterator[tuple[str, str, Flag, list[Any]]]:
    hints = get_type_hints(options, include_extras=True)
    for option in fields(options):
        parts, place = list(_parts(hints[option.name])), within + option.name
        if flags := [
            part for part in (*parts, *option.metadata.values()) if isinstance(part, Flag)
        ]:
            for flag in flags:
                yield place, flag.name or f"--{option.name.replace('_', '-')}", flag, parts
        elif isinstance(parts[0], type) and issubclass(parts[0], Options):
            yield from _flags(parts[0], f"{place}.")


def _parts(hint: Any) -> Iterator[Any]:
    """Every type and annotation in a hint, the outermost type first."""
    if (origin := get_origin(hint)) is not Annotated:
        yield origin or hint
    for inner in get_args(hint):
        yield from _parts(inner)


def _explaining(parse: Any) -> Any:
    def read(text: str) -> Any:
        try:
            return parse(text)
        except ValueError as error:
            wanted = {int: "a whole number", float: "a number"}.get(parse)
            cause = f"give {wanted}, not {text!r}" if wanted else str(error).rstrip(".")
            raise argparse.ArgumentTypeError(cause) from None

    return read

"""Work and its results as bytes, for the journey between processes."""

import io
import pickle
import traceback
from contextlib import suppress
from functools import cached_property, lru_cache  # noqa: TID251
from typing import Any

import cloudpickle

from lifetimes_core.errors import DataError


class _Packer(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if not _has_cache(type(value)):  # type: ignore[arg-type]
            return super().reducer_override(value)
        # Another visitor may fill a cached property of a shared result at any moment. So this
        # packs a copy of its attributes, which is made in one step.
        parts = value.__reduce_ex__(self.proto)
        if isinstance(parts, str):
            return parts
        return tuple(part.copy() if part is vars(value) else part for part in parts)


@lru_cache(maxsize=1024)
def _has_cache(kind: type) -> bool:
    members = (member for base in kind.__mro__ for member in list(vars(base).values()))
    return any(isinstance(member, cached_property) for member in members)


def pack(value: object) -> bytes:
    buffer = io.BytesIO()
    _Packer(buffer).dump(value)
    return buffer.getvalue()


def pack_error(error: BaseException) -> bytes:
    """The error itself if it can be rebuilt, or else its words."""
    kind = DataError if isinstance(error, DataError) else RuntimeError
    trace = "".join(traceback.format_exception(error))
    if kind is RuntimeError:
        error.add_note(f"In the worker:\n{trace}")
    with suppress(Exception):
        if str(pickle.loads(packed := pack(error))) == str(error):
            return packed
    return pack(kind(str(error) if kind is DataError else trace))

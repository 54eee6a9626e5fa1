"""Work and its results as bytes, for the journey between processes."""

import io
import pickle
import traceback
from contextlib import suppress
from typing import Any

import cloudpickle
import plotly.graph_objects as go

from lifetimes_core.errors import DataError


class _Packer(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if type(value) is go.Figure:
            return _checked_figure, value.__reduce__()[1]
        return super().reducer_override(value)


def _checked_figure(parts: dict[str, Any]) -> go.Figure:
    """Plotly checked every property as it was set. Checking again is nine tenths of unpacking."""
    figure = go.Figure(parts, _validate=False)
    for part in (figure, figure.layout, *figure.data):
        part._validate = True
    return figure


def pack(value: object) -> bytes:
    def attempt() -> bytes:
        buffer = io.BytesIO()
        _Packer(buffer).dump(value)
        return buffer.getvalue()

    for _ in range(3):
        # Another visitor may fill a cached property of a shared result while it is being read.
        with suppress(RuntimeError):
            return attempt()
    return attempt()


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

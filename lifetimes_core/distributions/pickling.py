"""How a model reaches another process: by name if it is the catalogue's, and otherwise whole."""

import io
import pickle
from typing import Any

import cloudpickle

from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError


def _goes_by_name(model: Model) -> bool:
    try:
        return get_model(model.name) is model
    except DataError:
        return False


class _WithFormulas(cloudpickle.Pickler):
    """Formulas are closures, which the standard pickler refuses."""

    def reducer_override(self, obj: Any) -> Any:
        if isinstance(obj, Model) and not _goes_by_name(obj):
            return object.__new__, (type(obj),), vars(obj)
        return super().reducer_override(obj)


def reduced(model: Model) -> tuple[Any, ...]:
    if _goes_by_name(model):
        return get_model, (model.name,)
    whole = io.BytesIO()
    _WithFormulas(whole).dump(model)
    return pickle.loads, (whole.getvalue(),)

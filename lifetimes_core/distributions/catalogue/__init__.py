"""The catalogue. A model listed in its family's module appears everywhere else by itself."""

from collections.abc import Mapping
from types import MappingProxyType

from lifetimes_core.distributions.catalogue import (
    classical,
    extended_exponential,
    kavya_manoharan,
    lindley,
    practical,
)
from lifetimes_core.distributions.model import Model

MODELS: Mapping[str, Model] = MappingProxyType(
    {
        model.name: model
        for module in (classical, practical, lindley, kavya_manoharan, extended_exponential)
        for model in module.MODELS
    }
)

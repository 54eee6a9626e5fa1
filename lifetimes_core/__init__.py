"""Lifetime distributions, and everything that Hazard Lab computes with them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lifetimes_core._moved import keep_old_paths

if TYPE_CHECKING:
    from lifetimes_core._api import *  # noqa: F403

keep_old_paths()


def __getattr__(name: str) -> Any:
    """The names in `_api`, loaded at first use so that the command's help needs none of them."""
    if name == "__version__":
        return import_module("importlib.metadata").version("hazard-lab")
    if name == "__all__" or not name.startswith("_"):
        api = import_module("lifetimes_core._api")
        globals().update({public: getattr(api, public) for public in ("__all__", *api.__all__)})
    if name not in globals():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*__getattr__("__all__"), "__version__", *globals()})

"""A view as the query of a link, and back: ?model=weibull&shape=2&scale=1&log=time."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from urllib.parse import urlencode

from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.distributions.shapes.regions import telling_pair
from lifetimes_core.distributions.sliders import Slider
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import listed
from lifetimes_core.plots.curve_axes import Axis, CurveAxes
from lifetimes_core.plots.view import MOST_PINS, USUAL_QUANTILE, View, drawable, fits_linear_axes

# It takes all five classic shapes.
OPENING_MODEL = "exponentiated_weibull"
_LOGS = {
    "none": (False, False),
    "time": (True, False),
    "height": (False, True),
    "both": (True, True),
}
_LONGEST_NOTE = 200
_FARTHEST = 1e308


def _zoomed(view: View, word: str) -> View:
    if word != "turns":
        raise DataError(f"zoom must be turns, not {word!r}.")
    return view.closed_up(view.axes.time.log)


def _ends(text: str) -> tuple[str, float, float]:
    """Of "time~0~5"."""
    name, *ends = text.split("~")
    try:
        low, high = map(float, ends)
    except ValueError:
        low = high = math.nan
    if not (-_FARTHEST < low < high < _FARTHEST and high - low > 1e-12 * abs(high)):
        raise DataError(f"A range is a name, a low end and a high end, not {text!r}.")
    return name, low, high


def _with_axes(view: View, text: str) -> View:
    axes = view.axes._asdict()
    for name, low, high in map(_ends, text.split(",")):
        if name not in axes:
            raise unknown_name("axis", name, axes)
        if low < (1 / _FARTHEST if axes[name].log else 0):
            raise DataError(f"The {name} axis cannot start at {low:g}.")
        axes[name] = axes[name]._replace(low=low, high=high)
    return replace(view, axes=CurveAxes(**axes))


def _with_sliders(view: View, text: str) -> View:
    sliders = dict(view.sliders)
    for name, low, high in map(_ends, text.split(",")):
        p = view.d.model.parameter(name)
        sliders[p.name] = slider = Slider(p, p.checked(low), p.checked(high))
        if not slider.holds(view.d.params[p.name]) or (p.log_slider and low <= 0):
            raise DataError(f"The slider of {p.name} cannot run from {low:g} to {high:g}.")
    return replace(view, sliders=sliders)


def _projected(view: View, word: str) -> View:
    return view.projecting({"1": "hazard", "": "hazard", "0": None}.get(word, word))


# What each of these options does to a view, and what is said if it cannot.
_CHANGES: dict[str, tuple[Callable[[View, str], View], str]] = {
    "zoom": (_zoomed, "The usual axes are shown."),
    "fan": (View.with_fan, "No fan is shown."),
    "map": (lambda view, names: view.with_pair(names.split(",")), "The map has its usual axes."),
    "quantile": (View.with_quantile, "The usual one is shown."),
    "time": (View.with_time, "No time is marked."),
    "span": (View.with_span, "The usual span is shown."),
    "projector": (_projected, "All the curves are shown."),
    "axes": (_with_axes, "The usual axes are shown."),
    "sliders": (_with_sliders, "The sliders have their usual ranges."),
}
_OPTIONS = ("model", "pins", "log", *_CHANGES)


def _exact(value: float) -> str:
    return repr(float(value)).removesuffix(".0").replace("e+", "e")


def _ranges(shown: Mapping[str, Axis | Slider], usual: Mapping[str, Axis | Slider]) -> str:
    """Those that the rest of the link would not give, since a drag leaves them where they were."""
    moved = {name: each for name, each in shown.items() if each != usual[name]}
    return ",".join(f"{name}~{_exact(r.low)}~{_exact(r.high)}" for name, r in moved.items())


def to_query(view: View) -> dict[str, str]:
    d, usual = view.d, view.as_opened
    pins = [_pin_text(pin) for pin in view.pins]
    log = next(word for word, logs in _LOGS.items() if logs == view.logs)
    options = {
        "pins": ",".join(pins),
        "log": "" if log == "none" and view.fits_linear_axes else log,
        "fan": view.fan,
        "map": ",".join(view.pair) if view.pair and view.pair != telling_pair(d.model) else "",
        "zoom": "turns" if view.close_up else "",
        "quantile": _exact(view.quantile) if view.quantile != USUAL_QUANTILE else "",
        "time": "" if view.time is None else _exact(view.time),
        "span": "" if view.span is None else _exact(view.span),
        "projector": view.projected,
        "axes": _ranges(view.axes._asdict(), usual.axes._asdict()),
        "sliders": _ranges(view.sliders, usual.sliders),
    }
    values = {name: _exact(value) for name, value in d.params.items()}
    return {"model": d.model.name, **values, **{key: text for key, text in options.items() if text}}


def to_link(view: View, page_url: str) -> str:
    return f"{page_url}?{urlencode(to_query(view), safe='(),')}"


def from_query(query: Mapping[str, str]) -> tuple[View, list[str]]:
    """The view that a link asks for, and a note on each part of it that could not be used."""
    notes: list[str] = []

    @contextmanager
    def otherwise(remedy: str) -> Iterator[None]:
        try:
            yield
        except DataError as error:
            cause = error.brief or str(error)
            short = cause if len(cause) <= _LONGEST_NOTE else cause[:_LONGEST_NOTE] + "…"
            notes.append(f"{short} {remedy}")

    model = get_model(OPENING_MODEL)
    values, given = model.defaults, {}
    with otherwise(f"Showing the {model.title} instead."):
        model = get_model(query.get("model", OPENING_MODEL))
        values, given = model.defaults, {k: v for k, v in query.items() if k not in _OPTIONS}
    for name in (name for name in given if name in values):
        with otherwise(f"It has its default, {values[name]:g}."):
            values[name] = model.parameter(name).checked(given[name])
    with otherwise("It was ignored."):
        if strangers := [repr(name) for name in given if name not in values]:
            raise DataError(f"{model.title} has no parameter {listed(strangers)}.")
    d, pins = model(**model.defaults), []
    with otherwise("Showing the defaults instead."):
        d = drawable(model, values)
    with otherwise("The pinned curves were left out."):
        pins = _read_pins(query.get("pins", ""))
    logs = _LOGS["none" if fits_linear_axes(d) else "both"]
    with otherwise("The usual axes are shown."):
        if "log" in query and query["log"] not in _LOGS:
            raise DataError(f"log must be none, time, height or both, not {query['log']!r}.")
        logs = _LOGS.get(query.get("log", ""), logs)
    view = View.of(d, pins, *logs)
    for option, (change, remedy) in _CHANGES.items():
        with otherwise(remedy):
            view = change(view, query[option]) if option in query else view
    return view, notes


def _pin_text(pin: Distribution) -> str:
    # Commas part the pins. A formula can hold one, but never a "|".
    return "~".join([pin.model.name.replace(",", "|"), *map(_exact, pin.params.values())])


def _read_pins(text: str) -> list[Distribution]:
    pins = [pin.split("~") for pin in text.split(",") if pin]
    if len(pins) > MOST_PINS:
        raise DataError(f"A link can pin at most {MOST_PINS} curves.")
    return [_read_pin(get_model(name.replace("|", ",")), values) for name, *values in pins]


def _read_pin(model: Model, values: list[str]) -> Distribution:
    if len(values) != len(model.parameters):
        raise DataError(f"A pinned {model.title} needs {listed(model.parameter_names)}.")
    return drawable(model, dict(zip(model.parameter_names, values, strict=True)))

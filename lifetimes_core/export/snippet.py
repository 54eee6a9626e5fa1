"""What a visitor takes away from a view: its curves, a random sample, and Python to redraw it."""

import numpy as np
import pandas as pd

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.formulas import layers_of
from lifetimes_core.plots.curves import CURVES, curve_label
from lifetimes_core.plots.view import View

_CURVE_POINTS = 501


def _model_code(name: str) -> str:
    if name in MODELS:
        return f'lc.MODELS["{name}"]'
    if not layers_of(name)[0]:
        return f"lc.define_model({name!r})"
    generator, _, rest = name.partition("(")
    baseline = rest[:-1]
    inner = f'"{baseline}"' if baseline in MODELS else _model_code(baseline)
    return f'lc.compose("{generator}", {inner})'


def _distribution_code(d: Distribution) -> str:
    values = ", ".join(f"{name}={value!r}" for name, value in d.params.items())
    return f"{_model_code(d.model.name)}({values})"


def python_snippet(view: View) -> str:
    """A script that prints the view's numbers and draws its curves on the same axes."""
    compared = "".join(f"    {_distribution_code(d)},\n" for d in view.compared)
    axes = "".join(
        f"    {name}=Axis({axis.low!r}, {axis.high!r}{', log=True' if axis.log else ''}),\n"
        for name, axis in view.axes._asdict().items()
    )
    return (
        "import lifetimes_core as lc\n"
        "from lifetimes_core.plots.curve_axes import Axis, CurveAxes\n"
        "from lifetimes_core.plots.curves import curves_figure\n\n"
        f"d = {_distribution_code(view.d)}\n"
        "shape = d.hazard_shape()\n"
        "print(shape.name, shape.turning_points, shape.note)\n"
        "print(d.mean(), d.median(), d.std(), d.skewness(), d.kurtosis())\n\n"
        + (f"compared = [\n{compared}]\n" if compared else "")
        + f"axes = CurveAxes(\n{axes})\n"
        f"figure = curves_figure(d, {'compared, ' if compared else ''}axes=axes)\n"
        "figure.show()\n"
    )


def curves_csv(view: View) -> str:
    """Every curve in the view, at evenly spaced times along its axis."""
    time = view.axes.time.at(np.linspace(0, 1, _CURVE_POINTS))
    tables = [
        pd.DataFrame(
            {"curve": curve_label(d), "time": time}
            | {title.lower(): getattr(d, name)(time) for name, (title, _) in CURVES.items()}
        )
        for d in (view.d, *view.compared)
    ]
    return pd.concat(tables).to_csv(index=False, float_format="%.12g")


def sample_csv(d: Distribution, size: int, seed: int) -> str:
    """If some units never fail, the test stops when 99.9% of the others have."""
    times = d.rvs(size, rng=seed)
    if not d.never_failing():
        return pd.DataFrame({"time": times}).to_csv(index=False)
    end = d.failure_ppf(0.999)
    columns = {"time": np.minimum(times, end), "event": (times <= end).astype(int)}
    return pd.DataFrame(columns).to_csv(index=False)

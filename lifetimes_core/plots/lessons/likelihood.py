"""A Weibull moved by hand over real data, with its four plots and its likelihood."""

from functools import cache

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.fitting.fit import fit
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.lessons.common import DIAGONAL, TTT_AXES, early_ages
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, area_between
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.style import PALETTE
from lifetimes_core.samples.datasets import load_dataset
from lifetimes_core.samples.histogram import density_histogram
from lifetimes_core.samples.survival import kaplan_meier
from lifetimes_core.samples.ttt import model_ttt, scaled_ttt

DATA = load_dataset("bank_waiting")
_SHAPES, _SCALES = stops(0.8, 2.2, 0.05), stops(7, 16, 0.5)
# In units of the scale, so that one array serves for them all.
_AGES = early_ages(6, 81)
_WAITS, _SEEN = Axis("Wait (minutes)", 40), Look("path", width=1.5)
_YOURS = Look("curve", color=PALETTE[0], width=2.5)
_BEST = Look("curve", color=PALETTE[1], width=2, dash="dash")
_LOGLIK_AXES = Axis("Shape", 2.25, 0.75), Axis("Log-likelihood", -315, -360)
_TITLES = {
    "Density (PDF)": (_WAITS, Axis("Per minute", 0.15, percent=True)),
    "Share served (CDF)": (_WAITS, Axis("Served", 1, percent=True)),
    "P-P plot": (Axis("Share in the data", 1), Axis("In the model", 1)),
    "TTT plot": (Axis("Share served", 1), TTT_AXES[1]._replace(title="Scaled TTT")),
}


def _loglik(shape: Values, scale: float) -> Values:
    life = MODELS["weibull"](shape=np.expand_dims(shape, -1), scale=scale)
    return life.logpdf(DATA.sample.time) @ DATA.sample.count


@cache
def _data() -> tuple[tuple[Mark, ...], Array, Array]:
    """What each plot shows of the data, and the waits with the middles of their steps."""
    bars, curve = density_histogram(DATA.sample), kaplan_meier(DATA.sample)
    ttt, shade = scaled_ttt(DATA.sample), Look("fill", width=0.3)
    marks = (
        area_between(bars.edges.repeat(2)[1:-1], 0, bars.density.repeat(2), shade),
        Mark(_SEEN, curve.time.repeat(2), np.append(0, curve.cdf.repeat(2)[:-1])),
        DIAGONAL,
        Mark(_SEEN, ttt.share, ttt.ttt),
    )
    return marks, curve.time, curve.cdf - curve.drops / 2


@cache
def _at_scale_one(shape: float) -> tuple[Array, Array, tuple[Array, Array]]:
    life = MODELS["weibull"](shape=shape, scale=1)
    return life.pdf(_AGES), life.cdf(_AGES), model_ttt(life, 41)


@cache
def _model(shape: float, scale: float, look: Look) -> tuple[tuple[Mark, ...], float]:
    (pdf, cdf, ttt), (_, waits, shares) = _at_scale_one(shape), _data()
    dots = look._replace(kind="dots", width=1.4 * look.width)
    marks = (
        Mark(look, _AGES, pdf, stretch=(scale, 1 / scale)),
        Mark(look, _AGES, cdf, stretch=(scale, 1)),
        Mark(dots, shares, MODELS["weibull"](shape=shape, scale=scale).cdf(waits).round(3)),
        Mark(look, *ttt),
    )
    return marks, float(_loglik(shape, scale))


@cache
def _best() -> tuple[float, float]:
    params = fit(DATA.sample, "weibull").params
    return params["shape"], params["scale"]


@cache
def _along_shape(scale: float, look: Look) -> Mark:
    return Mark(look, _SHAPES, _loglik(np.array(_SHAPES), scale))


def fitted_by_eye(shape: float, scale: float, maximum: str) -> Frame:
    yours, loglik = _model(shape, scale, _YOURS)
    layers = [_data()[0], yours]
    score = [Mark(Look("dots", "Your Weibull", _YOURS.color, 12), [shape], [loglik])]
    said = [f"With shape {shape:.2f} and scale {scale:g}, the log-likelihood is"]
    said.append(f"**−{-loglik:.1f}**{', below its chart' * (loglik < _LOGLIK_AXES[1].low)}.")
    if maximum == "Shown":
        (k, eta), (best, top) = _best(), _model(*_best(), _BEST)
        layers.insert(1, best)
        score += (
            _along_shape(scale, _YOURS._replace(name="At your scale", width=1.5)),
            _along_shape(eta, _BEST._replace(name="At the best scale")),
            Mark(Look("dots", "The maximum", _BEST.color, 12, symbol="x"), [k], [top]),
        )
        ratio = float(f"{np.exp(top - loglik):.3g}")
        said += (
            f"The maximum is **−{-top:.1f}**, at shape **{k:.2f}** and scale **{eta:.2f}**.",
            f"It makes the data **{format_number(ratio, 3)}** times as likely as yours does.",
        )
    else:
        said.append("Can you raise it?")
    charts = [
        Chart(title, x, y, tuple(marks))
        for (title, (x, y)), *marks in zip(_TITLES.items(), *layers, strict=True)
    ]
    return Frame((*charts, Chart("Likelihood", *_LOGLIK_AXES, tuple(score))), tuple(said))


SCENE = Scene(
    (
        Control("Shape", _SHAPES, 1, "{:.2f}"),
        Control("Scale (minutes)", _SCALES, 7.5, "{:.1f}"),
        Control("The maximum", ["Hidden", "Shown"], "Hidden"),
    ),
    fitted_by_eye,
)

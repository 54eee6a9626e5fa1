"""The common laws as SciPy, R and textbooks write them, with the values converted."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lifetimes_core.distributions.distribution import Distribution

_ENGINEERING, _MEDICAL, _TEXTS = "Reliability texts", "Survival analysis texts", "Textbooks"
_LOCATIONS = ("loc", "γ", "mean", "meanlog", "mu", "Q")
_Form = tuple[str, str, dict[str, float]]


class Convention(NamedTuple):
    where: str
    # Code, or a formula followed by its values.
    written: str


def _scipy(name: str, **values: float) -> _Form:
    return "SciPy", f"scipy.stats.{name}({{}})", values


def _r(name: str, **values: float) -> _Form:
    return "R", f"{name}(t, {{}})", values


def _survreg(dist: str, scale: float, sigma: float) -> _Form:
    values = {"mean": np.log(scale), "scale": sigma}
    return "R's survreg", f'survival::psurvreg(t, {{}}, distribution = "{dist}")', values


def _text(formula: str, where: str = _TEXTS, /, **values: float) -> _Form:
    return where, f"{formula}, with {{}}", values


_FORMS: dict[str, Callable[..., list[_Form]]] = {
    "exponential": lambda lam: [
        _scipy("expon", scale=1 / lam),
        _r("pexp", rate=lam),
        _text("S(t) = exp(-λ*t)", λ=lam),
        _text("S(t) = exp(-t/θ)", θ=1 / lam),
    ],
    "weibull": lambda shape, scale: [
        _scipy("weibull_min", c=shape, scale=scale),
        _r("pweibull", shape=shape, scale=scale),
        _survreg("weibull", scale, 1 / shape),
        _text("S(t) = exp(-(t/η)^β)", _ENGINEERING, β=shape, η=scale),
        _text("S(t) = exp(-λ*t^α)", _MEDICAL, α=shape, λ=scale**-shape),
        _text("S(t) = exp(-(λ*t)^β)", _MEDICAL, β=shape, λ=1 / scale),
    ],
    "weibull_3p": lambda shape, scale, threshold: [
        _scipy("weibull_min", c=shape, loc=threshold, scale=scale),
        ("R", f"pweibull(t - {threshold:.7g}, {{}})", {"shape": shape, "scale": scale}),
        _text("S(t) = exp(-((t - γ)/η)^β)", _ENGINEERING, β=shape, η=scale, γ=threshold),
    ],
    "gamma": lambda shape, scale: [
        _scipy("gamma", a=shape, scale=scale),
        _r("pgamma", shape=shape, rate=1 / scale),
        _text("f(t) = λ^k*t^(k - 1)*exp(-λ*t)/Γ(k)", k=shape, λ=1 / scale),
    ],
    "lognormal": lambda mu, sigma: [
        _scipy("lognorm", s=sigma, scale=np.exp(mu)),
        _r("plnorm", meanlog=mu, sdlog=sigma),
        _text("F(t) = Φ(log(t/m)/s)", _ENGINEERING, m=np.exp(mu), s=sigma),
    ],
    "loglogistic": lambda shape, scale: [
        _scipy("fisk", c=shape, scale=scale),
        _r("flexsurv::pllogis", shape=shape, scale=scale),
        _survreg("loglogistic", scale, 1 / shape),
        _text("S(t) = 1/(1 + λ*t^α)", _MEDICAL, α=shape, λ=scale**-shape),
    ],
    "inverse_gaussian": lambda mean, shape: [
        _scipy("invgauss", mu=mean / shape, scale=shape),
        _r("actuar::pinvgauss", mean=mean, shape=shape),
        _text("f(t) = (λ/(2*pi*t^3))^0.5*exp(-λ*(t - μ)^2/(2*μ^2*t))", μ=mean, λ=shape),
    ],
    "gompertz": lambda a, b: [
        _scipy("gompertz", c=a / b, scale=1 / b),
        _r("flexsurv::pgompertz", shape=b, rate=a),
        _text("h(t) = B*c^t", "Actuarial texts", B=a, c=np.exp(b)),
    ],
    "rayleigh": lambda lam: [
        _scipy("rayleigh", scale=0.5**0.5 / lam),
        _r("pweibull", shape=2, scale=1 / lam),
        _text("S(t) = exp(-t^2/(2*σ^2))", σ=0.5**0.5 / lam),
    ],
    "lomax": lambda shape, scale: [
        _scipy("lomax", c=shape, scale=scale),
        _r("actuar::ppareto", shape=shape, scale=scale),
        _text("S(t) = (θ/(t + θ))^α", "Actuarial texts (Pareto)", α=shape, θ=scale),
    ],
    "frechet": lambda shape, scale: [
        _scipy("invweibull", c=shape, scale=scale),
        _r("actuar::pinvweibull", shape=shape, scale=scale),
        _text("F(t) = exp(-λ*t^(-β))", "Papers (inverse Weibull)", β=shape, λ=scale**shape),
    ],
    "birnbaum_saunders": lambda shape, scale: [
        _scipy("fatiguelife", c=shape, scale=scale),
        _text("F(t) = Φ(((t/β)^0.5 - (β/t)^0.5)/α)", α=shape, β=scale),
    ],
    "burr_xii": lambda lam, beta: [
        _scipy("burr12", c=lam, d=beta),
        _r("actuar::pburr", shape1=beta, shape2=lam),
        _text("S(t) = (1 + t^c)^(-k)", c=lam, k=beta),
    ],
    "exponentiated_weibull": lambda alpha, shape, scale: [
        _scipy("exponweib", a=alpha, c=shape, scale=scale),
        ("R", f"pweibull(t, {{}})^{alpha:.7g}", {"shape": shape, "scale": scale}),
        _text("F(t) = (1 - exp(-(t/σ)^α))^θ", α=shape, θ=alpha, σ=scale),
    ],
    "generalized_gamma": lambda mu, sigma, q: [
        _scipy("gengamma", a=q**-2, c=q / sigma, scale=np.exp(mu) * (q**2) ** (sigma / q)),
        _r("flexsurv::pgengamma", mu=mu, sigma=sigma, Q=q),
    ],
}


@np.errstate(all="ignore")
def conventions(d: Distribution) -> list[Convention]:
    """None for a rarer model. A form is left out if a value has no finite equal in it."""
    if d.model.name not in _FORMS:
        return []
    found = []
    for where, template, values in _FORMS[d.model.name](*map(np.float64, d.params.values())):
        equals = "=" if where == "SciPy" else " = "
        text = ", ".join(f"{name}{equals}{value:.7g}" for name, value in values.items())
        # Only a location can be 0. Any other 0 is a number too small to hold.
        sizes = [abs(v) for name, v in values.items() if name not in _LOCATIONS]
        if all(0 < size < np.inf for size in sizes):
            found.append(Convention(where, template.format(text)))
    return found

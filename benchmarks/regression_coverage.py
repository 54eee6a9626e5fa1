"""How often a regression's 95% intervals hold the truth, and its 5% tests reject a true model."""

import numpy as np
import pandas as pd

import lifetimes_core as lc
from lifetimes_core.regression.parametric import ParametricRegression
from lifetimes_core.regression.residuals import cox_snell

UNITS, SAMPLES = 100, 1600
SLOPES, AT = np.array([0.5, -0.4, 0.2, 0, 0.3]), np.array([1, 0.5, -0.5, 0, 0])
WEIBULL = lc.MODELS["weibull"](shape=1.5, scale=100)
# The true law, how covariates act, the model fitted, the covariates and the longest follow-up.
CASES = (
    (WEIBULL, "aft", "weibull", 2, 400),
    (WEIBULL, "aft", "weibull", 5, 400),
    (WEIBULL, "aft", "weibull", 2, 130),
    (lc.MODELS["lognormal"](mu=4.4, sigma=0.8), "aft", "lognormal", 5, 400),
    (lc.MODELS["gompertz"](a=0.004, b=0.015), "ph", "gompertz", 2, 400),
    (WEIBULL, "ph", "cox", 2, 400),
    (WEIBULL, "aft", "shortlist", 2, 400),
    (lc.MODELS["loglogistic"](shape=2.5, scale=80), "aft", "shortlist", 2, 400),
)


def _quantile(law: lc.Distribution, kind: str, factor: np.ndarray, share: np.ndarray) -> np.ndarray:
    return factor * law.ppf(share) if kind == "aft" else law.isf((1 - share) ** (1 / factor))


def _one(
    law: lc.Distribution, kind: str, model: str, size: int, watch: float, rng: np.random.Generator
) -> dict[str, object]:
    table = pd.DataFrame(rng.normal(size=(UNITS, size)), columns=list("abcde"[:size]))
    life = _quantile(law, kind, np.exp(table.to_numpy() @ SLOPES[:size]), rng.random(UNITS))
    end = rng.uniform(0, watch, UNITS)
    sample, at = lc.Sample(np.minimum(life, end), life <= end), dict(zip(table, AT, strict=False))
    ranking = lc.rank_baselines(sample, table) if model == "shortlist" else None
    fit = ranking.best if ranking else lc.regress(sample, table, model, kind)
    unit, factor = (ranking or fit).at(at), np.exp(AT[:size] @ SLOPES[:size])
    b10, median = _quantile(law, kind, factor, np.array([0.1, 0.5]))
    checks = {
        "coefficient": (fit.coefficients.loc["a", ["estimate", "lower", "upper"]], SLOPES[0]),
        "B10": (unit.life(0.1), b10),
        "median": (unit.life(0.5), median),
        "S(B10)": (unit.survival(b10), 0.9),
        "S(median)": (unit.survival(median), 0.5),
    }
    found: dict[str, object] = {"failed": fit.sample.n_events / UNITS}
    if not isinstance(fit, ParametricRegression):
        found["PH test rejects"] = fit.proportional_hazards_test()["p"].iloc[-1] < 0.05
    elif kind == "aft":
        checks["hazard"] = unit.hazard(median), law.hazard(median / factor) / factor
        checks["mean"] = unit.mean(), factor * law.mean()
    found |= {name: low <= truth <= high for name, ((_, low, high), truth) in checks.items()}
    return found | {"residuals stray": cox_snell(fit).strays}


def run() -> None:
    rng = np.random.default_rng(0)
    for case in CASES:
        law, kind, model, size, watch = case
        samples = SAMPLES // 4 if model == "shortlist" else SAMPLES
        found = 100 * pd.DataFrame([_one(*case, rng) for _ in range(samples)]).mean()
        print(
            f"{model} {kind} on {law.model.name} data, {size} covariates, watched to {watch}, "
            f"percent of {samples:,} samples:"
        )
        print("  " + ", ".join(f"{name} {value:.1f}" for name, value in found.items()), flush=True)


if __name__ == "__main__":
    run()

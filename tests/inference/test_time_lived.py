import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.observations import Observations
from lifetimes_core.inference.time_lived import log_time_lived, panels_around


@pytest.mark.parametrize(
    ("model", "params"),
    [
        ("weibull", {"shape": 0.3, "scale": 5}),
        ("weibull", {"shape": 80, "scale": 5e6}),
        ("lognormal", {"mu": -9, "sigma": 3}),
        ("loglogistic", {"shape": 1.01, "scale": 5}),
        ("loglogistic", {"shape": 0.9, "scale": 5}),
        ("cure(weibull)", {"cured": 0.2, "shape": 2, "scale": 5}),
    ],
)
def test_the_quick_area_is_the_exact_one(model, params):
    d = get_model(model)(**params)
    times = d.failure_ppf(np.linspace(0.01, 0.6, 30))
    panels = panels_around(Observations.of(lc.Sample(times)))
    limits = [0.0, times[0] * 1e-9, times[5], times[-1] * 3]
    with np.errstate(all="ignore"):
        quick = [np.exp(log_time_lived(d, t, panels)).item() for t in [*limits, np.inf]]
    assert quick == pytest.approx([*d.restricted_mean(limits), d.mean()], rel=2e-4)

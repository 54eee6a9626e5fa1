"""The generalized Kavya-Manoharan (GKM-G) family's named members."""

from functools import partial

from lifetimes_core.distributions import exact_fits
from lifetimes_core.distributions.catalogue.classical import (
    BURR_X,
    BURR_XII,
    EXPONENTIAL,
    loglogistic_model,
)
from lifetimes_core.distributions.generators import generate
from lifetimes_core.distributions.model import SubModel

FAMILY = "Kavya-Manoharan"
_gkm = partial(
    generate, "gkm", family=FAMILY, source="Mahran, Mansour, Abd Elrazik and Afify (2024)"
)

KME = generate(
    "km",
    EXPONENTIAL,
    name="kme",
    title="Kavya-Manoharan exponential (KME)",
    short_title="KME",
    family=FAMILY,
    origin="Kavya and Manoharan (2021) reshaped the exponential without adding a parameter. It "
    "gives a gently falling hazard where there are too few data for a Weibull.",
)

GKME = _gkm(
    EXPONENTIAL,
    name="gkme",
    title="Generalized Kavya-Manoharan exponential (GKME)",
    short_title="GKME",
    sub_models=(SubModel(KME, "α = 1", {"alpha": 1.0}),),
    exact_fit=exact_fits.gkme,
    origin="Mahran and others (2024) raised the KME's CDF to a power. They fitted it to waiting "
    "times, repairs, floods, road deaths and cancer remission.",
)

GKM_BURR_X = _gkm(
    BURR_X,
    name="gkm_burr_x",
    title="GKM Burr X",
    origin="It is one of the four special cases of Mahran and others (2024), built on the Burr X. "
    "It suits rising hazards and bathtubs.",
)
GKM_BURR_XII = _gkm(
    BURR_XII,
    name="gkm_burr_xii",
    title="GKM Burr XII",
    origin="It is one of the four special cases of Mahran and others (2024), built on the Burr "
    "XII. It suits data with a heavy tail.",
)
GKM_LOGLOGISTIC = _gkm(
    loglogistic_model(shape="beta", scale="lam"),
    name="gkm_loglogistic",
    title="GKM log-logistic",
    order=("alpha", "lam", "beta"),
    origin="It is one of the four special cases of Mahran and others (2024), built on the "
    "log-logistic. It suits a risk that peaks.",
)

MODELS = (KME, GKME, GKM_BURR_X, GKM_BURR_XII, GKM_LOGLOGISTIC)

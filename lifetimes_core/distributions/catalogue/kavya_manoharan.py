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
)

GKME = _gkm(
    EXPONENTIAL,
    name="gkme",
    title="Generalized Kavya-Manoharan exponential (GKME)",
    short_title="GKME",
    sub_models=(SubModel(KME, "α = 1", {"alpha": 1.0}),),
    exact_fit=exact_fits.gkme,
)

GKM_BURR_X = _gkm(BURR_X, name="gkm_burr_x", title="GKM Burr X")
GKM_BURR_XII = _gkm(BURR_XII, name="gkm_burr_xii", title="GKM Burr XII")
GKM_LOGLOGISTIC = _gkm(
    loglogistic_model(shape="beta", scale="lam"),
    name="gkm_loglogistic",
    title="GKM log-logistic",
    order=("alpha", "lam", "beta"),
)

MODELS = (KME, GKME, GKM_BURR_X, GKM_BURR_XII, GKM_LOGLOGISTIC)

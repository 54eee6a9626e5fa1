"""The links that carry a fit to other pages."""

from lifetimes_core import DataError, Fit
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.studies.fields import truth_fields
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import link_to


def fit_links(fit: Fit) -> None:
    """Two links, for a horizontal container."""
    try:
        get_model(fit.model.name)
    except DataError:
        # A spline is made for its own data, so no other page knows it.
        return
    query = {"model": fit.model.name, **{name: repr(value) for name, value in fit.params.items()}}
    link_to(f"Open this {as_text(fit.model.label)} fit in Explore", "pages/explore.py", query)
    study = truth_fields(fit.distribution) | {"n": str(round(fit.sample.n))}
    link_to("Which estimator is best for it?", "pages/estimators.py", study)

"""A model's name as a choice, checked in the same way by every analysis."""

from typing import Annotated

from pydantic import AfterValidator

from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.splines import checked_name
from lifetimes_core.schema import Text

ModelName = Annotated[Text, AfterValidator(checked_name)]
# No spline, whose knots need a sample. It is kept as it was written.
RegisteredName = Annotated[Text, AfterValidator(lambda name: get_model(name) and name)]

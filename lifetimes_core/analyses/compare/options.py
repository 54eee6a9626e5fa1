"""Every choice that the Compare page and `hazard-lab regress` offer."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from pydantic import AfterValidator

from lifetimes_core.analyses.model_names import ModelName
from lifetimes_core.errors import DataError
from lifetimes_core.inference.questions import LEVEL
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.terms import SCALES
from lifetimes_core.schema import Flag, NotNegative, Options, Share, Text, Texts, one_of

VIEWS = {"groups": "Groups", "regression": "Regression"}
KIND_TITLES = {"aft": "Accelerated life", "ph": "Proportional hazards", COX: "Cox"}
# "arrhenius" alone waits for the temperature's unit.
Scale = Annotated[str, one_of([*SCALES, "arrhenius"])]


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise DataError(f"write a column's name, = and a value, not {text!r}")
    return name, value


@dataclass(frozen=True)
class GroupOptions(Options):
    """With no `column` the likeliest is taken. With an empty one, only while groups are on show."""

    column: Annotated[Text | None, Flag("The column whose groups to compare.", "NAME", "--by")] = (
        None
    )
    time: Annotated[
        NotNegative | None, Flag("For survival and the restricted mean.", "TIME", "--horizon")
    ] = None
    model: Annotated[ModelName | None, Flag("Fit this to each group too.", "MODEL", "--each")] = (
        None
    )
    # The share failed whose time that model should give.
    share: Share = 0.1


@dataclass(frozen=True)
class RegressionOptions(Options):
    """What the `kind` has no use for is kept, and waits for a kind that has."""

    covariates: Annotated[
        Texts | None, Flag("A column that may explain the lifetimes.", "NAME", "--covariate")
    ] = None
    kind: Annotated[
        str, one_of(KIND_TITLES), Flag("aft stretches time (the default); ph or cox.", "KIND")
    ] = "aft"
    model: Annotated[
        ModelName | None, Flag("The baseline, or cox. Default: the best of a shortlist.", "NAME")
    ] = None
    categories: Annotated[
        Texts, Flag("Take a column of numbers as a category.", "NAME", "--category")
    ] = ()
    transforms: Annotated[
        dict[Text, Scale] | None,
        Flag(f"One of: {', '.join(SCALES)}.", "NAME=SCALE", "--transform", _pair),
    ] = None
    shape: Annotated[Texts, Flag("Let it change the shape too, and test the need.", "NAME")] = ()
    strata: Annotated[Text | None, Flag("For Cox: a baseline for each of its values.", "NAME")] = (
        None
    )
    # A covariate that this leaves out takes its usual value.
    at: Annotated[
        dict[Text, float | Text] | None,
        Flag("Predict for this value, such as a use condition.", "NAME=VALUE", parse=_pair),
    ] = None

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys([*(self.covariates or ()), *filter(None, [self.strata])]))


@dataclass(frozen=True)
class CompareOptions(Options):
    """A column has one `reference` and one set of `names` for its levels, in both views."""

    groups: GroupOptions = field(default_factory=GroupOptions)
    regression: RegressionOptions = field(default_factory=RegressionOptions)
    reference: Annotated[
        dict[Text, Text], Flag("The level to compare the others with.", "NAME=LEVEL", parse=_pair)
    ] = field(default_factory=dict)
    # Empty for failure by any cause.
    cause: Annotated[
        Text | None, Flag("With failure modes: compare this one's incidence and hazard.", "MODE")
    ] = None
    # Whether choices left open are inferred as on the page: a cause, and a column of groups as a
    # category. The command and version 1 take any cause, and a number as a number.
    infers: bool = True
    names: dict[Text, dict[Text, Text]] = field(default_factory=dict)
    level: Annotated[
        float, AfterValidator(LEVEL.checked), Flag("Of every interval. Default: 0.95.", "LEVEL")
    ] = 0.95
    view: Annotated[str, one_of(VIEWS)] = "groups"
    tab: Text = ""
    # The coefficient whose residuals the page draws.
    residuals: Text = ""

    def carried(self) -> Self:
        return type(self)(level=self.level, view=self.view)

    @classmethod
    def from_saved(cls, values: object) -> Self:
        is_old = isinstance(values, dict) and not values.keys() & {"reference", "names"}
        return super().from_saved(_from_version_1(values) if is_old else values)


def _from_version_1(values: Any) -> Any:
    """Each view had a reference of its own. The regression's is there only if it was chosen."""
    groups, regression = values.get("groups") or {"column": ""}, values.get("regression") or {}
    if not (isinstance(groups, dict) and isinstance(regression, dict)):
        return values
    groups, regression, column = {**groups}, {**regression}, str(groups.get("column"))
    reference, categories = regression.pop("reference", None) or {}, regression.get("categories")
    shared = {"reference": reference, "names": {column: groups.pop("names", None) or None}}
    if isinstance(reference, dict) and isinstance(categories or [], list):
        regression["categories"] = [*(categories or []), *reference]
        shared["reference"] = {column: groups.pop("reference", None), **reference}
    return values | shared | {"infers": False, "groups": groups, "regression": regression}

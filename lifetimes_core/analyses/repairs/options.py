"""What can be chosen about a repair history or a fleet."""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.model_names import RegisteredName
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.processes.fleets import FLEET_MODEL
from lifetimes_core.processes.forecast import MOST_FAILURES
from lifetimes_core.processes.geometric import DEFAULT_MODEL
from lifetimes_core.schema import Flag, Options, Positive, Share, Text, one_of


@dataclass(frozen=True)
class RepairOptions(Options):
    model: Annotated[
        RegisteredName | None,
        Flag(f"The first gap's. Default: {DEFAULT_MODEL}; {FLEET_MODEL} for a fleet.", "NAME"),
    ] = None
    level: Annotated[Share, Flag("Of the intervals and the verdict. Default: 0.95.", "P")] = 0.95
    method: Annotated[
        str,
        one_of(PROCESS_METHODS),
        Flag(f"One system's estimator: {', '.join(PROCESS_METHODS)}. Default: mle.", "NAME"),
    ] = "mle"
    failures_ahead: Annotated[
        int,
        Field(ge=1, le=MOST_FAILURES),
        Flag("How many to forecast for one system. Default: 5.", "N"),
    ] = 5
    horizon: Annotated[Positive | None, Flag("The period in which to count repairs.", "TIME")] = (
        None
    )
    system: Annotated[
        Text | None, Flag("A system to set against the rest of its fleet.", "NAME", "--pick")
    ] = None
    # Whether one system's comparison tries every model, or the usual six.
    all_models: bool = False
    tab: Text | None = None

    def carried(self) -> Self:
        return type(self)(self.model, self.level, self.method, tab=self.tab)

    def model_for(self, data: Data) -> str:
        return self.model or (FLEET_MODEL if data.fleet else DEFAULT_MODEL)


def check(data: Data, options: RepairOptions) -> None:
    if data.fleet and options.system is not None:
        data.fleet.place_of(options.system)

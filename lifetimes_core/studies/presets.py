"""The simulation designs of the five papers, each with a part of it that runs in seconds."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from lifetimes_core.studies.design import Design
from lifetimes_core.studies.fields import from_fields


@dataclass(frozen=True)
class Preset:
    title: str
    fields: Mapping[str, str]
    # The fields that the quick part changes.
    cut_down: Mapping[str, str]
    # Where its figures differ from the printed ones, and why.
    remark: str

    @property
    def full(self) -> Design:
        return from_fields(self.fields)

    @property
    def quick(self) -> Design:
        return from_fields({**self.fields, **self.cut_down})


def _fields(*parts: str) -> dict[str, str]:
    return dict(field.split("=") for part in parts for field in part.split())


_PRINTED_MEDIANS = "The paper's “averages” and “MSEs” are in fact medians, so compare those."
PRESETS: Mapping[str, Preset] = MappingProxyType(
    {
        "grl": Preset(
            "GRL",
            _fields(
                "model=grl lam=2,3.1 alpha=0.5,0.7,2.5,3.5", "n=30,50,80,100,200 replications=5000"
            ),
            _fields("lam=3.1 alpha=2.5 n=30,80,200 replications=150"),
            "The paper's “|bias|” is the mean absolute error. It understates that of the spacings "
            "method.",
        ),
        "gkme": Preset(
            "GKME",
            _fields(
                "model=gkme alpha=0.5,0.75,1.5,2 lam=0.5,1.3,1.5",
                "n=20,50,100,250 replications=2000",
            ),
            _fields("alpha=0.5 lam=0.5 replications=250"),
            _PRINTED_MEDIANS,
        ),
        "oehle": Preset(
            "OEHLE",
            _fields(
                "model=oehle delta=0.75,2.75 gamma=0.5,2 theta=0.67,1.5",
                "n=20,50,100,200,400 replications=5000",
            ),
            _fields("delta=2.75 gamma=0.5 theta=0.67 n=50,100 replications=50"),
            _PRINTED_MEDIANS,
        ),
        "egpl": Preset(
            "EG-PL",
            _fields(
                "model=egpl lam=0.5,2 beta=0.5,2 a=0.5,2 b=0.5,2",
                "n=50,100 methods=mle,wls replications=10000",
            ),
            _fields("lam=0.5 beta=2 a=2 b=0.5 replications=20"),
            "The paper's recipe for samples draws from another law, so its tables will differ.",
        ),
        "geometric": Preset(
            "Geometric process",
            _fields(
                "model=power_lindley lam=0.5 beta=0.5,1,1.5,2 ratio=0.9,0.95,1.05,1.1",
                "n=30,50,100,150 replications=10000",
            ),
            _fields("beta=1.5 ratio=1.05 replications=150"),
            "The paper calls the power α and the ratio a, and prints n × MSE.",
        ),
    }
)

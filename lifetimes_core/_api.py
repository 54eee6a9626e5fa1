"""What `import lifetimes_core as lc` offers. Whatever is listed here stays supported."""

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.drawn import drawn_distribution
from lifetimes_core.distributions.formulas import define_model
from lifetimes_core.distributions.generators import GENERATORS
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import compose
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.engine.splines import spline_model
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.averaging.average import average
from lifetimes_core.fitting.comparison import Comparison, compare
from lifetimes_core.fitting.fit import Fit, fit
from lifetimes_core.fitting.modes import fit_modes
from lifetimes_core.fitting.no_failures import zero_failure_bound
from lifetimes_core.inference.steps import kaplan_meier
from lifetimes_core.processes.fleets import fit_fleet
from lifetimes_core.processes.geometric import fit_geometric_process
from lifetimes_core.reading import AmbiguousFileError, read_gaps, read_sample
from lifetimes_core.reading.fleets import read_fleet
from lifetimes_core.regression.groups import compare_groups
from lifetimes_core.regression.regress import rank_baselines, regress
from lifetimes_core.samples.datasets import dataset_names, load_dataset, load_table
from lifetimes_core.samples.fleet import Fleet
from lifetimes_core.samples.sample import Sample
from lifetimes_core.studies.running import simulate

__all__ = [
    "GENERATORS",
    "METHODS",
    "MODELS",
    "AmbiguousFileError",
    "Comparison",
    "DataError",
    "Distribution",
    "Fit",
    "Fleet",
    "Model",
    "Sample",
    "average",
    "compare",
    "compare_groups",
    "compose",
    "dataset_names",
    "define_model",
    "drawn_distribution",
    "fit",
    "fit_fleet",
    "fit_geometric_process",
    "fit_modes",
    "kaplan_meier",
    "load_dataset",
    "load_table",
    "rank_baselines",
    "read_fleet",
    "read_gaps",
    "read_sample",
    "regress",
    "simulate",
    "spline_model",
    "zero_failure_bound",
]

"""Groups side by side, and what covariates do: the Compare page and `hazard-lab regress`."""

from lifetimes_core.analyses.compare.options import CompareOptions
from lifetimes_core.analyses.compare.result import run
from lifetimes_core.analyses.compare.script import script
from lifetimes_core.analyses.compare.sections import sections
from lifetimes_core.analyses.registry import Analysis

ANALYSIS = Analysis(
    "compare", "regress", "lifetimes", CompareOptions, run, sections, script, uses_columns=True
)

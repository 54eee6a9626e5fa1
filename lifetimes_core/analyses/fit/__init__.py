"""How long they last: one sample's answer, and the ranking of models behind it."""

from lifetimes_core.analyses.fit.options import FitOptions
from lifetimes_core.analyses.fit.result import FitResult, check
from lifetimes_core.analyses.fit.script import script
from lifetimes_core.analyses.fit.sections import sections
from lifetimes_core.analyses.registry import Analysis

ANALYSIS = Analysis("fit", "fit", "lifetimes", FitOptions, FitResult, sections, script, check)

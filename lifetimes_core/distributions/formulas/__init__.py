"""Models from typed formulas. A typed model's name is its text, so a name is enough to rebuild it.

tokens, parser   text to a tree; latex typesets it
tree             the operations, and derivatives
plain, precise   two arithmetics, each with an estimate of its error
integration      running integrals, for a density or a hazard
functions        F, S, f, h, quantiles and the tail, from the one that was typed
checks           refuses what is no law
scales           how parameters move with the unit of time, for the search
relatives        redundant parameters, and twins in the catalogue
definition       puts the model together
names            takes a name apart
"""

from lifetimes_core.distributions.formulas.definition import define_model
from lifetimes_core.distributions.formulas.examples import EXAMPLES, SYNTAX
from lifetimes_core.distributions.formulas.names import is_typed, layers_of, text_of
from lifetimes_core.distributions.formulas.tokens import FormulaError

__all__ = ["EXAMPLES", "SYNTAX", "FormulaError", "define_model", "is_typed", "layers_of", "text_of"]

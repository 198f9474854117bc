"""Pareto fronts of schedules, and of any MILP with two or more objectives.

The package runs the greenfront command, which its wheel holds.
"""

from ._api import front, solve
from ._command import GreenfrontError, GreenfrontWarning, InfeasibleError, InputError
from ._objectives import Objective, maximize, minimize
from ._result import Result

__all__ = [
    "GreenfrontError",
    "GreenfrontWarning",
    "InfeasibleError",
    "InputError",
    "Objective",
    "Result",
    "front",
    "maximize",
    "minimize",
    "solve",
]

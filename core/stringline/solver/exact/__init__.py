"""Exact search with CP-SAT, on a whole problem or on a part of it. OR-Tools stays in here."""

from stringline.solver.exact.model import Model, TooLarge
from stringline.solver.exact.running import Effort, Verdict, find_any, find_best, find_closest
from stringline.solver.exact.scope import Scope, around, whole

__all__ = [
    "Effort",
    "Model",
    "Scope",
    "TooLarge",
    "Verdict",
    "around",
    "find_any",
    "find_best",
    "find_closest",
    "whole",
]

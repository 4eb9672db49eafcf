"""Explanations that the checker alone can give: why a train waits, and how far it can slide."""

from stringline.rules.explaining.changes import Effect, effect_of, what_changed
from stringline.rules.explaining.remark import Remark
from stringline.rules.explaining.slack import Band, band_of
from stringline.rules.explaining.waits import why_waiting

__all__ = ["Band", "Effect", "Remark", "band_of", "effect_of", "what_changed", "why_waiting"]

"""From a project to the problem form, and from a plan back to the project."""

from stringline.solver.translation.chain import NoTrack
from stringline.solver.translation.project import Translation, chains_of

__all__ = ["NoTrack", "Translation", "chains_of"]

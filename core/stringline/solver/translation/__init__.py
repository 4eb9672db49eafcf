"""From a project to the problem form, and from a plan back to the project."""

from stringline.solver.translation.project import Translation, chains_of
from stringline.solver.translation.writer import NoTrack

__all__ = ["NoTrack", "Translation", "chains_of"]

"""Undo and redo, as lists of project values."""

from dataclasses import dataclass

from stringline.model import Project


@dataclass(frozen=True)
class Step:
    """The project to go back or forward to, and the name of the edit in between."""

    text: str
    project: Project
    #: Edits in a row that carry the same gesture make one step.
    gesture: object = None


class History:
    """The projects before and after the one in force.

    Only what lies on the far side of an edit is kept, so whatever the solver makes of the project
    in force belongs to the last step without further ado.
    """

    def __init__(self) -> None:
        self.past: list[Step] = []
        self.future: list[Step] = []

    def record(self, text: str, before: Project, gesture: object = None) -> None:
        continues = gesture is not None and self.past and self.past[-1].gesture is gesture
        if not continues or self.future:
            self.past.append(Step(text, before, gesture))
        self.future.clear()

    def undo(self, current: Project) -> Project:
        return _step_over(self.past, self.future, current)

    def redo(self, current: Project) -> Project:
        return _step_over(self.future, self.past, current)


def _step_over(source: list[Step], target: list[Step], current: Project) -> Project:
    step = source.pop()
    target.append(Step(step.text, current))
    return step.project

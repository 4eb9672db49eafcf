"""Edits from tables and forms, which say what they touch."""

from collections.abc import Sequence

from stringline.model import Project
from stringline.rules.differences import touched
from stringline_gui.document import Document


def change(
    document: Document,
    text: str,
    project: Project,
    *,
    moved: Sequence[str] = (),
    rerouted: Sequence[str] = (),
    solve: bool = True,
) -> None:
    """`Document.apply`, but a pattern that cannot follow raises EditError, to be shown in place."""
    before = document.project
    if project is not before:
        carried, _ = document.carried_over(project)
        document.apply(text, project, moved=moved, rerouted=rerouted, solve=solve)
        document.told.emit(touched(before, carried))


def change_times(document: Document, text: str, project: Project) -> None:
    """The trains whose times were entered stay there, and the solver fits the others."""
    old = document.project.train_by_id
    moved = [train.id for train in project.trains if old.get(train.id) is not train]
    change(document, text, project, moved=moved)

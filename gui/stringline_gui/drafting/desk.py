"""What the tools and their dialogs share: the tool in hand, and the way to make an edit."""

from collections.abc import Sequence
from enum import Enum, auto

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from stringline.model import Link, Possession, Project, SpeedRestriction
from stringline.rules.differences import touched
from stringline.rules.editing import delete_links, delete_work, fellow_links
from stringline_gui.document import Document

#: What is drawn among the trains, and can be picked there.
Mark = Link | Possession | SpeedRestriction


class Tool(Enum):
    MOVE = auto()
    BAND = auto()
    TRAIN = auto()
    LINK = auto()
    CLOSE = auto()
    SLOW = auto()


class Desk(QObject):
    toolChanged = Signal()
    markChanged = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.document, self.window = document, window
        self.tool = Tool.MOVE
        self.mark: Mark | None = None
        document.opened.connect(self.put_down)
        document.revised.connect(self._unmark)
        document.selectionChanged.connect(self._unmark)

    def take(self, tool: Tool) -> None:
        self.tool = tool
        self.toolChanged.emit()

    def put_down(self) -> None:
        self.take(Tool.MOVE)

    def set_mark(self, mark: Mark | None) -> None:
        if mark != self.mark:
            self.mark = mark
            self.markChanged.emit()

    def make(
        self, text: str, project: Project, *, moved: Sequence[str] = (), solve: bool = True
    ) -> None:
        """Apply an edit, and say what it has touched."""
        document, before = self.document, self.document.project
        if project == before:
            return
        document.apply(text, project, moved=moved, solve=solve)
        if document.project is not before:
            document.told.emit(touched(before, document.project))

    def remove(self, mark: Mark, whole_pattern: bool = False) -> None:
        project = self.document.project
        if isinstance(mark, Link):
            links = fellow_links(project, mark) if whole_pattern else [mark]
            self.make(self.tr("Remove Link"), delete_links(project, links))
        else:
            self.make(self.tr("Remove Works"), delete_work(project, mark.id))

    def _unmark(self) -> None:
        self.set_mark(None)

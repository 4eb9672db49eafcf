"""Exports from the window: a diagram as a picture, or the plan as a table."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QComboBox, QDialog, QVBoxLayout, QWidget

from stringline import formats
from stringline_gui.diagrams import Diagrams
from stringline_gui.document import Document
from stringline_gui.export import PAPERS, export
from stringline_gui.files.control import Files
from stringline_gui.files.dialogs import accepted, confirm_buttons
from stringline_gui.files.tasks import Progress, Task
from stringline_gui.notices import Notices
from stringline_gui.panels.fields import pairs


def _box(options: dict[str, str]) -> QComboBox:
    box = QComboBox()
    for key, text in options.items():
        box.addItem(text, key)
    return box


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, has_layout: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Export Diagram"))
        self.view = _box(
            {
                "graph": self.tr("Time-distance diagram"),
                "gantt": self.tr("Gantt chart"),
                "network": self.tr("Network"),
            }
            | ({"layout": self.tr("Layout at the time cursor")} if has_layout else {})
        )
        self.span = _box(
            {"all": self.tr("The whole timetable"), "view": self.tr("The hours in view")}
        )
        self.paper = _box({name: name for name in PAPERS})
        self.paper.setCurrentText("A4")
        self.kind = _box({".pdf": "PDF", ".svg": "SVG", ".png": "PNG"})
        layout = QVBoxLayout(self)
        layout.addLayout(
            pairs(
                ((self.tr("Diagram"), self.view),),
                ((self.tr("Time"), self.span),),
                ((self.tr("Paper"), self.paper),),
                ((self.tr("Format"), self.kind),),
            )
        )
        layout.addWidget(confirm_buttons(self))


class Exports(QObject):
    def __init__(
        self,
        document: Document,
        files: Files,
        notices: Notices,
        diagrams: Diagrams,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._document = document
        self._files = files
        self._notices = notices
        self._diagrams = diagrams
        self._window = window

    def diagram(self) -> None:
        bench = self._diagrams.bench
        dialog = ExportDialog(self._window, bench.layout is not None)
        if bench.large:
            dialog.view.setCurrentIndex(dialog.view.findData("layout"))
        if not accepted(dialog):
            return
        view, paper, span = (box.currentData() for box in (dialog.view, dialog.paper, dialog.span))
        suffix = dialog.kind.currentData()
        kinds = {suffix: suffix[1:].upper()} | {".pdf": "PDF", ".svg": "SVG", ".png": "PNG"}
        path = self._files.prompts.file_to_write(self._files.suggestion(suffix), kinds)
        if path is None:
            return
        axis, project = self._diagrams.time_axis, self._document.project
        options = {
            "view": view,
            "paper": paper,
            "start": max(0, round(axis.span.low)) if span == "view" else None,
            "end": round(axis.span.high) if span == "view" else None,
            "corridor": self._document.corridor,
            "swapped": self._diagrams.graph.swapped,
            "even_spacing": self._diagrams.graph.even_spacing,
            "rows": self._diagrams.gantt.kind,
            "train": next(iter(self._document.selection), None),
        }
        if view == "layout" and bench.layout is not None:
            options |= {"layout": bench.layout.id, "start": self._document.cursor, "end": None}

        def work(progress: Progress) -> Path:
            return export(project, path, progress=progress, **options)[0]

        self._files.tasks.run(Task(self._title(path), work, self._report, writes=True))

    def table(self) -> None:
        kinds, project = {".csv": self.tr("CSV timetable")}, self._document.project
        if path := self._files.prompts.file_to_write(self._files.suggestion(".csv"), kinds):

            def work(_: Progress) -> Path:
                formats.save(project, path)
                return path

            self._files.tasks.run(Task(self._title(path), work, self._report, writes=True))

    def _title(self, path: Path) -> str:
        return self.tr("Exporting {0}").format(path.name)

    def _report(self, path: Path) -> None:
        self._notices.remarked.emit(self.tr("Wrote {0}.").format(path.name))

"""Connections, turnarounds and works: their words, their dialogs, and a list of them all."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QVBoxLayout

from stringline.model import Link, LinkKind, Project
from stringline_gui.drafting.desk import Desk, Mark
from stringline_gui.drafting.link_form import LinkForm, describe_link
from stringline_gui.drafting.work_forms import describe_work, form_for


def describe_mark(project: Project, mark: Mark) -> tuple[str, str]:
    return describe_link(project, mark) if isinstance(mark, Link) else describe_work(project, mark)


def edit_mark(desk: Desk, mark: Mark) -> None:
    (LinkForm(desk, mark) if isinstance(mark, Link) else form_for(desk, mark)).run()


class Register(QDialog):
    """The way to them by keyboard. With trains selected, it lists only the links of those."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk.window)
        self._desk = desk
        self._marks: list[Mark] = []
        self.setWindowTitle(self.tr("Links and Works"))
        self.resize(640, 380)
        self.list = QListWidget()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.edit = buttons.addButton(self.tr("&Edit…"), QDialogButtonBox.ButtonRole.ActionRole)
        self.remove = buttons.addButton(self.tr("&Remove"), QDialogButtonBox.ButtonRole.ActionRole)
        column = QVBoxLayout(self)
        column.addWidget(self.list)
        column.addWidget(buttons)
        self.edit.setDefault(True)
        buttons.rejected.connect(self.reject)
        self.edit.clicked.connect(self._edit)
        self.list.itemDoubleClicked.connect(self._edit)
        self.remove.clicked.connect(self._remove)
        desk.document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document, row = self._desk.document, self.list.currentRow()
        project, chosen = document.project, set(document.selection)
        links = [
            link
            for link in project.links
            if link.kind is not LinkKind.ORDER
            and (not chosen or chosen & {link.first.train, link.second.train})
        ]
        links.sort(key=lambda link: project.time_of(link.first))
        self._marks = [*project.possessions, *project.speed_restrictions, *links]
        self.list.clear()
        self.list.addItems([": ".join(describe_mark(project, mark)) for mark in self._marks])
        self.list.setCurrentRow(min(max(row, 0), len(self._marks) - 1))
        for button in (self.edit, self.remove):
            button.setEnabled(bool(self._marks))

    def _edit(self) -> None:
        edit_mark(self._desk, self._marks[self.list.currentRow()])

    def _remove(self) -> None:
        self._desk.remove(self._marks[self.list.currentRow()])

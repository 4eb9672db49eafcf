"""What was assumed when the project was imported, and the way to the values that hold it."""

from PySide6.QtWidgets import QHBoxLayout, QPlainTextEdit, QPushButton, QVBoxLayout, QWidget

from stringline_gui.document import Document


class Assumptions(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.text = QPlainTextEdit()
        self.text.setReadOnly(True)
        self.text.setPlaceholderText(self.tr("Nothing was assumed."))
        self.edit_stations = QPushButton(self.tr("Edit Stations"))
        self.edit_sections = QPushButton(self.tr("Edit Sections"))
        buttons = QHBoxLayout()
        buttons.addWidget(self.edit_stations)
        buttons.addWidget(self.edit_sections)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.text)
        layout.addLayout(buttons)
        document.opened.connect(self._refresh)

    def _refresh(self) -> None:
        self.text.setPlainText("\n\n".join(self._document.project.warnings))

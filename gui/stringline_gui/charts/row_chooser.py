"""The box in the corner of the Gantt chart that chooses its rows."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QWidget

from stringline.rules import Traffic
from stringline_gui.charts.canvas import Face
from stringline_gui.charts.row_orders import RowKind


class RowChooser(QComboBox):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAccessibleName(self.tr("Rows of the Gantt chart"))
        self.setToolTip(self.tr("What the rows are. R follows the selected train's route."))
        self.setFont(Face(11).font)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    @property
    def kind(self) -> RowKind | None:
        """None leaves it to the project and the selection."""
        return RowKind(self.currentData()) if self.currentData() else None

    def set_kind(self, kind: RowKind | None) -> None:
        self.setCurrentIndex(max(self.findData(kind.value if kind else ""), 0))

    def offer(self, traffic: Traffic) -> None:
        """List the kinds that a project has."""
        names = {"": self.tr("Automatic"), RowKind.ROUTE.value: self.tr("Train's route")}
        if traffic.resources:
            names[RowKind.CIRCUITS.value] = self.tr("Resources")
        else:
            names[RowKind.CORRIDOR.value] = self.tr("Corridor")
            names[RowKind.PLATFORMS.value] = self.tr("Platforms")
            if traffic.project.network.layouts:
                names[RowKind.CIRCUITS.value] = self.tr("Track circuits")
        if list(names) != [self.itemData(index) for index in range(self.count())]:
            kind = self.kind
            self.blockSignals(True)
            self.clear()
            for key, name in names.items():
                self.addItem(name, key)
            self.set_kind(kind)
            self.blockSignals(False)

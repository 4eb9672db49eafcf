"""The objective and the bounds of the whole plan. The plan follows as they change."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSlider, QVBoxLayout, QWidget

from stringline.model import Objective, edits
from stringline.model.clock import MINUTE, format_duration
from stringline_gui import plain
from stringline_gui.document import Document
from stringline_gui.panels.fields import Choice, Field, pairs
from stringline_gui.panels.notation import DURATION, SHARE, translate


def objective_names() -> dict[Objective, str]:
    return {
        Objective.DELAY: translate("Objective", "Weighted delay"),
        Objective.WAITING: translate("Objective", "Waiting"),
        Objective.TOTAL_TIME: translate("Objective", "Total time"),
        Objective.MAX_DELAY: translate("Objective", "Largest delay"),
        Objective.CHANGES: translate("Objective", "Trains changed"),
    }


def total_waiting(document: Document) -> int:
    return document.checker.traffic.waiting


def set_bound(document: Document, name: str, value: float | None, gesture: object = None) -> None:
    """A tighter bound is met by the nearest plan; a looser one invites a better."""
    before = getattr(document.project.bounds, name)
    if value != before:
        looser = value is None or (before is not None and value > before)
        project = edits.set_bounds(document.project, **{name: value})
        text = translate("Bounds", "Change Bound")
        document.apply(text, project, optimise=looser, gesture=gesture)


class WaitingSlider(QWidget):
    """Bounds the waiting of all trains together, in minutes. Its right end is no bound."""

    LEAST_SPAN = 10

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._gesture: object = None
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setFixedWidth(150)
        self.slider.setAccessibleName(self.tr("Waiting bound"))
        self.reading = plain.label()
        self.reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("≤ 00 h 00 min"))
        self.setToolTip(self.tr("The most that all trains together may wait beyond their dwells"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 0, 0)
        layout.addWidget(plain.label(self.tr("Waiting")))
        layout.addWidget(self.slider)
        layout.addWidget(self.reading)
        layout.addStretch()
        self.slider.sliderPressed.connect(self._grip)
        self.slider.sliderReleased.connect(self._let_go)
        self.slider.valueChanged.connect(self._slide)
        document.opened.connect(self._start_scale)
        document.changed.connect(self._refresh)
        self._start_scale()

    def _start_scale(self) -> None:
        self._refresh(least_span=self.LEAST_SPAN)

    def _refresh(self, *, least_span: int | None = None) -> None:
        """The scale only grows, and never under the planner's hand."""
        bound = self._document.project.bounds.plan_wait
        self.reading.setText(self.tr("any") if bound is None else f"≤ {format_duration(bound)}")
        if self.slider.isSliderDown():
            return
        waiting = total_waiting(self._document) * 5 // 4 if bound is None else bound
        span = max(least_span or self.slider.maximum(), waiting // MINUTE + 1)
        self.slider.blockSignals(True)
        self.slider.setRange(0, span)
        self.slider.setPageStep(max(1, span // 10))
        self.slider.setValue(span if bound is None else bound // MINUTE)
        self.slider.blockSignals(False)

    def _grip(self) -> None:
        self._gesture = object()

    def _let_go(self) -> None:
        self._gesture = None
        self._refresh()

    def _slide(self, minutes: int) -> None:
        bound = None if minutes == self.slider.maximum() else minutes * MINUTE
        set_bound(self._document, "plan_wait", bound, self._gesture)


class BoundsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.objective = Choice(document, self._set_objective)
        rows = (
            ("stop_wait", self.tr("Waiting at a stop"), DURATION),
            ("stop_wait_share", self.tr("… as a share of the run"), SHARE),
            ("train_wait", self.tr("Waiting of a train"), DURATION),
            ("plan_wait", self.tr("Waiting of all trains"), DURATION),
            ("total_time", self.tr("Total time"), DURATION),
        )
        self.fields = {
            name: Field(
                document, notation.optional(), partial(set_bound, document, name), self.tr("any")
            )
            for name, _, notation in rows
        }
        self._now = plain.label(wrap=True, muted=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.addLayout(pairs(((self.tr("Make least"), self.objective),)))
        layout.addSpacing(8)
        layout.addWidget(plain.label(self.tr("At most:"), muted=True))
        layout.addLayout(pairs(*(((title, self.fields[name]),) for name, title, _ in rows)))
        layout.addWidget(self._now)
        layout.addStretch()
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        self.objective.show_options(list(objective_names().items()), project.objective)
        for name, field in self.fields.items():
            field.show_value(getattr(project.bounds, name))
        text = self.tr("In the plan as it stands, trains wait {0} in all.")
        self._now.setText(text.format(format_duration(total_waiting(self._document))))

    def _set_objective(self, objective: Objective) -> None:
        project = edits.set_objective(self._document.project, objective)
        self._document.apply(self.tr("Change Objective"), project, optimise=True)

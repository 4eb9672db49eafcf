"""The inspector's page on the selected train."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from stringline.model import LinkKind, Train, edits
from stringline.model.clock import format_duration
from stringline_gui import plain
from stringline_gui.document import Document
from stringline_gui.panels.fields import Choice, Field, pairs
from stringline_gui.panels.inspector.calls import CallForm, CallTable
from stringline_gui.panels.notation import COUNT, DURATION, TEXT, TIME


class TrainPage(QStackedWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.name = Field(document, TEXT, partial(self._update, "name"))
        self.category = Choice(document, partial(self._update, "category"))
        self.departure = Field(document, TIME, self._move)
        self.priority = Field(document, COUNT, partial(self._update, "priority"))
        self.priority.setToolTip(self.tr("The weight of a second of this train’s delay"))
        self.max_wait = Field(
            document, DURATION.optional(), partial(self._update, "max_wait"), self.tr("any")
        )
        self.max_wait.setToolTip(self.tr("The longest that it may wait, over all its calls"))
        self.times_locked = QCheckBox(self.tr("Times"))
        self.route_locked = QCheckBox(self.tr("Route"))
        self.summary = plain.label(wrap=True, muted=True)
        self.calls = CallTable(document)
        self.call = CallForm(document)
        self._hint = plain.label(wrap=True, muted=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setMargin(16)
        self.addWidget(self._hint)
        self.addWidget(self._arrange())

        self.times_locked.clicked.connect(self._lock_times)
        self.route_locked.clicked.connect(self._lock_route)
        document.changed.connect(self._refresh)
        document.selectionChanged.connect(self._refresh)
        self._refresh()

    def _arrange(self) -> QWidget:
        locks = QHBoxLayout()
        locks.addWidget(self.times_locked)
        locks.addWidget(self.route_locked)
        locks.addStretch()
        grid = pairs(
            ((self.tr("Name"), self.name), (self.tr("Leaves"), self.departure)),
            ((self.tr("Category"), self.category), (self.tr("Priority"), self.priority)),
        )
        grid.addWidget(plain.label(self.tr("Max. wait")), 2, 0)
        grid.addWidget(self.max_wait, 2, 1)
        grid.addWidget(plain.label(self.tr("Locked")), 3, 0)
        grid.addLayout(locks, 3, 1, 1, 3)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(4, 6, 4, 2)
        layout.addLayout(grid)
        layout.addWidget(self.summary)
        layout.addWidget(self.calls, 1)
        layout.addWidget(self.call)
        return page

    @property
    def _train(self) -> Train:
        return self._document.selected_trains[0]

    def _refresh(self) -> None:
        project = self._document.project
        self.setCurrentIndex(1 if self._document.selection else 0)
        if not self._document.selection:
            self._hint.setText(
                self.tr(
                    "Click a train to see its calls.\n\nDrag it to another time, and the solver "
                    "fits the others around it.\n\nL locks it where it is."
                )
                if project.trains
                else self.tr("This project has no trains.\n\nOpen a timetable or a sample.")
            )
            return
        train = self._train
        self.name.show_value(train.name)
        self.category.show_options([(c.id, c.name) for c in project.categories], train.category)
        self.departure.show_value(train.plan[0].departure)
        self.priority.show_value(train.priority)
        self.max_wait.show_value(train.max_wait)
        self.times_locked.setChecked(train.times_locked)
        self.route_locked.setChecked(train.route_locked)
        self.summary.setText(self._summarise(train))

    def _summarise(self, train: Train) -> str:
        project = self._document.project
        late = self.tr("{0} late.").format(format_duration(train.delay))
        sentences = [late if train.delay else self.tr("On time.")]
        if train.waiting:
            sentences.append(self.tr("Waits {0}.").format(format_duration(train.waiting)))
        orders = (
            {k.first.train, k.second.train} for k in project.links if k.kind is LinkKind.ORDER
        )
        others = {other for pair in orders if train.id in pair for other in pair} - {train.id}
        if others:
            names = ", ".join(sorted(project.train_by_id[other].name for other in others))
            sentences.append(self.tr("Order locked with {0}.").format(names))
        if (count := len(self._document.selection)) > 1:
            sentences.append(self.tr("First of {0} selected.").format(count))
        return " ".join(sentences)

    def _update(self, name: str, value: object) -> None:
        train = self._train
        project = edits.update_train(self._document.project, train.id, **{name: value})
        self._document.apply(self.tr("Edit {0}").format(train.name), project, solve=name != "name")

    def _move(self, departure: int) -> None:
        train = self._train
        shift = departure - train.plan[0].departure
        project = edits.shift_train(self._document.project, train.id, shift)
        self._document.apply(self.tr("Move {0}").format(train.name), project, moved=[train.id])

    def _lock_times(self, locked: bool) -> None:
        project = edits.lock_times(self._document.project, [self._train.id], locked)
        self._document.apply(self.tr("Lock Times") if locked else self.tr("Free Times"), project)

    def _lock_route(self, locked: bool) -> None:
        project = edits.lock_route(self._document.project, [self._train.id], locked)
        self._document.apply(self.tr("Lock Route") if locked else self.tr("Free Route"), project)

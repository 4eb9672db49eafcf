"""New, Open and Save, and the question that guards unsaved work."""

import datetime
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from stringline import formats
from stringline.model import Project
from stringline_gui.document import Document
from stringline_gui.files.dialogs import Decision, Prompts
from stringline_gui.files.recent import RecentFiles
from stringline_gui.files.source import Loaded, Source, read, source_of
from stringline_gui.files.tasks import Task, Tasks
from stringline_gui.notices import Notices, Topic

PROJECT_SUFFIX = ".stringline"


class Files(QObject):
    assumptionsRequested = Signal()

    def __init__(self, document: Document, notices: Notices, window: QWidget) -> None:
        super().__init__(window)
        self.tasks = Tasks(notices, self)
        self.recent = RecentFiles(self)
        self.prompts = Prompts(window)
        #: What the open project was imported from.
        self.imported: Source | None = None
        self._document = document
        self._notices = notices

    @property
    def title(self) -> str:
        path = self._document.path
        return path.name if path else self._document.project.name or self.tr("Untitled")

    def suggestion(self, suffix: str) -> Path:
        """A path for the project, or for something made from it."""
        path = self._document.path
        if path is not None:
            return path.with_suffix(suffix)
        return self.recent.folder / (re.sub(r'[\\/:*?"<>|\0]', " ", self.title)[:80] + suffix)

    def new(self) -> None:
        self.guard(self._start_afresh)

    def browse(self) -> None:
        if paths := self.prompts.files_to_open(self.recent.folder):
            self.open(source_of(paths))

    def browse_folder(self) -> None:
        if path := self.prompts.folder_to_open(self.recent.folder):
            self.open(Source(path))

    def open(self, source: Source) -> None:
        self.guard(partial(self.load, source))

    def load(self, source: Source) -> None:
        """Read in the background. The open project stays until that has gone well."""
        self.tasks.cancel_reads()
        self.tasks.run(
            Task(
                self.tr("Opening {0}").format(source.path.name),
                partial(read, source),
                partial(self._arrive, self._document.revision),
                remedies=self._line_offer(source),
            )
        )

    def choose_day(self) -> None:
        if source := self.imported:
            self.tasks.run(
                Task(
                    self.tr("Reading the calendar"),
                    lambda _: formats.service_days(source.path),
                    partial(self._offer_days, source),
                )
            )

    def choose_line(self, source: Source | None = None) -> None:
        source = source or self.imported
        if source and (line := self.prompts.line_table(source.path.parent)):
            self.open(replace(source, line=line))

    def save(self, then: Callable[[], object] | None = None) -> None:
        if self._document.path is None:
            self.save_as(then)
        else:
            self._write(self._document.path, then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        kinds = {PROJECT_SUFFIX: self.tr("Stringline project")}
        if path := self.prompts.file_to_write(self.suggestion(PROJECT_SUFFIX), kinds):
            self._write(path, then)

    def guard(self, proceed: Callable[[], object]) -> None:
        """Go on once unsaved work has been saved or given up, and otherwise not at all."""
        decision = self.prompts.unsaved(self.title) if self._document.modified else Decision.DISCARD
        if decision is Decision.SAVE:
            self.save(proceed)
        elif decision is Decision.DISCARD:
            proceed()

    def _start_afresh(self) -> None:
        self.tasks.cancel_reads()
        self.imported = None
        self._notices.withdraw(Topic.IMPORT)
        self._document.open(Project())

    def _arrive(self, revision: int, loaded: Loaded) -> None:
        if revision == self._document.revision:
            self._show(loaded)
        else:
            self.guard(partial(self._show, loaded))

    def _show(self, loaded: Loaded) -> None:
        source, project = loaded.source, loaded.checker.project
        is_sample = source.is_sample
        self.imported = None if loaded.is_project_file else source
        path = source.path.resolve() if loaded.is_project_file and not is_sample else None
        self._announce_import(project)
        self._document.open(project, path, checker=loaded.checker, corridor=loaded.corridor)
        if not is_sample:
            self.recent.add(source.path)

    def _announce_import(self, project: Project) -> None:
        if self.imported is None or not (project.date or project.warnings):
            self._notices.withdraw(Topic.IMPORT)
            return
        sentences = []
        offers = list(self._line_offer(self.imported))
        if project.date:
            sentences.append(self.tr("These are the trains of {0}.").format(project.date))
            offers.append((self.tr("Another Day…"), self.choose_day))
        if project.warnings:
            sentences.append(self.tr("What the file does not say was assumed."))
            offers.append((self.tr("Show Assumptions"), self.assumptionsRequested.emit))
        self._notices.post(Topic.IMPORT, " ".join(sentences), *offers)

    def _line_offer(self, source: Source) -> tuple[tuple[str, Callable[[], object]], ...]:
        offer = self.tr("Line Table…"), partial(self.choose_line, source)
        return (offer,) if source.is_table else ()

    def _offer_days(self, source: Source, days: dict[datetime.date, int]) -> None:
        if not days:
            self._notices.remarked.emit(self.tr("This file has no calendar."))
        elif day := self.prompts.service_day(days, self._document.project.date):
            self.open(replace(source, date=day))

    def _write(self, path: Path, then: Callable[[], object] | None) -> None:
        document = self._document
        project, history, revision = document.project, document.history, document.revision

        def done(_: None) -> None:
            self.recent.add(path)
            self._notices.remarked.emit(self.tr("Saved {0}.").format(path.name))
            if document.history is history:
                document.mark_saved(project, path)
            if then is not None and revision == document.revision:
                then()
            elif then is not None:
                self.guard(then)

        title = self.tr("Saving {0}").format(path.name)
        self.tasks.run(Task(title, lambda _: formats.save(project, path), done, writes=True))

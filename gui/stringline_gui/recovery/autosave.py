"""Keeps a copy of unsaved work, written in the background, and offers those that a crash left."""

from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from stringline.model import Project, StringlineError
from stringline_gui import interpreter
from stringline_gui.document import Document
from stringline_gui.files.control import Files
from stringline_gui.files.source import Loaded, Source, read
from stringline_gui.files.tasks import Task
from stringline_gui.mailbox import Mailbox
from stringline_gui.notices import Notices, Topic
from stringline_gui.recovery.copies import Copy, Origin, abandoned

#: From a change to its copy. Further changes do not put it off.
DELAY_MILLISECONDS = 10_000


class Autosave(QObject):
    def __init__(self, document: Document, files: Files, notices: Notices, parent: QObject) -> None:
        super().__init__(parent)
        self.copy = Copy()
        self.timer = QTimer(self, singleShot=True, interval=DELAY_MILLISECONDS)
        self._document, self._files, self._notices = document, files, notices
        #: One thread, so that writing and discarding happen in the order in which they were asked.
        self._writer = ThreadPoolExecutor(1, "stringline-autosave", interpreter.give_way)
        self._mailbox = Mailbox(self)
        self._in_use = self._failing = self._closed = False
        self.timer.timeout.connect(self._write_when_idle)
        document.changed.connect(self._follow)
        document.saved.connect(self._follow)

    @property
    def state(self) -> tuple[int, int]:
        """Differs whenever there is other work to keep."""
        return self._document.revision, id(self._document.project)

    def write(self) -> Future[None] | None:
        """Start on a copy at once, if there is unsaved work."""
        self.timer.stop()
        if self._closed or not self._document.modified:
            return None
        path = self._document.path
        origin = Origin(self._files.title, str(path) if path else None, self._files.watch.stamp)
        self._in_use = True
        return self._writer.submit(self._write, self.copy, self._document.project, origin)

    def write_and_wait(self) -> None:
        """For when the system is about to end the program."""
        if writing := self.write():
            writing.exception()

    def close(self) -> None:
        """The planner has saved the work or given it up."""
        if not self._closed:
            self._discard()
            self._closed = True
            self._mailbox.close()
            self._writer.shutdown()

    def offer(self) -> None:
        """Offer the newest copy that no running window looks after."""
        if not (copies := abandoned()):
            self._notices.withdraw(Topic.RECOVERY)
            return
        time, copy = copies[0]
        text = self.tr("Stringline ended with unsaved changes to “{0}”. A copy from {1} was kept.")
        text = text.format(copy.origin.title or self.tr("Untitled"), f"{time:%Y-%m-%d %H:%M}")
        if len(copies) > 1:
            text += " " + self.tr("Older copies after this one: {0}.").format(len(copies) - 1)
        self._notices.post(
            Topic.RECOVERY,
            text,
            (self.tr("Recover"), partial(self._recover, copy)),
            (self.tr("Discard"), partial(self._give_up, copy)),
        )

    def _follow(self) -> None:
        if not self._document.modified:
            self._discard()
        elif not self.timer.isActive():
            self.timer.start()

    def _write_when_idle(self) -> None:
        """Writing would take frames from a drag."""
        if self._document.previewing:
            self.timer.start()
        else:
            self.write()

    def _write(self, copy: Copy, project: Project, origin: Origin) -> None:
        try:
            copy.write(project, origin)
        except Exception as error:
            self._mailbox.post(self._report, error)
            raise
        self._mailbox.post(self._report, None)

    def _report(self, error: Exception | None) -> None:
        """A failure is told once, until a copy has been written again."""
        was_failing, self._failing = self._failing, error is not None
        if error is None:
            self._notices.withdraw(Topic.AUTOSAVE)
        elif not was_failing:
            text = self.tr("No recovery copy can be kept, so save often. {0}").format(error)
            self._notices.post(Topic.AUTOSAVE, text)
            if not isinstance(error, StringlineError):
                self._notices.fault(error)

    def _discard(self) -> None:
        self.timer.stop()
        if self._in_use and not self._closed:
            self._in_use = False
            self._writer.submit(self.copy.discard)

    def _give_up(self, copy: Copy) -> None:
        if self._files.prompts.discard_copy(copy.origin.title) and copy.claim():
            copy.discard()
        self.offer()

    def _recover(self, copy: Copy) -> None:
        title = self.tr("Recovering {0}").format(copy.origin.title)
        work = partial(read, Source(copy.path))

        def arrive(loaded: Loaded) -> None:
            self._files.guard(partial(self._adopt, copy, loaded))

        self._files.tasks.cancel_reads()
        self._files.tasks.run(Task(title, work, arrive))

    def _adopt(self, copy: Copy, loaded: Loaded) -> None:
        """The copy becomes this window's own, so that there is no moment without one."""
        if copy.claim():
            origin = copy.origin
            self._files.restore(loaded, Path(origin.path) if origin.path else None, origin.stamp)
            self.copy, self._in_use = copy, True
        else:
            self._notices.post(Topic.ERROR, self.tr("Another window has recovered this work."))
        self.offer()

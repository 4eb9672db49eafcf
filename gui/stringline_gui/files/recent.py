"""The files opened or saved last, kept in the settings."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal

KEPT = 8


class RecentFiles(QObject):
    changed = Signal()

    @property
    def paths(self) -> list[Path]:
        stored = QSettings().value("recent") or []
        names = stored if isinstance(stored, list) else [stored]
        return [Path(str(name)) for name in names]

    @property
    def folder(self) -> Path:
        """Where a file dialog starts."""
        return next((path.parent for path in self.paths), Path.cwd())

    def add(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.resolve(), *self.paths]))
        self._store(paths[:KEPT])

    def clear(self) -> None:
        self._store([])

    def _store(self, paths: list[Path]) -> None:
        QSettings().setValue("recent", [str(path) for path in paths])
        self.changed.emit()

"""The errors whose message is a sentence meant for the planner."""


class StringlineError(Exception):
    """Something the planner can put right. The message is one whole sentence."""


class EditError(StringlineError):
    """An edit that was refused; the project is as it was."""


class FileError(StringlineError):
    """A file that cannot be read or written, with the place in it and the cause."""

    def __init__(self, file: object, cause: str, place: str = "") -> None:
        self.file = str(file)
        self.cause = cause
        self.place = place
        where = f"{self.file}, {place}" if place else self.file
        super().__init__(f"{where}: {cause.rstrip('.')}.")

    def __reduce__(self) -> tuple[type["FileError"], tuple[str, str, str]]:
        return FileError, (self.file, self.cause, self.place)


class Cancelled(Exception):
    """Raised by a progress callback to abandon the work that called it."""

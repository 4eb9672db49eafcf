"""What had to be guessed about the text of a file, gathered from whichever reader met it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


@dataclass
class Guesses:
    #: The planner's choice for text that is not Unicode.
    code_page: str | None = None
    sentences: list[str] = field(default_factory=list)


_current: ContextVar[Guesses | None] = ContextVar("guesses", default=None)


@contextmanager
def gathered(code_page: str | None = None) -> Iterator[Guesses]:
    guesses = Guesses(code_page)
    token = _current.set(guesses)
    try:
        yield guesses
    finally:
        _current.reset(token)


def tell(sentence: str) -> None:
    if (guesses := _current.get()) and sentence not in guesses.sentences:
        guesses.sentences.append(sentence)


def chosen_code_page() -> str | None:
    guesses = _current.get()
    return guesses.code_page if guesses else None

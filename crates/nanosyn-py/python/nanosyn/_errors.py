"""An exception for each exit status of the command, and the category of warnings."""

import inspect
import itertools
import warnings
from pathlib import Path

from ._record import Record, loads


class Error(Exception):
    """Any failure of nanosyn."""


class RefutedError(Error):
    """An implementation is wrong."""

    cause: str
    #: The value of each input under which that shows, unless it does not depend on them.
    vector: dict[str, bool] | None


class InputError(Error, ValueError):
    """A file, a circuit, a target or an option cannot be used."""

    file: str | None = None
    line: int | None = None


class LimitError(Error):
    """A budget was spent, a bound was missed, or an output could not be placed."""

    #: The figures of the result that came nearest to a bound.
    nearest: Record | None = None


class InternalError(Error):
    """A bug in nanosyn."""


class NanosynWarning(UserWarning):
    """What the command would print as a warning."""


def of(status: int, text: str, place: tuple[str, int] | None, details: str | None) -> Error:
    """The exception for an exit status, with the diagnostic and the JSON that go with it."""
    error = {1: RefutedError, 2: InputError, 3: LimitError}.get(status, InternalError)(
        text.removeprefix("error: ")
    )
    fields = loads(details or "{}")
    if isinstance(error, RefutedError):
        error.cause, error.vector = fields.cause, fields.vector
    elif isinstance(error, InputError) and place:
        error.file, error.line = place
    elif isinstance(error, LimitError):
        error.nearest = fields.get("nearest")
    return error


def warn(texts: list[str]) -> None:
    """Warn at the line of the first caller outside this package."""
    for text in texts:
        folders = (Path(frame.filename).parent for frame in inspect.stack(0))
        own = itertools.takewhile(Path(__file__).parent.__eq__, folders)
        warnings.warn(text, NanosynWarning, stacklevel=1 + len(list(own)))

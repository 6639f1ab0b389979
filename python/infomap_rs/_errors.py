"""Errors and warnings. The compiled part raises these too."""

import sys
import warnings
from collections.abc import Sequence


class _Described:
    """The parts of a message that a program may want, without having to read the sentence."""

    file: str | None = None
    line: int | None = None
    options: tuple[str, ...] = ()

    def _about(self, file: str | None, line: int | None, options: Sequence[str]) -> None:
        self.file, self.line, self.options = file, line, tuple(options)


class InfomapError(RuntimeError, _Described):
    """A network could not be read, clustered or written. The message names the cause.

    The attributes `file` and `line` say where the problem is, and `options` lists the keywords that are mentioned.
    """


class ArgumentError(InfomapError, TypeError, ValueError):
    """A bad id, weight or option. It has three base classes, because the C++ package can raise any of them."""


class NetworkParseError(InfomapError):
    """The input could not be read, or does not make a network."""


class NotRunError(InfomapError, ValueError):
    """A figure of the map was asked for before any run."""


class StaleResultError(InfomapError):
    """This is never raised, because a result stays valid after later runs. It exists for programs that catch it."""


class InfomapWarning(UserWarning, _Described):
    """A warning such as the command would print. It has the same attributes as an `InfomapError`."""


def warn(message: str, file: str | None = None, line: int | None = None, options: Sequence[str] = ()) -> None:
    """Issues a warning that points to the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warning = InfomapWarning(message)
    warning._about(file, line, options)
    warnings.warn(warning, stacklevel=level)

"""Errors and warnings. The compiled part raises these too."""

import sys
import warnings


class InfomapError(RuntimeError):
    """A network could not be read, clustered or written. The message names the cause."""


class ArgumentError(InfomapError, TypeError, ValueError):
    """A bad id, weight or option. It has three base classes, because the C++ package can raise any of them."""


class NetworkParseError(InfomapError):
    """The input could not be read, or does not make a network."""


class NotRunError(InfomapError, ValueError):
    """A figure of the map was asked for before any run."""


class StaleResultError(InfomapError):
    """This is never raised, because a result stays valid after later runs. It exists for programs that catch it."""


class InfomapWarning(UserWarning):
    """A warning about the input or the options, such as the command would print."""


def warn(message: str) -> None:
    """Issues a warning that points to the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InfomapWarning, stacklevel=level)

"""Errors and warnings. The compiled part raises these too."""

import sys
import warnings


class InfomapError(RuntimeError):
    """A network could not be read, clustered or written. The message is the command's."""


class ArgumentError(InfomapError, TypeError, ValueError):
    """A bad id, weight or option. The C++ package raises any of the three bases for these."""


class InfomapWarning(UserWarning):
    """Something that the command would warn of."""


def warn(message: str) -> None:
    """Warns, and blames the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InfomapWarning, stacklevel=level)

"""`Series` shows the progress of a bootstrap or a scan, and keeps the finished part after Ctrl-C."""

import sys
import time
from datetime import timedelta
from typing import TypeVar

_Finished = TypeVar("_Finished")

_BAR_WIDTH = 30
_REDRAW_SECONDS = 0.2


class Series:
    """Draws a bar on a terminal or in a notebook, unless it is silent. Leaving its `with` block clears the bar."""

    def __init__(self, silent: bool) -> None:
        self.interruption: KeyboardInterrupt | None = None
        self._draws = not silent and sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._line = ""
        self._finished = self._count = 0
        self._began = self._drawn = time.monotonic()

    def __enter__(self) -> "Series":
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            self._draw("")

    def show(self, finished: int, count: int) -> None:
        now = time.monotonic()
        # Cross-validation has a series of its own before the bootstrap.
        if count != self._count or finished < self._finished:
            self._began = now
        self._finished, self._count = finished, count
        if not self._draws or now - self._drawn < _REDRAW_SECONDS:
            return
        line = f"{'#' * (_BAR_WIDTH * finished // count):-<{_BAR_WIDTH}} {finished}/{count}"
        if finished > 0:
            line += f", {timedelta(seconds=round((now - self._began) * (count - finished) / finished))} left"
        self._drawn = now
        self._draw(line)

    def _draw(self, line: str) -> None:
        before, self._line = self._line, line
        print(f"\r{line:<{len(before)}}\r", end="", file=sys.stderr, flush=True)

    def conclude(self, finished: _Finished) -> _Finished:
        """Returns the result. After Ctrl-C, raises the `KeyboardInterrupt` with the result as its `finished`."""
        if self.interruption is None:
            return finished
        vars(self.interruption)["finished"] = finished
        raise self.interruption

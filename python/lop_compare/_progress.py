"""What a search shows while it runs."""

import sys
from collections.abc import Callable
from typing import NamedTuple

# The seconds between two lines of `progress=True`.
INTERVAL = 1.0


class Progress(NamedTuple):
    """The best value and bound so far. A callback gets it ten times a second, and at the end."""

    seconds: float
    value: float | None
    bound: float | None


class Watcher:
    """Passes progress to a callback, or prints it on standard error."""

    def __init__(self, progress: bool | Callable[[Progress], object]) -> None:
        self._callback = progress if callable(progress) else None
        self._printed = -INTERVAL

    def __call__(
        self, seconds: float, value: float | None, bound: float | None, last: bool = False
    ) -> None:
        if self._callback is not None:
            self._callback(Progress(seconds, value, bound))
        elif value is not None and (last or abs(seconds - self._printed) >= INTERVAL):
            self._printed = seconds
            print(f"{seconds:.1f} s: value {value}, bound {bound}", file=sys.stderr, flush=True)

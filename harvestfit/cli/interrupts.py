"""Ctrl-C ends a command with one line and exit 130, wherever it lands."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_SECONDS_TO_TRY_AGAIN = 0.05


@contextmanager
def interruptible() -> Iterator[None]:
    """Remember an interrupt, since compiled code can turn it into another error or drop it."""
    pressed = False

    def interrupt(*_: object) -> None:
        nonlocal pressed
        pressed = True
        raise KeyboardInterrupt

    def dropped(unraisable: Any) -> None:
        if unraisable.exc_type is KeyboardInterrupt:
            threading.Timer(_SECONDS_TO_TRY_AGAIN, signal.raise_signal, [signal.SIGINT]).start()
        elif not pressed:
            sys.__unraisablehook__(unraisable)

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
        sys.unraisablehook = dropped
    try:
        yield
    except BaseException:
        if not pressed:
            raise
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        print("Interrupted.", file=sys.stderr)
        sys.exit(130)

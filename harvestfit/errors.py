"""The one error that users are expected to meet, and text that is safe to show them."""

import re

# Control characters, line separators, overrides of the direction of text, and stray surrogates.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]+")


def printable(text: str, lines: bool = False) -> str:
    r"""Put a space for whatever could steer a terminal. With ``lines``, line ends stay.

    >>> printable("hake\x1b[2J\n")
    'hake [2J '
    """
    return "\n".join(_UNSAFE.sub(" ", line) for line in (text.split("\n") if lines else [text]))


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and the fix."""

    def __init__(self, text: str = "") -> None:
        super().__init__(printable(text, lines=True))

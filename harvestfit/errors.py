"""The one error that users are expected to meet."""


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and the fix."""

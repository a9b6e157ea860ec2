"""The refusals that pbnb raises."""


class PbnbError(Exception):
    """Base of every refusal. The message names the place and the cause."""


class InputError(PbnbError, ValueError):
    """An election, a file or an argument is not valid."""


class TooLargeError(PbnbError):
    """The input or the work is past a stated limit."""


def quote(value: object) -> str:
    """A user's value as it stands in a message: quoted, printable and short."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 62 else text[:59] + "…" + text[-1] * isinstance(value, str)

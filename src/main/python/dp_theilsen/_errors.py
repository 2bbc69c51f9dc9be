"""What the package raises, and how Java's exceptions and Python's arguments cross over."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class BadInputError(ValueError):
    """A mistake in a call or its input. The message names the cause and the cure."""


class SetupError(RuntimeError):
    """Spark or the right jar is missing. The message says what to install."""


class RedrawWarning(UserWarning):
    """In this session, each action on one DataFrame may draw again and spend eps again."""


PLAIN_ERRORS = {
    "io.dptheilsen.BadInputException": BadInputError,
    "java.io.UncheckedIOException": OSError,
}


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turns a refusal in the JVM into a Python error that holds its message alone."""
    try:
        yield
    except Exception as error:
        # PySpark replaces Py4J's error, which holds Java's, with one of its own.
        cause = getattr(error, "java_exception", None) or getattr(
            error.__context__, "java_exception", None
        )
        while cause is not None:
            if plain := PLAIN_ERRORS.get(cause.getClass().getName()):
                raise plain(cause.getMessage()) from None
            cause = cause.getCause()
        raise


def number(name: str, value: Any) -> float:
    """A Java double. Py4J would answer any other type with "Method does not exist"."""
    if isinstance(value, bool) or not hasattr(type(value), "__float__"):
        raise BadInputError(f"{name} must be a number, but is {value!r}.")
    return float(value)


def whole(name: str, value: Any) -> int:
    """A Java int."""
    if isinstance(value, bool) or not hasattr(type(value), "__index__") or abs(value) >= 2**31:
        raise BadInputError(f"{name} must be a whole number below 2^31, but is {value!r}.")
    return operator.index(value)


def text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise BadInputError(f"{name} must be a string, but is {value!r}.")
    return value


def flag(name: str, value: Any) -> bool:
    """The string "false" is true, and must not switch a protection off."""
    if not isinstance(value, bool):
        raise BadInputError(f"{name} must be True or False, but is {value!r}.")
    return value

"""Errors that users read. Front ends show `error.text`; anything else is a bug."""

import math

from engine.text import Text, option, text


class GiatocError(Exception):
    """An error that users read, in `text.en` and `text.vi`.

    Takes the arguments of `engine.text.text`, or a finished `Text`.
    """

    def __init__(self, en: str | Text, vi: str = "", /, **values: object) -> None:
        self.text = en if isinstance(en, Text) else text(en, vi, **values)
        super().__init__(self.text)


class InputError(GiatocError, ValueError):
    """Bad usage or input: exit status 2."""


class NotAchievedError(GiatocError):
    """The input was sound but the goal was not reached: exit status 1."""


def require_within(name: str | Text, value: float, low: float, high: float, unit: str = "") -> None:
    """Refuse a value outside low..high, or one that is not a number, naming the option it came from."""
    if not (math.isfinite(value) and low <= value <= high):
        raise InputError(
            "{name} must be from {low} to {high}{unit}, not {value}.",
            "{name} phải nằm trong khoảng {low} đến {high}{unit}, không thể là {value}.",
            name=_named(name),
            low=low,
            high=high,
            unit=f" {unit}" if unit else "",
            value=value,
        )


def require_one_of(name: str | Text, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        raise InputError(
            "{name} must be one of {choices}, not {value}.",
            "{name} phải là một trong {choices}, không thể là {value}.",
            name=_named(name),
            choices=", ".join(map(str, choices)),
            value=value,
        )


def _named(name: str | Text) -> str | Text:
    return option(name) if isinstance(name, str) and name.startswith("--") else name

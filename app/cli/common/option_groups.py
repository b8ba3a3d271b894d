"""Options that several commands share, declared once."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")


def with_groups(**builders: Callable[..., object]) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """Replace each named parameter of a command by its builder's options; the command gets what the builder returns."""

    def decorate(command: Callable[..., Result]) -> Callable[..., Result]:
        options = {name: inspect.signature(builder).parameters for name, builder in builders.items()}
        parameters = [
            option.replace(kind=inspect.Parameter.KEYWORD_ONLY)
            for name, parameter in inspect.signature(command).parameters.items()
            for option in (options[name].values() if name in options else [parameter])
        ]

        @functools.wraps(command)
        def expanded(**given: Any) -> Result:
            built = {name: build(**{key: given.pop(key) for key in options[name]}) for name, build in builders.items()}
            return command(**given, **built)

        expanded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return expanded

    return decorate

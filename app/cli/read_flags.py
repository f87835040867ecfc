"""One flag for each option of reading a file."""

import inspect
from collections.abc import Callable
from typing import Annotated

import typer

from batchcolor.formats import ReadOptions

#: A flag that takes a list may be repeated.
_TYPES = {"where": list[str] | None}


def with_read_flags(command: Callable[..., None]) -> Callable[..., None]:
    """The command's `**reading` stands for the fields of `ReadOptions`, which checks the values."""
    flags = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                _TYPES.get(name, str | None),
                typer.Option(help=field.description),
            ],
        )
        for name, field in ReadOptions.model_fields.items()
    ]
    signature = inspect.signature(command)
    own = list(signature.parameters.values())[:-1]
    vars(command)["__signature__"] = signature.replace(parameters=[*own, *flags])
    return command

"""The pydantic base classes, and their errors in plain words."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, TypeAlias, TypeVar

import numpy as np
from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, model_validator

from .errors import InputError, LimitError, brief

_Model = TypeVar("_Model", bound=BaseModel)


def _one_line(text: str) -> str:
    if not (0 < len(text := text.strip()) <= 100 and text.isprintable()):
        raise ValueError("give one line of 1 to 100 printable characters")
    return text


#: A name that a user gives to something, for others to see.
Title: TypeAlias = Annotated[str, AfterValidator(_one_line)]


class Document(BaseModel):
    """What batchcolor reports. Unknown fields are ignored, so old clients read new servers."""

    model_config = ConfigDict(
        frozen=True, defer_build=True, json_schema_serialization_defaults_required=True
    )


class Form(BaseModel):
    """What a user hands in. An unknown field is an error."""

    model_config = ConfigDict(frozen=True, defer_build=True, extra="forbid", allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _plain_numbers(cls, data: Any) -> Any:
        """A seed from `np.arange` or a data frame is a number, though a strict field disagrees."""
        if isinstance(data, dict):
            return {k: v.item() if isinstance(v, np.generic) else v for k, v in data.items()}
        return data


class Body(Form):
    """A form that a route takes. FastAPI warns on every one whose build was deferred."""

    model_config = ConfigDict(defer_build=False)


def validated(model: type[_Model], data: Any, subject: str = "", context: Any = None) -> _Model:
    """`data` as a `model`, or an `InputError` that says what to change."""
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        for problem in error.errors():
            if isinstance(cause := problem.get("ctx", {}).get("error"), LimitError):
                raise cause from None
        prefix = f"{subject}: " if subject else ""
        raise InputError(prefix + explain(error.errors(), model.model_fields)) from None


def explain(problems: Iterable[Mapping[str, Any]], known: Iterable[str] = ()) -> str:
    """The first few of pydantic's complaints as one line."""
    sentences = []
    for problem in list(problems)[:3]:
        where = ".".join(brief(part).strip("'") for part in problem["loc"])
        if problem["type"] == "extra_forbidden":
            choices = ", ".join(known) if len(problem["loc"]) == 1 else None
            hint = f"known: {choices}" if choices else "remove it"
            sentences.append(f"{where} is unknown ({hint})")
        elif problem["type"] == "missing":
            sentences.append(f"{where or 'the body'} is required")
        else:
            message = problem["msg"].removeprefix("Value error, ")
            # Only plain values are quoted: text and objects may hold a bot's credentials.
            if problem["type"] != "value_error" and isinstance(problem["input"], (int, float)):
                message += f", not {brief(problem['input'])}"
            sentences.append(f"{where}: {message}" if where else message)
    return "; ".join(sentences)

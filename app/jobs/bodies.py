"""Parses requests' bodies: small ones in the server, and others in a worker."""

import json
import re
from collections.abc import Iterable
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, Field, WithJsonSchema
from pydantic_core import from_json, to_json

from batchcolor.base.errors import InputError, LimitError
from batchcolor.base.schemas import Form, validated
from batchcolor.game.rules import MAX_COLOR
from batchcolor.requests.bulk import Bulk, light_spec
from batchcolor.requests.specs import Spec

from ..settings import ServerLimits

#: Of an uploaded graph, or of a bulky parameter.
STORED_ID = re.compile(r"\b[ab][0-9a-f]{31}\b")
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+(?:"|\\?\Z)', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_COLOR = {"type": "integer", "minimum": 1, "maximum": MAX_COLOR}


class Move(Form):
    batch: int = Field(strict=True, ge=1, le=2**31 - 1, description="The index of the batch.")
    # The referee checks the colors, so that its verdict is the same however they come.
    colors: Annotated[Any, WithJsonSchema({"type": "array", "items": _COLOR})]


def parse_json(body: bytes, limits: ServerLimits) -> Any:
    body = body.removeprefix(b"\xef\xbb\xbf")
    _check_nesting(body, limits, "the body")
    try:
        return from_json(body, allow_inf_nan=False)
    except ValueError as error:
        raise InputError(f"the body must be JSON in UTF-8: {error}") from None


def parse_move(body: bytes, limits: ServerLimits) -> tuple[int, bytes]:
    """The batch's index, and its colors in JSON."""
    move = validated(Move, parse_json(body, limits))
    return move.batch, to_json(move.colors)


def lighten(body: bytes, model: type[BaseModel], limits: ServerLimits) -> tuple[Any, Bulk]:
    """A checked body's value, with stubs for its players' bulky parameters."""
    form, bulk = validated(model, parse_json(body, limits)), Bulk()

    def light(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(light, value))
        if not isinstance(value, Spec):
            return value
        check_nesting_of([value], limits)
        # The server must see which uploads to fetch.
        keep = [name for name, given in value.params.items() if _is_list_of_ids(given)]
        return light_spec(value, bulk, keep)

    form = form.model_copy(
        update={name: light(getattr(form, name)) for name in form.model_fields_set}
    )
    return form.model_dump(mode="json", exclude_unset=True), bulk


def check_nesting_of(players: Iterable[Spec], limits: ServerLimits) -> None:
    """Parameters that came inside a string have escaped the check of the body."""
    for player in players:
        _check_nesting(json.dumps(player.params).encode(), limits, "a player's parameters")


def _is_list_of_ids(value: Any) -> bool:
    return isinstance(value, list) and all(
        isinstance(item, str) and STORED_ID.fullmatch(item) for item in value
    )


def _check_nesting(text: bytes, limits: ServerLimits, subject: str) -> None:
    if text.count(b"[") + text.count(b"{") > limits.nesting:
        brackets = np.frombuffer(_STRING.sub(b"", text).translate(None, _NOT_BRACKETS), np.int8)
        # [ and { have bit 1 set; ] and } do not.
        depth = np.cumsum((brackets & 2) - 1, dtype=np.int32).max(initial=0)
        if depth > limits.nesting:
            raise LimitError(
                f"{subject} would reach {depth:,} levels of nesting; "
                f"the limit is {limits.nesting} (BATCHCOLOR_MAX_NESTING)"
            )

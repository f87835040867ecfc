"""Where a game is played: the limits, and what a request may refer to."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ..base.limits import Limits
from .guard import Guard


@dataclass(frozen=True)
class Venue:
    """Given to the validators of players' parameters as pydantic's `context`."""

    limits: Limits = field(default_factory=Limits.from_environment)
    #: False on a server, where no request may name a file or code.
    local: bool = True
    guard: Guard = field(default_factory=Guard)
    #: From an uploaded graph's id to its packed dataset, or to None if there is no such graph.
    find_graph: Callable[[str], bytes | None] | None = None
    #: The bulky parameters that a request has stubs for.
    bulk: dict[str, bytes] = field(default_factory=dict)
    #: Whether the request has been accepted. A bot whose address the guard refuses is then no
    #: longer a reason to turn the request down, but fails its game.
    admitted: bool = False

"""The ways in which the service turns down a call that is well formed."""

from batchcolor.base.errors import BatchcolorError


class Refusal(BatchcolorError):
    """Each kind has the HTTP status that it is answered with."""

    status: int


class Unauthorized(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    status = 404


class Conflict(Refusal):
    status = 409


class Damaged(Conflict):
    """Open work could not be read from the store, and has just been aborted for that."""


class TooLarge(Refusal):
    status = 413


class TooMany(Refusal):
    status = 429


class Unavailable(Refusal):
    """Nothing was changed, and the same call may work later."""

    status = 503

"""What the operator of a server decides."""

import os
from dataclasses import dataclass, field
from ipaddress import ip_network
from pathlib import Path
from typing import Self

from batchcolor.base.errors import InputError
from batchcolor.base.limits import Limits
from batchcolor.requests.guard import Guard, is_loopback

from .keys import Keys


@dataclass(frozen=True)
class ServerLimits(Limits):
    """The limits of a game, and those that only a server has."""

    body_bytes: int = 32 * 2**20
    nesting: int = 32
    move_seconds: int = 3600
    optimum_seconds: int = 300
    #: An interactive game with no move for this long is aborted.
    idle_seconds: int = 86_400
    #: The time that a player has to come back when a server has been down, and that an entrant
    #: may let pass between two games.
    absence_seconds: int = 60
    #: These three hold for each key; with no keys, for all callers together.
    open_games: int = 1000
    open_tournaments: int = 20
    requests_per_second: int = 5000


@dataclass(frozen=True)
class Settings:
    database_url: str = field(repr=False)
    limits: ServerLimits
    guard: Guard
    #: False if the server is open to all who can reach it.
    keys: Keys
    #: The names that the server answers to besides loopback ones; None for any name.
    hosts: frozenset[str] | None
    workers: int | None = None
    dask: str | None = None

    @classmethod
    def load(
        cls,
        host: str,
        *,
        keys_file: Path | None = None,
        no_keys: bool = False,
        workers: int | None = None,
        dask: str | None = None,
    ) -> Self:
        """From the flags of `batchcolor serve` and the environment."""
        keys = Keys(os.environ.get("BATCHCOLOR_API_KEYS", ""), keys_file)
        if keys and no_keys:
            raise InputError("--no-keys contradicts the API keys given; drop one or the other")
        local = is_loopback(host)
        if not (local or keys or no_keys):
            raise InputError(
                f"{host} is not a loopback address, so the server needs API keys: give --keys FILE "
                "or BATCHCOLOR_API_KEYS, or --no-keys to let in everyone who can reach it"
            )
        try:
            networks = tuple(ip_network(entry) for entry in _entries("BATCHCOLOR_BOT_NETWORKS"))
        except ValueError as error:
            raise InputError(f"BATCHCOLOR_BOT_NETWORKS: {error}; write as in 10.0.0.0/8") from None
        hosts = frozenset(entry.lower() for entry in _entries("BATCHCOLOR_ALLOWED_HOSTS"))
        return cls(
            database_url=os.environ.get("BATCHCOLOR_DATABASE_URL") or _default_database(),
            limits=ServerLimits.from_environment(),
            # A server on loopback that answers to other names is behind a proxy, and so is public.
            guard=Guard(private=local and not hosts, networks=networks),
            keys=keys,
            hosts=hosts if local or hosts else None,
            workers=workers,
            dask=dask or os.environ.get("BATCHCOLOR_DASK_ADDRESS") or None,
        )


def data_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("batchcolor", appauthor=False)


def _entries(variable: str) -> list[str]:
    return os.environ.get(variable, "").replace(",", " ").split()


def _default_database() -> str:
    return f"sqlite:///{data_folder() / 'batchcolor.db'}"

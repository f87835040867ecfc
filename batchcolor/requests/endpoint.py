"""Where a remote player is."""

from typing import Any, Protocol


class Endpoint(Protocol):
    """Names a player in another process. The room `remote` has a transport for each kind."""

    @property
    def given(self) -> str:
        """As the user wrote it, credentials included."""

    @property
    def public(self) -> str:
        """As games and messages show it."""

    def scrub(self, text: str, secrets_only: bool = False) -> str:
        """Remove the credentials from text that came from the player.

        With `secrets_only`, values that are too short to be secret are left in.
        """

    def to_json(self) -> dict[str, Any]:
        """As a server takes it. Raises `InputError` for a kind that no server may be given."""

"""Seeds, the random streams that follow from them, and ids."""

import hashlib
import secrets
from random import Random
from typing import Any

#: Seeds stay below this so that JavaScript reads them exactly.
SEED_LIMIT = 2**53


def new_seed() -> int:
    return secrets.randbelow(SEED_LIMIT)


def new_id() -> str:
    return secrets.token_hex(10)


def derived_seed(seed: int, *purpose: Any) -> int:
    """A seed for one purpose, from which neither `seed` nor its other derivatives follow."""
    digest = hashlib.sha256(":".join(map(str, ("batchcolor", seed, *purpose))).encode()).digest()
    return int.from_bytes(digest[:8], "big") % SEED_LIMIT


def stream(seed: int, purpose: str) -> Random:
    return Random(derived_seed(seed, purpose))

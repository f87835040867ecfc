"""THE THEOREM. Each file proves one statement, and two may pin down a value."""

import json
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import Any

from .rules import Claim, Flaw, Json, require

#: For "strategy", "graphs defense" and so on. Each raises `Flaw`, or says what it has found.
Checks = dict[str, Callable[[Claim, Json], str]]


def is_plain(value: Any) -> bool:
    """Python would take a negative index, and would round a float."""
    if isinstance(value, dict | list | tuple):
        return all(map(is_plain, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, int | float) or (isinstance(value, int) and value >= 0)


def check(document: Json, checks: Checks, tick: Callable[[], None]) -> tuple[Claim, str]:
    try:
        is_known = document["kind"] in ("strategy", "defense") and document["format"] == 1
        require(is_known, "it is no strategy or defense of format 1")
        require(is_plain(document), "each of its numbers must be one of 0, 1, 2, ...")
        claim = Claim(document, tick)
        method = "strategy" if claim.kind == "strategy" else f"{document['method']} defense"
        require(method in checks, f"this checker knows no {method}")
        return claim, checks[method](claim, document)
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise Flaw(f"it is malformed ({type(error).__name__}: {error})") from None


def statement(claim: Claim) -> str:
    game = {"any": "graphs", "forest": "forests"}.get(claim.name, f"{claim.name} graphs")
    game += f" with at most {claim.vertices} vertices"
    game += f" and chromatic number at most {claim.optimum}" if claim.optimum else ""
    game += ", shown as intervals with distinct ends" if claim.has_intervals else ""
    batches = {None: "online", 1: "in one batch"}
    game += ", " + batches.get(claim.batches, f"in at most {claim.batches} batches")
    if claim.kind == "strategy":
        who, bound, colors = "every deterministic algorithm can be forced to use", "least", ""
    else:
        who, bound, colors = "some deterministic algorithm always uses", "most", "fewer than "
    ratio = f"a {'color sum' if claim.is_sum else 'largest color'} of at {bound} {claim.ratio}"
    cost = f"{colors}{claim.colors} colors" if claim.colors else f"{ratio} times the optimum"
    return f"On {game}, {who} {cost}."


def conclusions(claims: list[Claim]) -> Iterator[str]:
    narrower = {"forest": ("bipartite", "planar", "any"), "bipartite": ("any",)}
    for attack, defense in product(claims, repeat=2):
        rules = [(own.batches, own.optimum, own.objective) for own in (attack, defense)]
        if (attack.kind, defense.kind) != ("strategy", "defense") or rules[0] != rules[1]:
            continue
        is_within = defense.name in (attack.name, *narrower.get(attack.name, ()))
        if defense.colors and (attack.name, attack.colors) == (defense.name, defense.colors):
            value = f"the fewest vertices that force {attack.colors} colors are"
            low, high = defense.vertices + 1, attack.vertices
        elif defense.ratio and is_within and attack.vertices <= defense.vertices:
            value = f"the best ratio on up to {defense.vertices} vertices is"
            low = attack.ratio or Fraction(attack.colors, min(attack.enough, attack.vertices))
            high = defense.ratio
        else:
            continue
        yield f"So {value} " + (f"exactly {low}." if low == high else f"from {low} to {high}.")


def main(folder: Path, names: list[str], checks: Checks) -> int:
    claims = []
    for path in [*map(Path, names)] or sorted(folder.glob("*.json")) or [folder / "strategy.json"]:
        try:
            claim, finding = check(json.loads(path.read_bytes()), checks, lambda: None)
        except (Flaw, OSError, ValueError, RecursionError) as flaw:
            print(f"NOT PROVED. {path.name}: {flaw}")
            return 1
        print(f"Checked {path.name}: {finding}.")
        claims.append(claim)
    print("Theorem.", *map(statement, claims), *conclusions(claims), sep="\n")
    return 0

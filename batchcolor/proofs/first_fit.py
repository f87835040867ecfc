"""A DEFENSE is the algorithm's side. On few vertices, First-Fit is one.

An online algorithm also plays in batches, by taking their vertices one at a time.
"""

import math

from .rules import Claim, Json, require


def palette_of(claim: Claim) -> int:
    """So many colors lose nothing, once there is an edge. Until then First-Fit uses one."""
    require(not claim.is_sum and (claim.colors or claim.ratio >= 1), "its method cannot show that")
    return int(claim.colors - 1 if claim.colors else 2 * claim.ratio)


def open_classes_needed(missing: int, left: int) -> float:
    """If First-Fit is to use `missing` more colors on the `left` vertices.

    Fix a coloring of the final graph within the optimum. Call one of its classes *open* while no
    color of the algorithm lies wholly within it. A vertex that needs a new color meets all the old
    ones, so its class was open, and is now closed. Any other vertex opens at most one class.
    """
    return max(2 * missing - left, 0) if left >= missing else math.inf


def check_first_fit(claim: Claim, defense: Json) -> str:
    """In a forest, a vertex of color c joins separate trees that have the colors 1 to c - 1. So by
    induction it takes 2^(c-1) vertices. An interval graph with no triangle is a forest."""
    colors = palette_of(claim) + 1
    is_forest = claim.name == "forest" or (claim.has_intervals and claim.enough == 2)
    if is_forest and claim.vertices.bit_length() < colors:
        return f"on a forest, First-Fit takes 2^{colors - 1} vertices to reach {colors} colors"
    is_short = open_classes_needed(colors, claim.vertices) > claim.enough
    require(is_short or claim.vertices < colors, "First-Fit is not known to keep to that")
    return f"too few classes of an optimal coloring let First-Fit reach {colors} colors"

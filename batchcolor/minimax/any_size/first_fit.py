"""The most colors that First-Fit uses on intervals with a given largest clique."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ...base.clock import search_time
from .. import proof_folder
from ..question import ColorBracket, Effort, Evidence, Question, Solved, Theorems
from ..search import Clock, Paused
from . import check_first_fit, walls
from .wall_search import MOST_COLORS, MOST_OMEGA, WallSearch

#: What Python and the libraries take.
_BASE_MEGABYTES = 250
#: Past this ω, the input has too many intervals to write and to check.
_MOST_WRITTEN = 8
_CEILING = "Narayanaswamy and Subhash Babu (2008): at most 8ω colors"
_ARGUMENT = """

Why halves.json is a proof

Call a set of colored intervals a wall if each meets all lower colors. Whatever First-Fit colors is
a wall, and it stays one if all colors above some top color are left out. We may take all ends to
differ. So it is enough to show that no wall with cliques of at most omega has the top color, which
the file calls "colors".

Go through a wall from the left, and look only at the points that lie in fewer than omega intervals.
At each, note the colors of the open intervals, and for each the lower colors that it still needs to
meet. Call that a half. The next half comes by one of three steps: an interval starts; one that
needs nothing stops; or one starts, which makes omega, and then one that needs nothing stops.

The file lists halves by their open colors, with color c as bit c - 1 of a need. The checker finds
the empty half there. It also finds that each step from a listed half leads to one that needs all
that some listed half with the same open colors does. So that is true of every half of every wall,
from the left and, in the mirror, from the right.

An interval of the top color meets at least omega others, so one of their ends lies inside it, and
next to that end is a point in fewer than omega intervals. The two halves at that point have the
same open colors, and share no need, since every need is met on one side. The checker finds that no
two listed halves with the top color open are like that.
"""


def worst_case(
    question: Question, effort: Effort, folder: Path | None, show: Callable[[str], None]
) -> Solved:
    """Past the largest ω that it can search, it makes the wall for that one taller."""
    omega, clock = question.optimum or 0, Clock()
    searched = min(omega, MOST_OMEGA)
    wall = walls.taller((1, -1), searched - 1)
    clock.deadline = search_time() + effort.seconds
    clock.now_and_then = lambda: show(
        f"{max(wall)} colors for ω = {searched}, {clock.steps:,} steps"
    )
    # To rule out the last color takes minutes, and says nothing of a larger ω.
    most = MOST_COLORS - (searched < omega)
    exhausted, interrupted, proved = None, False, {}
    try:
        with suppress(Paused):
            while not exhausted and max(wall) < most:
                search = WallSearch(searched, max(wall) + 1, clock, effort.memory - _BASE_MEGABYTES)
                found = search.run()
                wall, exhausted = found or wall, None if found else search
    except KeyboardInterrupt:
        interrupted = True
    if check_first_fit.first_fit(_input(wall)) != (searched, max(wall)):
        raise AssertionError("a bug: First-Fit does not color the search's input as it says")
    try:
        if folder and omega <= _MOST_WRITTEN:
            show("writing and checking the proof")
            proved = _write_proof(folder, question, walls.taller(wall, omega - searched), exhausted)
    except KeyboardInterrupt:
        interrupted = True
    lower = max(wall) + 3 * (omega - searched)
    step = f"first-fit-wall: 3 more for each ω past {searched}, where the search found {max(wall)}"
    return Solved(
        question=question,
        colors=ColorBracket(
            lower=lower, upper=lower if exhausted else 8 * omega, exact=bool(exhausted)
        ),
        evidence=Evidence(
            lower="certificate" if proved else "search" if searched == omega else "theorem",
            upper="certificate" if "halves" in proved else "search" if exhausted else "theorem",
        ),
        theorems=Theorems(
            lower=None if searched == omega else step, upper=None if exhausted else _CEILING
        ),
        proved=proved,
        interrupted=interrupted,
    )


def _input(wall: walls.Wall) -> list[tuple[int, int]]:
    return [(lo, hi) for _, lo, hi in walls.intervals_of(wall)]


def _write_proof(
    folder: Path, question: Question, wall: walls.Wall, exhausted: WallSearch | None
) -> dict[str, str]:
    """Returns what each file proves, as the checker says it."""
    files = {"input.csv": "start,end\n" + "".join(f"{lo},{hi}\n" for lo, hi in _input(wall))}
    if exhausted:
        shelves = [{"open": colors, "needs": needs} for colors, needs in exhausted.table()]
        heading = {"kind": "first-fit-halves", "format": 1, "omega": exhausted.omega}
        files["halves.json"] = proof_folder.as_text(
            heading | {"colors": exhausted.colors, "halves": shelves}
        )
        del shelves
    theorems = list(check_first_fit.check(files))
    proved = dict(zip(["input", "halves"], theorems, strict=False))
    files["check.py"] = Path(check_first_fit.__file__).read_text(encoding="utf-8")
    files["README"] = _ARGUMENT if exhausted else ""
    proof_folder.write_folder(folder, question, files, "\n".join(theorems))
    return proved

"""What an ended puzzle teaches: the move that lost it, or why nothing could have won."""

from typing import Any

from ..base.errors import InputError
from ..drawing.case_figures import pictures
from ..drawing.cases import cornered, listing, tree_of
from ..game.board import Board
from ..game.record import Record
from ..game.reveal import Reveal
from ..game.review import Mistake, Proof, Review, ShownCase
from ..game.strategy import Strategy
from ..game.strategy_play import Turn
from ..graphs.small import masks_of
from ..plugins import registry
from .traps import Trap


def review_of(record: Record) -> Review:
    """The adversary must be built in, with a `puzzle()` that gives its `Strategy` or its `Trap`."""
    game, player = record.game, record.game.adversary
    kind: Any = None
    if player and not player.url and registry.is_built_in("adversary", player.name):
        kind = registry.load("adversary", player.name)
    if player is None or not hasattr(kind, "puzzle"):
        raise InputError("only an ended game against the adversary puzzle has a review")
    puzzle, board = kind(**player.params).puzzle(), record.board()
    if isinstance(puzzle, Strategy):
        assert puzzle.colors is not None
        return Review(most_colors=puzzle.colors - 1, won=False, proof=_proof(puzzle, board))
    mistake = _first_mistake(puzzle, board)
    won = game.status == "finished" and mistake is None
    return Review(most_colors=puzzle.colors - 1, won=won, mistake=mistake)


def _proof(strategy: Strategy, board: Board) -> Proof:
    turn = Turn(strategy, strategy.positions[0])
    for index in range(1, board.moves + 1):
        turn = turn.after(board.colors_of(index).tolist()) or turn
    tree = tree_of(strategy, turn.case)
    cases = [
        ShownCase(
            number=list(case.number),
            given=case.given,
            batch=case.batch,
            outcome=case.outcome,
            svg=svg,
            played=case.number == turn.case[: len(case.number)],
        )
        for case, svg in zip(tree.cases, pictures(tree), strict=True)
    ]
    return Proof(claim=tree.claim, legend=tree.legend, cases=cases, rest=tree.rest)


def _first_mistake(trap: Trap, board: Board) -> Mistake | None:
    shown: list[Reveal] = []
    for index in range(1, board.moves + 1):
        batch, intervals = board.vertices_of(index), board.intervals_of(index)
        if intervals is None:
            shown.append(Reveal(len(batch), board.edges_of(index).tolist()))
        else:
            shown.append(Reveal(intervals=intervals.tolist()))
        colors = board.colors[: batch.stop].tolist()
        if (needed := trap.vertices_to_win(shown, colors)) is not None:
            safe = trap.mended(shown, colors)
            why = _why(trap, board, colors, safe, needed)
            return Mistake(batch=index, safe_colors=safe[batch.start :], why=why)
    return None


def _why(trap: Trap, board: Board, colors: list[int], safe: list[int], needed: int) -> str:
    changes = [f"color {new} for vertex {v}" for v, new in enumerate(safe) if new != colors[v]]
    other = listing(changes) if len(changes) <= 3 else f"other colors for {len(changes)} vertices"
    better = f"With {other}, the game could still have been won."
    if not needed:
        return f"This move used color {max(colors)}, and did not have to. {better}"
    more = "one more vertex was" if needed == 1 else f"{needed} more vertices were"
    return (
        f"After this move, {more} enough to force color {trap.colors}, and the adversary had "
        f"{trap.vertices - len(colors)} left.{_ending(trap, board)} {better}"
    )


def _ending(trap: Trap, board: Board) -> str:
    """How the last batch left too few colors, if it did."""
    old = board.colors[: board.vertices_of(board.batches).start].tolist()
    graph = masks_of(board.size, board.graph().edges.tolist())
    if (found := cornered(graph, old, trap.colors - 1)) is None:
        return ""
    vertices, met = listing(found[0]), listing(sorted(found[1]))
    if len(found[0]) == 1:
        return f" In the end, vertex {vertices} met the colors {met}."
    return f" In the end, vertices {vertices} were neighbors, and each met the colors {met}."

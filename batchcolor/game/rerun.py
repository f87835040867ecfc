"""Takes recorded rounds past the referee again, with no player."""

from .board import Board
from .players import Moves
from .referee import Referee
from .reveal import Reveal
from .rules import Promise, Rules


def promise_in(rules: Rules) -> Promise:
    return Promise(
        rules.narrowest_class,
        rules.k,
        rules.intervals,
        pools=rules.pools,
        cancellations=rules.cancellations,
    )


def rerun(board: Board, rules: Rules) -> Referee:
    """A referee at the point where a record that ends on an uncolored batch stops."""

    def moves() -> Moves:
        for index in range(1, board.batches + 1):
            if board.has_intervals:
                yield Reveal(None, (), board.intervals_of(index), *board.fields_of(index))
            else:
                yield Reveal(len(board.vertices_of(index)), board.edges_of(index))
        return None

    referee = Referee(moves(), promise_in(rules), board.limits)
    referee.advance()
    while referee.batch is not None and (index := referee.batch.index) <= board.moves:
        referee.accept(board.colors_of(index), board.seconds[index - 1])
        referee.advance()
    return referee

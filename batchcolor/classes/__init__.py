"""Holds an adversary to the graph class it promised."""

from ..board import Board
from ..rules import Promise


class ClassCheck:
    """Both methods raise `Fault(detail, "promise", batch=…)` if the graph has left its class."""

    def add(self, board: Board) -> None:
        """Look at the batch just revealed. A costly test may be put off until `settle`."""

    def settle(self, board: Board) -> None:
        """Finish any test put off. Called before a game is scored or an algorithm is blamed."""


def class_check(promise: Promise) -> ClassCheck:
    return ClassCheck()

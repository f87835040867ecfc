"""Checks for the authors of players."""

from .checks import check_adversary, check_algorithm

__all__ = ["check_adversary", "check_algorithm"]

import importlib
import pkgutil

import batchcolor

RELEASE_1 = """Adversary Algorithm Batch BatchcolorError Claim Client Game Hints IllegalMove
    InputError LimitError LocalPath Moves Needs Optimum Outcome Params Promise Reveal Rules
    ServerError Tournament View check_adversary check_algorithm
    hunt optimum play tournament verify"""
ADDED = "Graph Hunt Solved solve Colorer Waves waves Full"


def test_the_public_names_exist_and_stay():
    assert batchcolor.__all__ == sorted(f"{RELEASE_1} {ADDED}".split())
    assert all(callable(getattr(batchcolor, name)) for name in batchcolor.__all__)


def test_no_public_name_hides_a_room():
    for room in pkgutil.iter_modules(batchcolor.__path__):
        assert room.name not in batchcolor.__all__
        assert importlib.import_module(f"batchcolor.{room.name}") is getattr(batchcolor, room.name)

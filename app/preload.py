"""Imported once by the process that a server's workers are forked from."""

import gc
import importlib
from contextlib import suppress

from batchcolor.game.documents import Game
from batchcolor.plugins import registry

for module in (
    ".jobs.computations",
    ".jobs.live_games",
    ".cli",
    "batchcolor.remote.players",
    "batchcolor.offline.solver",
    "batchcolor.offline.sums",
    "batchcolor.offline.sum_search",
):
    importlib.import_module(module, __package__)
Game.model_rebuild()
for role in registry.PLURAL:
    for name in registry.names(role):
        # A plugin's import may start threads, which do not survive a fork.
        if registry.is_built_in(role, name):
            with suppress(Exception):
                registry.load(role, name).Params.model_rebuild()
# The collector would otherwise write to every inherited page, and so copy it.
gc.freeze()

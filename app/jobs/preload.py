"""Imported once by the process that a server's workers are forked from."""

import gc
import importlib
from contextlib import suppress

from batchcolor import registry
from batchcolor.game import Game

for module in (
    ".errands",
    ".tables",
    "..cli",
    "batchcolor.remote.players",
    "batchcolor.optimum.solver",
):
    importlib.import_module(module, __package__)
Game.model_rebuild()
for side in registry.PLURAL:
    for name in registry.names(side):
        # A plugin's import may start threads, which do not survive a fork.
        if registry.is_built_in(side, name):
            with suppress(Exception):
                registry.load(side, name).Params.model_rebuild()
# The collector would otherwise write to every inherited page, and so copy it.
gc.freeze()

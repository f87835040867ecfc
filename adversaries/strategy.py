"""An adversary that plays a file from `batchcolor solve`."""

from pathlib import Path
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import LocalPath
from batchcolor.base.textfile import read_json
from batchcolor.game import strategy

from ._following import Following


class Strategy(Following):
    """Plays a strategy that `batchcolor solve --strategy` has saved.

    It ends the game at a reply that the file has no answer to. In a sound strategy that reply has
    lost, and `batchcolor verify` tells whether the file is sound.
    """

    bound = "the colors or the ratio that the file states"

    class Params(batchcolor.Params):
        file: LocalPath = Field(description="The strategy, as JSON.")

    params: Params

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self.strategy = strategy.Strategy.read(read_json(Path(self.params.file).expanduser()))
        vars(self)["objective"] = self.strategy.objective

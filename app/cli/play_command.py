"""`batchcolor play`."""

from typing import Annotated

import typer

from batchcolor.base.schemas import validated
from batchcolor.base.writing import check_writable
from batchcolor.game.rules import Objective
from batchcolor.plugins.loading import is_foreign
from batchcolor.requests.game_request import DEFAULT_OPTIMUM_SECONDS, GameRequest
from batchcolor.standalone.one_game import play_request

from . import options
from .output import refutes_a_claim, report, save_game


def command(
    adversary: options.Adversary,
    algorithm: options.Algorithm,
    objective: Annotated[
        Objective | None, typer.Option(help="By default, the adversary's own.")
    ] = None,
    seed: options.Seed = None,
    hide_k: Annotated[
        bool, typer.Option("--hide-k", help="Keep the number of batches secret.")
    ] = False,
    move_seconds: options.MoveSeconds = None,
    optimum_seconds: Annotated[
        float, typer.Option(help="Time for the offline solver.")
    ] = DEFAULT_OPTIMUM_SECONDS,
    transcript: options.TranscriptFile = None,
    csv: options.ColoringFile = None,
    svg: options.SvgFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Play one game and score it."""
    given = {"adversary": adversary, "algorithm": algorithm, "objective": objective, "seed": seed}
    given |= {"hide_k": hide_k}
    times = {"move_seconds": move_seconds, "optimum_seconds": optimum_seconds}
    request = validated(GameRequest, given | times)
    inputs = [file for player in request.players.values() for file in player.files()]
    check_writable(transcript, csv, svg, inputs=inputs)
    # Built-in and remote players cannot hang this process, so they are spared a worker's start-up.
    foreign = any(is_foreign(role, player) for role, player in request.players.items())
    record = play_request(request, isolated=foreign)
    game = record.game
    report(game, as_json)
    save_game(record, transcript, svg, csv)
    if game.status != "finished" or refutes_a_claim(game):
        raise typer.Exit(1)

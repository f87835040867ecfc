"""`batchcolor check`."""

from typing import Annotated

import typer

from . import options
from .output import say, say_json


def command(
    algorithm: options.Algorithm,
    move_seconds: Annotated[float, typer.Option(help="Time for a move.")] = 5,
    as_json: options.AsJson = False,
) -> None:
    """Try a bot, a program or a Python function on a few small games, and say what to fix."""
    from batchcolor.testing.bot_checks import check_bot

    trials = []
    for trial in check_bot(algorithm, move_seconds):
        trials.append(trial)
        if trial.declined and not as_json:
            say(f"skipped {trial.name}: it does not play such games")
        elif not as_json:
            say(f"{'ok' if trial.passed else 'FAILED':7} {trial.name}")
            if failure := trial.failure:
                facts = {"why": failure.detail, "reply": failure.reply, "fix": trial.advice}
                say("\n".join(f"  {name:5} {fact}" for name, fact in facts.items() if fact))
    passed = all(t.passed or t.declined for t in trials) and any(t.passed for t in trials)
    if as_json:
        say_json({"ok": passed, "trials": trials})
    raise typer.Exit(0 if passed else 1)

"""`batchcolor bot`."""

from typing import Annotated

import typer

from batchcolor.requests.specs import parse_spec

from . import options
from .output import say, say_json


def command(
    algorithm: options.Algorithm,
    host: options.Host = "127.0.0.1",
    port: options.Port = 9000,
    seed: Annotated[int, typer.Option(help="Of the algorithm's random stream.")] = 0,
    as_json: options.AsJson = False,
) -> None:
    """Serve a Python algorithm or a program as a remote bot."""
    from .. import listening
    from ..bot import create_bot

    bot = create_bot(parse_spec(algorithm), seed)
    listener, url = listening.bind(host, port)
    if as_json:
        say_json({"url": url})
    else:
        say(f"The bot is at {url}")
    listening.run(bot, listener)

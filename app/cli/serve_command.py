"""`batchcolor serve`."""

import gc
import logging
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from . import options
from .output import say, say_json


def command(
    host: options.Host = "127.0.0.1",
    port: options.Port = 8000,
    keys: Annotated[
        Path | None,
        typer.Option(help="A file of API keys, one name:key a line; edits apply at once."),
    ] = None,
    no_keys: Annotated[
        bool, typer.Option("--no-keys", help="Listen beyond loopback without API keys.")
    ] = False,
    workers: options.Workers = None,
    dask: options.Dask = None,
    as_json: options.AsJson = False,
) -> None:
    """Run the game server."""
    from batchcolor.workers.cluster import DaskBackend

    from .. import listening
    from ..api.application import create_app
    from ..service import Service
    from ..settings import Settings

    settings = Settings.load(host, keys_file=keys, no_keys=no_keys, workers=workers, dask=dask)
    if settings.dask:
        DaskBackend(settings.dask).close()
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("batchcolor").setLevel(logging.INFO)
    listener, url = listening.bind(host, port)
    with closing(listener):
        service = Service(settings)
        try:
            app = create_app(service)
            service.start()
            # What start-up made lives on, so the collector need not look at it again.
            gc.freeze()
            if as_json:
                say_json({"url": url, "database": service.database_name})
            else:
                say(f"batchcolor is serving at {url}, with games in {service.database_name}")
            listening.run(app, listener, service.stopping.set)
        finally:
            service.stop()

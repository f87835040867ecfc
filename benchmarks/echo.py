"""The peer of the server: a bare FastAPI application, run the same way. It is also a bot.

`/floor/N` adds the first N of three things that no durable move can do without, and nothing else:
a thread to wait in, a round trip to a worker process, and a commit that is synced to disk.
"""

import asyncio
import json
import multiprocessing
import sqlite3
import tempfile
from multiprocessing.connection import Connection
from typing import Any

from batchcolor.app import listening
from fastapi import FastAPI

app = FastAPI()


@app.post("/echo")
async def echo(body: dict[str, Any]) -> dict[str, Any]:
    return body


@app.post("/floor/{steps}")
async def floor(steps: int, body: dict[str, Any]) -> dict[str, Any]:
    await asyncio.get_running_loop().run_in_executor(None, _wait_for, steps)
    return body


def _wait_for(steps: int) -> None:
    if steps >= 2:
        worker.send_bytes(bytes(100))
        worker.recv_bytes()
    if steps >= 3:
        with database:
            database.execute("INSERT INTO moves VALUES (?)", [bytes(40)])


def _work(pipe: Connection) -> None:
    while True:
        pipe.send_bytes(pipe.recv_bytes())


@app.post("/move")
async def move(body: dict[str, Any]) -> dict[str, Any]:
    return {"colors": [max(taken, default=0) + 1 for taken in body["batch"]["forbidden"]]}


if __name__ == "__main__":
    worker, theirs = multiprocessing.Pipe()
    multiprocessing.Process(target=_work, args=[theirs], daemon=True).start()
    with tempfile.TemporaryDirectory() as folder:
        database = sqlite3.connect(f"{folder}/moves.db", check_same_thread=False)
        database.executescript(
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE moves (data BLOB)"
        )
        listener, url = listening.bind("127.0.0.1", 0)
        print(json.dumps({"url": url}), flush=True)
        listening.run(app, listener)

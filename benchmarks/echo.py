"""The peer of the server: a bare FastAPI application, run the same way. It is also a bot."""

import json
from typing import Any

from batchcolor.app import listening
from fastapi import FastAPI

app = FastAPI()


@app.post("/echo")
async def echo(body: dict[str, Any]) -> dict[str, Any]:
    return body


@app.post("/move")
async def move(body: dict[str, Any]) -> dict[str, Any]:
    return {"colors": [max(taken, default=0) + 1 for taken in body["batch"]["forbidden"]]}


if __name__ == "__main__":
    listener, url = listening.bind("127.0.0.1", 0)
    print(json.dumps({"url": url}), flush=True)
    listening.run(app, listener)

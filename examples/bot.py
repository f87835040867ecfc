"""A First-Fit bot in standard-library Python. Run: python bot.py [PORT]"""

import json
import os
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def first_fit(batch):
    colors, earlier = {}, {v: [] for v in batch["vertices"]}
    for u, v in batch["edges"]:  # always u < v, and v is new
        earlier[v].append(u)
    for v, forbidden in zip(batch["vertices"], batch["forbidden"], strict=True):
        taken = {*forbidden, *(colors.get(u) for u in earlier[v])}
        colors[v] = min(set(range(1, len(taken) + 2)) - taken)
    return list(colors.values())


class Bot(BaseHTTPRequestHandler):
    def do_POST(self):  # /move, and /end with the ended game, whose batch is null
        batch = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["batch"]
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps({"colors": batch and first_fit(batch)}).encode())


port = int(sys.argv[1]) if sys.argv[1:] else 9000
ThreadingHTTPServer((os.environ.get("HOST", "127.0.0.1"), port), Bot).serve_forever()

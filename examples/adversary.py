"""A remote adversary in standard-library Python. Run: python adversary.py [PORT]

It reveals three lone vertices, then joins a new one to one vertex of each color it has seen.
"""

import json
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def next_batch(index, colors):
    if index == 1:
        return {"size": 3}
    if index == 2:
        one_of_each = {color: vertex for vertex, color in enumerate(colors)}
        return {"size": 1, "edges": [[vertex, 3] for vertex in one_of_each.values()]}
    return None


class Adversary(BaseHTTPRequestHandler):
    def do_GET(self):
        self.answer({"graph_class": "forest", "k": 2})

    def do_POST(self):
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.answer({"batch": next_batch(request.get("index"), request.get("colors"))})

    def answer(self, reply):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(reply).encode())


port = int(sys.argv[1]) if sys.argv[1:] else 9001
ThreadingHTTPServer(("127.0.0.1", port), Adversary).serve_forever()

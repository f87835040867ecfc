"""Bots that answer on a raw loopback socket, in whatever broken way a test wants."""

import json
import socketserver
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from tests.support.processes import first_fit


@dataclass
class Call:
    method: str
    target: str
    headers: dict
    body: object


def reply(body, status=200, version="1.1", **headers):
    body = body if isinstance(body, bytes) else json.dumps(body).encode()
    lines = [f"HTTP/{version} {status} Status", f"Content-Length: {len(body)}"]
    lines += [f"{name.replace('_', '-')}: {value}" for name, value in headers.items()]
    return "\r\n".join([*lines, "", ""]).encode() + body


def honest(call):
    return reply({"colors": first_fit(call.body["batch"])})


class _Listener(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 256


@contextmanager
def bot(move=honest, about=None, tls=None, end=None):
    """`move(call)` gives the bytes to send, or an iterator of them. `end` is the answer to /end.
    The bot has `url`, `calls`, and an event `released` that is set when the test is over."""

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            with suppress(OSError, ValueError):
                method, target, _ = self.rfile.readline().decode().split()
                lines = iter(lambda: self.rfile.readline().decode().strip(), "")
                headers = {k.lower(): v for k, v in (line.split(": ", 1) for line in lines)}
                body = self.rfile.read(int(headers.get("content-length", 0)))
                call = Call(method, target, headers, json.loads(body) if body else None)
                server.calls.append(call)
                if "/move" in target or "/batch" in target:
                    answer = move(call)
                elif "/end" in target and end:
                    answer = end
                else:
                    answer = reply(about) if about and method == "GET" else reply(b"", 404)
                for chunk in [answer] if isinstance(answer, bytes) else answer:
                    self.wfile.write(chunk)

    with _Listener(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.calls, server.released = [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_address[1]}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.released.set()
            server.shutdown()


@contextmanager
def gated_bot(until_call=0):
    """Plays First-Fit, but from its move number `until_call` on only once it is `released`."""

    def move(call):
        if len(moves(server)) > until_call:
            server.released.wait(120)
        return honest(call)

    with bot(move) as server:
        yield server


def moves(server):
    return [call for call in server.calls if "/move" in call.target]

"""The end of enter.py: the standard library in place of HTTPX, Typer and the keeper."""

import argparse
import http.client
import json
import os
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import suppress
from functools import partial
from typing import Any

from ..base.errors import BatchcolorError, InputError, ServerError, harmless
from ..remote.answers import is_on_this_machine, key_header, read_answer, server_url
from ..remote.running import RunningProgram
from ..requests.program import PREFIXES, Program
from .enter_command import NAME_HELP, NO_CHECK_HELP, PRACTICE_HELP, enter_command, report
from .program_seat import ProgramSeat

_REPLY_BYTES = 32 * 2**20


class UrllibServer:
    def __init__(self, url: str) -> None:
        self.url, self._key = server_url(url), key_header(None)
        proxies = urllib.request.ProxyHandler({} if is_on_this_machine(self.url) else None)
        self._open = urllib.request.build_opener(proxies).open

    def call(
        self, method: str, route: str, body: Any = None, headers: Any = None, timeout: float = 30
    ) -> Any:
        content = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"{self.url}/v1/{route}", content, method=method)
        for name, value in {**self._key, **(headers or {})}.items():
            request.add_unredirected_header(name, value)
        try:
            try:
                reply = self._open(request, timeout=timeout)
            except urllib.error.HTTPError as refusal:
                reply = refusal
            with reply:
                status, answer = reply.status, reply.read()
        except (OSError, ValueError, http.client.HTTPException) as error:
            raise ServerError(f"the server did not answer: {error}") from None
        return read_answer(status, answer, bool(self._key))


class ChildProcess:
    """Outside Windows, it is killed with its whole process group."""

    def __init__(self, words: list[str], folder: str, pipes: list[int]) -> None:
        stdin, stdout, stderr = pipes
        self._child = subprocess.Popen(
            words, stdin=stdin, stdout=stdout, stderr=stderr, cwd=folder, start_new_session=True
        )
        self.pid = self._child.pid

    def stop(self, patience: float) -> int | None:
        try:
            return self._child.wait(patience)
        except subprocess.TimeoutExpired:
            return None
        finally:
            with suppress(OSError, AttributeError):
                os.killpg(self.pid, signal.SIGKILL)
            self._child.kill()
            self._child.wait()


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Enter a batchcolor contest, with your key in BATCHCOLOR_API_KEY."
    )
    parser.add_argument("url", help="The server's.")
    parser.add_argument("contest", help="The contest's id.")
    parser.add_argument("program", help="As in 'plain:java Bot', or cmd:./a.out for JSON.")
    parser.add_argument("--name", help=NAME_HELP)
    parser.add_argument("--practice", action="store_true", help=PRACTICE_HELP)
    parser.add_argument("--no-check", action="store_true", help=NO_CHECK_HELP)
    parser.add_argument("--json", action="store_true", dest="as_json", help="Print JSON.")
    known, extra = parser.parse_known_args()
    if extra:
        advice = 'a program with spaces goes in double quotes, as in "plain:java Bot"'
        parser.error(f"unrecognized arguments: {' '.join(extra)}; {advice}")
    flags = vars(known)
    url, contest, given = (flags.pop(name).strip() for name in ("url", "contest", "program"))
    # A program in a loop would outlive this process, so these end it in good order.
    for ending in {signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)}:
        if signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, signal.default_int_handler)
    try:
        if not given.startswith(PREFIXES):
            raise InputError(
                "name a program, as in 'plain:python3 bot.py', or cmd:./a.out for JSON. "
                "A Python function or a bot's URL needs `batchcolor enter`"
            )
        server, program = UrllibServer(url), Program.parse(given)
        seat = ProgramSeat(program, partial(RunningProgram, program, ChildProcess, _REPLY_BYTES))
        return enter_command(server.call, server.url, contest, seat, _show, **flags)
    except BatchcolorError as error:
        report(f"error: {error}")
        return 2
    except KeyboardInterrupt:
        return 130


def _show(text: str) -> None:
    encoding = sys.stdout.encoding
    print(harmless(text).encode(encoding, "replace").decode(encoding))


if __name__ == "__main__":
    sys.exit(main())

"""Makes enter.py, by joining the modules of `batchcolor enter` that a program needs.

They import only the standard library and each other, use nothing newer than Python 3.9, and
share one namespace. A test holds them to that.
"""

import re
from functools import cache
from pathlib import Path

#: Each comes after those that it imports.
MODULES = (
    "base/errors.py",
    "requests/program.py",
    "remote/answers.py",
    "remote/plain.py",
    "remote/pipes.py",
    "remote/running.py",
    "contests/entering.py",
    "contests/program_seat.py",
    "contests/enter_command.py",
    "contests/enter_main.py",
)
_HEADING = '''#!/usr/bin/env python3
"""Enters a program in a batchcolor contest. It needs Python 3.9 or later, and nothing else.

    python3 enter.py URL ID 'plain:java Bot' [--practice]

Put your key in the environment variable BATCHCOLOR_API_KEY.
"""

from __future__ import annotations

import sys

if sys.version_info < (3, 9):
    sys.exit("error: enter.py needs Python 3.9 or later")
'''
_OWN_IMPORT = re.compile(r"(?m)^from \.\S* import (?:\([^)]*\)|.*)\n")


@cache
def enter_script() -> str:
    core = Path(__file__).parents[1]
    parts = [
        f"# ---- batchcolor/{name}\n" + _OWN_IMPORT.sub("", (core / name).read_text("utf-8"))
        for name in MODULES
    ]
    return "\n\n".join([_HEADING, *parts])

"""Ctrl-C ends work that would otherwise outlast these tests by far."""

import signal
import subprocess
import sys

import pytest

from tests.support.processes import started

CP_SAT = """
import threading, time
import networkx as nx
from batchcolor import Graph
from batchcolor.offline import models
from batchcolor.offline.budget import Budget

def tell_when_solving():
    while threading.active_count() < 3:
        time.sleep(0.01)
    print(flush=True)

neighbors = Graph.from_edges(90, nx.gnp_random_graph(90, 0.3, 1).edges).neighbor_lists()
threading.Thread(target=tell_when_solving, daemon=True).start()
try:
    models.least_sum(neighbors, [1] * 90, [range(1, 30)] * 90, [1] * 90, Budget(1000, True))
except KeyboardInterrupt:
    raise SystemExit(130)
"""
STUCK_IN_C = """
import hashlib
from batchcolor.app.interrupts import end_soon_after_ctrl_c

end_soon_after_ctrl_c()
try:
    print(flush=True)
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
finally:
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
"""


@pytest.mark.parametrize("program", [CP_SAT, STUCK_IN_C], ids=["CP-SAT", "any C code"])
def test_ctrl_c_reaches(program):
    with started([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130


def test_ctrl_c_reaches_cp_sat_though_it_does_not_wake_the_waiting_thread():
    """So it is when it lands on another thread, or comes just before the wait."""
    program = CP_SAT.replace("print(flush=True)", "time.sleep(0.1); signal.raise_signal(2)")
    with started([sys.executable, "-c", "import signal" + program]) as process:
        assert process.wait(60) == 130

import compileall
import gc
import os
import signal
from contextlib import closing

import pytest
from hypothesis import HealthCheck, settings

from tests.support.postgres import Postgres
from tests.support.processes import ROOT, Server

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
# A shell's background job ignores Ctrl-C, and a test that sends it would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_configure():
    """The tests start hundreds of processes, so each must be cheap."""
    # NumPy would start threads that spin for a moment.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # With PYTHONDONTWRITEBYTECODE set, each would compile the source anew.
    for package in ("batchcolor", "app", "adversaries", "algorithms"):
        compileall.compile_dir(ROOT / package, quiet=2)


def pytest_collection_finish():
    """The collector would go through all imported libraries again and again."""
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything is installed, so a skipped test is a failed one."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"no test may skip in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server with default settings, shared by the tests that do it no harm."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as running:
        yield running

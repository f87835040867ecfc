import os

import pytest

from batchcolor.base.kernels import Kernel
from tests.support.kernels import all_kernels

# Every kernel that the tests compile, here or in a child process, checks its indices.
os.environ["NUMBA_BOUNDSCHECK"] = "1"


@pytest.fixture(scope="session")
def kernels():
    return all_kernels()


@pytest.fixture
def compiled(kernels):
    """All kernels run as machine code, however small the job."""
    for kernel in kernels:
        kernel.load()


@pytest.fixture
def interpret(kernels, monkeypatch):
    """A function after which all kernels run in Python, however large the job."""

    def switch():
        monkeypatch.setattr(Kernel, "load", lambda kernel: None)
        for kernel in kernels:
            monkeypatch.setattr(kernel, "compiled", None)

    return switch


@pytest.fixture(params=["compiled", "interpreted"])
def either_way(request, interpret):
    if request.param == "compiled":
        request.getfixturevalue("compiled")
    else:
        interpret()

"""Finds the third-party test files, which are used in place."""

import os
from pathlib import Path

import pytest


def corpus():
    """The corpus folder. The calling test must be marked `corpus`; without one, it is skipped."""
    folder = os.environ.get("BATCHCOLOR_CORPUS")
    if not folder:
        pytest.skip("set BATCHCOLOR_CORPUS to the folder of third-party graphs")
    return Path(folder)

"""Finds every kernel."""

import importlib
import pkgutil

from batchcolor import graphs, offline
from batchcolor.base.kernels import Kernel


def all_kernels():
    modules = [
        importlib.import_module(module.name)
        for room in (graphs, offline)
        for module in pkgutil.iter_modules(room.__path__, f"{room.__name__}.")
    ]
    return {value for module in modules for value in vars(module).values() if type(value) is Kernel}

"""What the built-in players of both sides declare."""

import subprocess
import sys

import pytest

from batchcolor import InputError, play
from batchcolor.plugins import registry

ENTRIES = [
    pytest.param(entry, id=f"{role}-{entry.name}")
    for role in registry.PLURAL
    for entry in registry.catalog(role).items
    if registry.is_built_in(role, entry.name) and entry.name not in ("script", "replay", "strategy")
]


@pytest.mark.parametrize("entry", ENTRIES)
def test_every_parameter_has_a_default_a_description_and_bounds(entry):
    assert entry.summary.endswith(".")
    for name, schema in entry.params["properties"].items():
        assert "default" in schema and schema["description"], name
        for kind in schema.get("anyOf", [schema]):
            if kind["type"] in ("integer", "number"):
                assert kind["minimum"] < kind["maximum"], name


@pytest.mark.parametrize("c", ["2", "0", "-1"])
def test_a_named_f_takes_no_c(c):
    with pytest.raises(InputError, match="only with your own f"):
        play("forest", f"batch-color-f:c={c}")


def test_the_first_game_imports_nothing_heavy():
    program = (
        "import sys, batchcolor.adversaries.forest, batchcolor.algorithms.first_fit;"
        "print(*{'networkx', 'numba', 'numpy.random', 'ortools', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == ""

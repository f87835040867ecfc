"""All the checks; and `check.py`, which is the source of those that one folder needs."""

import ast
import inspect
import sys
from collections.abc import Iterable, Iterator

from . import theorems
from .colorings import check_colorings
from .components import check_components
from .first_fit import check_first_fit
from .graphs import check_graphs
from .rules import Json
from .strategies import check_strategy
from .stretches import check_stretches

CHECKS: theorems.Checks = {
    "strategy": check_strategy,
    "first-fit defense": check_first_fit,
    "colorings defense": check_colorings,
    "components defense": check_components,
    "stretches defense": check_stretches,
    "graphs defense": check_graphs,
}

_HEAD = '''"""Checks the .json files in this folder, or those named, and prints what they prove.

It needs Python 3.10 or later, and nothing else. The exit status is 0 only if all of them hold.
"""
'''


def checker_source(documents: Iterable[Json]) -> str:
    methods = [f"{own['method']} defense" if "method" in own else "strategy" for own in documents]
    wanted = [*(CHECKS[method].__module__ for method in methods), theorems.__name__]
    imports, parts = {"": {"sys"}}, []
    for name in dict.fromkeys(each for module in wanted for each in _with_its_imports(module)):
        source = inspect.getsource(sys.modules[name])
        tree, start = ast.parse(source), 0
        for node in tree.body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = node.end_lineno or start
                if not getattr(node, "level", 0):
                    names = imports.setdefault(getattr(node, "module", ""), set())
                    names.update(alias.name for alias in node.names)
        about = [f"# {line}" for line in (ast.get_docstring(tree) or "").splitlines() if line]
        parts.append("\n".join(about) + "\n\n" + "\n".join(source.splitlines()[start:]).strip())
    lines = [
        f"{f'from {module} ' if module else ''}import {', '.join(sorted(names))}"
        for module, names in sorted(imports.items())
    ]
    checks = ", ".join(f'"{method}": {CHECKS[method].__name__}' for method in methods)
    end = f"sys.exit(main(Path(__file__).parent, sys.argv[1:], {{{checks}}}))\n"
    return "\n\n\n".join([_HEAD + "\n" + "\n".join(lines), *parts, end])


def _with_its_imports(name: str) -> Iterator[str]:
    for node in ast.parse(inspect.getsource(sys.modules[name])).body:
        if isinstance(node, ast.ImportFrom) and node.level:
            yield from _with_its_imports(f"{__package__}.{node.module}")
    yield name

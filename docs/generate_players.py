"""Writes docs/players.md from the built-in players' declarations."""

from pathlib import Path
from typing import Any

from batchcolor.game.rules import Role
from batchcolor.plugins import registry
from batchcolor.plugins.registry import Entry

PAGE = Path(__file__).with_name("players.md")
INTRODUCTION = """\
# The players

<!-- Made by `python docs/generate_players.py`. To change it, edit the player's declaration. -->

Name a player as `name` or `name:key=value,key=value`. `batchcolor list NAME` shows the same facts
for any installed player, and [Writing players](writing-players.md) shows how to add one.

A game whose parameters could pass a size limit is refused before it starts, with the size that it
would reach. The `random-…` adversaries ignore the colors, and a seed gives the same graph for every
algorithm and every number of batches.
"""


def page() -> str:
    parts = [INTRODUCTION]
    for role, plural in registry.PLURAL.items():
        entries = [e for e in registry.catalog(role).items if registry.is_built_in(role, e.name)]
        rows = [[f"[`{e.name}`](#the-{e.name}-{role})", e.summary] for e in entries]
        parts += [f"## {plural.title()}\n", _table(["Name", "Summary"], rows)]
        parts += [part for entry in entries for part in _section(role, entry)]
    return "\n".join(parts)


def _section(role: Role, entry: Entry) -> list[str]:
    facts = {
        "Needs": _needs(entry.needs),
        "Default objective": entry.objective,
        "Bound": entry.bound,
        "Source": entry.source,
    }
    rows = [
        [f"`{name}`", _values(schema), _default(entry, name), schema.get("description", "")]
        for name, schema in entry.params.get("properties", {}).items()
    ]
    parts = [
        f"### The `{entry.name}` {role}\n",
        f"{entry.description}\n",
        "".join(f"- {label}: {fact}\n" for label, fact in facts.items() if fact),
        _table(["Parameter", "Values", "Default", "Meaning"], rows) if rows else "",
    ]
    return [part for part in parts if part]


def _needs(needs: dict[str, Any]) -> str:
    wanted = {
        f"the class {needs.get('graph_class')}": needs.get("graph_class", "any") != "any",
        "intervals": needs.get("intervals"),
        "a known k": needs.get("known_k"),
        f"a known k of at most {needs.get('max_k')}": needs.get("max_k") is not None,
    }
    return ", ".join(text for text, applies in wanted.items() if applies)


def _values(schema: dict[str, Any]) -> str:
    if "anyOf" in schema:
        return " or ".join(_values(part) for part in schema["anyOf"] if part.get("type") != "null")
    if "enum" in schema:
        return ", ".join(f"`{value}`" for value in schema["enum"])
    text = str(schema.get("type", "object"))
    if "minimum" in schema:
        text += f" from {schema['minimum']:,}"
    if "maximum" in schema:
        text += f" up to {schema['maximum']:,}"
    if "multipleOf" in schema:
        text += f", a multiple of {schema['multipleOf']}"
    return text


def _default(entry: Entry, name: str) -> str:
    if name in entry.params.get("required", ()):
        return "required"
    default = entry.params["properties"][name].get("default")
    if default is None:
        return "–"
    return f"`{str(default).lower() if isinstance(default, bool) else default}`"


def _table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(c.replace('|', '&#124;') for c in line)} |\n" for line in lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

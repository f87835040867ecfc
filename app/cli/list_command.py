"""`batchcolor list`."""

import difflib
from typing import Annotated, Any

import typer

from batchcolor.base.errors import InputError, brief
from batchcolor.plugins import registry
from batchcolor.plugins.registry import Entry

from . import options
from .output import complain, say, say_json


def command(
    name: Annotated[str | None, typer.Argument(help="A player to describe in full.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """List the installed players, or describe one."""
    catalogs = {plural: registry.catalog(role) for role, plural in registry.PLURAL.items()}
    for catalog in catalogs.values():
        for broken in catalog.broken:
            complain(f"warning: {broken.error}")
    shown = {
        plural: [entry for entry in catalog.items if name in (None, plural, entry.name)]
        for plural, catalog in catalogs.items()
    }
    if name is not None and not any(shown.values()):
        names = sorted({entry.name for catalog in catalogs.values() for entry in catalog.items})
        nearest = "".join(f" Did you mean {n}?" for n in difflib.get_close_matches(name, names, 1))
        raise InputError(f"there is no player {brief(name)}.{nearest} Players: {', '.join(names)}")
    if as_json:
        say_json(shown)
    elif name is None or name in shown:
        say("\n\n".join(_overview(plural, entries) for plural, entries in shown.items() if entries))
    else:
        say("\n\n".join(_details(entry) for entries in shown.values() for entry in entries))


def _overview(plural: str, entries: list[Entry]) -> str:
    width = max(len(entry.name) for entry in entries)
    return "\n".join([plural.title(), *(f"  {e.name:{width}}  {e.summary}" for e in entries)])


def _details(entry: Entry) -> str:
    needs = [
        f"{key}={value}" for key, value in entry.needs.items() if value not in (None, False, "any")
    ]
    facts = {"Needs": ", ".join(needs), "Bound": entry.bound, "Source": entry.source}
    lines = [
        f"{entry.name} ({'adversary' if entry.objective else 'algorithm'})",
        "",
        entry.description,
        "",
    ]
    lines += [f"{label}: {fact}" for label, fact in facts.items() if fact]
    for name, schema in entry.params.get("properties", {}).items():
        default = "" if schema.get("default") is None else f"={schema['default']}"
        lines.append(f"  {name}{default}  {schema.get('description', '')}{_choices(schema)}")
    return "\n".join(lines)


def _choices(schema: dict[str, Any]) -> str:
    values = [str(v) for part in schema.get("anyOf", [schema]) for v in part.get("enum", ())]
    return f" [{' | '.join(values)}]" if values else ""

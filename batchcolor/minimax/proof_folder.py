"""The folder that `solve --proof` writes: the certificates, their checker and a figure."""

import json
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from ..base.errors import InputError
from ..base.textfile import read_json
from ..base.writing import check_writable, write_whole
from ..engine.strategy_check import check_proof
from ..game.strategy import Strategy
from ..proofs.checker import checker_source
from ..proofs.rules import Claim, Flaw, Json
from ..proofs.theorems import conclusions, statement
from .question import Question

_README = """\
{command}

{theorem}

To check this, run `python check.py` in this folder. It needs nothing but Python, trusts nothing
from the search that wrote these files, and prints what they prove. Its comments give its reasons.

{files}
"""
_ABOUT = {
    "strategy.json": "The adversary's side: an answer to every reply.",
    "defense.json": "The algorithm's side: a safe reply to every move.",
    "input.csv": "The intervals that First-Fit does worst on, in the order in which they come.",
    "halves.json": "Every way in which an input can begin, which shows that none is worse.",
    "check.py": "The checker.",
    "figure.tex": "The strategy's cases in TikZ. Compile it, or \\input it in a paper.",
    "figure.svg": "The same as a picture.",
}


def check_folder(folder: Path, question: Question) -> None:
    """It must be new or empty, or hold an earlier answer to this question."""
    if not folder.exists():
        check_writable(folder, inputs=[])
        return
    check_writable(readme := folder / "README", inputs=[])
    first_line = readme.read_bytes().splitlines()[:1] if readme.is_file() else []
    if any(folder.iterdir()) and first_line != [_command(question).encode()]:
        raise InputError(f"{folder} holds other files than this proof; name a new or empty folder")


def write_folder(folder: Path, question: Question, files: dict[str, str], theorem: str) -> None:
    """`files` has the text of each but the README. What is left of an earlier answer goes."""
    folder.mkdir(exist_ok=True)
    listing = "\n".join(f"{name:15} {_ABOUT[name]}" for name in files if name in _ABOUT)
    readme = _README.format(command=_command(question), theorem=theorem, files=listing)
    # The README comes first, since it marks the folder as ours.
    write_whole(folder / "README", readme + files.get("README", ""))
    for name in _ABOUT.keys() - files.keys():
        (folder / name).unlink(missing_ok=True)
    for name in files.keys() - {"README"}:
        write_whole(folder / name, files[name])


def write_proof(folder: Path, question: Question, certificates: list[Json]) -> None:
    from ..drawing import case_figures, cases

    certificates = list(_with_earlier(folder, certificates))
    files = {f"{own['kind']}.json": as_text(own) for own in certificates}
    files["check.py"] = checker_source(certificates)
    if certificates[0]["kind"] == "strategy":
        tree = cases.tree_of(Strategy.read(certificates[0]))
        files["figure.tex"], files["figure.svg"] = case_figures.tikz(tree), case_figures.svg(tree)
        files["README"] = f"\n\nThe strategy, case by case\n\n{cases.text(tree)}"
    claims = [Claim(own) for own in certificates]
    lines = [*map(statement, claims), *conclusions(claims)]
    theorem = "\n\n".join(textwrap.fill(line, 100) for line in lines)
    write_folder(folder, question, files, theorem)


def _with_earlier(folder: Path, certificates: list[Json]) -> Iterator[Json]:
    """An earlier run may have had more time. What it proved better stays, if it still checks."""
    for kind in "strategy", "defense":
        best = next((own for own in certificates if own["kind"] == kind), None)
        with suppress(InputError, Flaw, LookupError, TypeError, AttributeError, ZeroDivisionError):
            earlier = read_json(folder / f"{kind}.json")
            is_better = best is None or _strength(Claim(earlier)) > _strength(Claim(best))
            if earlier["kind"] == kind and is_better and not check_proof(earlier).error:
                best = earlier
        if best is not None:
            yield best


def _strength(claim: Claim) -> tuple[Fraction | int, Fraction | int]:
    if claim.kind == "defense":
        return claim.vertices, -(claim.ratio or claim.colors)
    return claim.ratio or Fraction(claim.colors, min(claim.enough, claim.vertices)), -claim.vertices


def as_text(certificate: Json) -> str:
    return json.dumps(certificate, separators=(",", ":")) + "\n"


def _command(question: Question) -> str:
    asked = question.model_dump(exclude_defaults=True)
    flags = [f"--{name.removeprefix('graph_')} {value}" for name, value in asked.items()]
    return " ".join(["Made by: batchcolor solve", *flags, "--proof FOLDER"])

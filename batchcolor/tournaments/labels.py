"""Labels from the command line, for the players of a tournament's file."""

from ..base.errors import InputError, brief
from ..game.documents import label
from ..requests.specs import Spec, parse_spec
from .request import TournamentRequest
from .sweeps import value_text


def with_label(request: TournamentRequest, given: str) -> TournamentRequest:
    """`given` is LABEL=PLAYER. The player needs only the parameters that tell it from others."""
    text, equals, player = given.partition("=")
    if not equals:
        raise InputError(f"{brief(given)} is not LABEL=PLAYER; write for example FF=first-fit")
    wanted, entries = parse_spec(player), [*request.adversaries, *request.algorithms]
    matches = [entry for entry in entries if _fits(wanted, entry)]
    if len(matches) > 1:
        matches = [
            entry for entry in matches if entry.params.keys() == wanted.params.keys()
        ] or matches
    if len(matches) != 1:
        problem = "several players fit" if matches else "no player fits"
        choices = "; ".join(label(_name(entry), entry.params) for entry in matches or entries)
        raise InputError(f"{problem} the label {brief(text)}; name one of: {choices}")
    [match] = matches
    sides = {"adversaries": request.adversaries, "algorithms": request.algorithms}
    return request.model_copy(
        update={
            side: [entry.labeled(text) if entry is match else entry for entry in own]
            for side, own in sides.items()
        }
    )


def _fits(wanted: Spec, entry: Spec) -> bool:
    return _name(wanted) in (_name(entry), entry.name) and all(
        key in entry.params and value_text(entry.params[key]) == value_text(value)
        for key, value in wanted.params.items()
    )


def _name(spec: Spec) -> str:
    if spec.endpoint is not None:
        return spec.endpoint.public
    return f"{spec.file}:{spec.name}" if spec.file else spec.name
